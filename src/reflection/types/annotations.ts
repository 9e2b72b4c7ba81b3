import type {
  Span as Range,
  TSTupleElement,
  TSType,
  TSTypeAnnotation,
  TSTypeParameter,
  TSTypeParameterInstantiation,
} from 'oxc-parser';
import { memberAt, type Entity } from '../names/entity.js';
import type { Scope } from '../names/scope.js';
import { typeOfTag } from '../syntax/jsdoc-types.js';
import { dottedPath } from '../syntax/nodes.js';
import { UNKNOWN, type Type } from '../type.js';
import { BIGINT, BOOLEAN, NOTHING, NUMBER, STRING, unionOf } from './builders.js';
import { entityOf, typeOf } from './expressions.js';
import { constructorType, typeLiteral } from './interfaces.js';
import { indexedAccess, intersectionOf, keysOf } from './operators.js';
import { signatureOf } from './signatures.js';

const KEYWORDS: Partial<Record<TSType['type'], Type>> = {
  TSStringKeyword: STRING,
  TSTemplateLiteralType: STRING,
  TSNumberKeyword: NUMBER,
  TSBigIntKeyword: BIGINT,
  TSBooleanKeyword: BOOLEAN,
  TSNullKeyword: NOTHING,
  TSUndefinedKeyword: NOTHING,
  TSVoidKeyword: NOTHING,
};

/** The type that an annotation spells. */
export function annotatedType(node: TSType | TSTypeAnnotation | null | undefined, scope: Scope): Type {
  if (!node) return UNKNOWN;
  const read = (inner: TSType): Type => annotatedType(inner, scope);
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
    case 'TSJSDocNonNullableType':
      return read(node.typeAnnotation);
    case 'TSJSDocNullableType':
      return unionOf([read(node.typeAnnotation), NOTHING]);
    case 'TSTypeReference':
      return referencedType(entityOf(node.typeName, scope), node.typeArguments, scope);
    case 'TSImportType':
      return referencedType(importedBy(node, scope), node.typeArguments, scope);
    case 'TSTypeQuery': {
      const { exprName } = node;
      return (
        (exprName.type === 'TSImportType' ? importedBy(exprName, scope) : entityOf(exprName, scope)).value ??
        UNKNOWN
      );
    }
    case 'TSLiteralType':
      return typeOf(node.literal, scope);
    case 'TSArrayType':
      return { kind: 'array', element: read(node.elementType) };
    case 'TSTupleType':
      return tupleType(node.elementTypes, scope);
    case 'TSUnionType':
      return unionOf(node.types.filter(({ type }) => type !== 'TSNeverKeyword').map(read));
    case 'TSIntersectionType':
      return intersectionOf(node.types.map(read));
    case 'TSTypeLiteral':
      return typeLiteral(node, scope);
    case 'TSFunctionType':
      return { kind: 'function', signatures: [signatureOf(node, scope)] };
    case 'TSConstructorType':
      return constructorType([signatureOf(node, scope)], node.abstract);
    case 'TSIndexedAccessType':
      return indexedAccess(read(node.objectType), read(node.indexType));
    case 'TSTypeOperator':
      return node.operator === 'keyof' ? keysOf(read(node.typeAnnotation)) : read(node.typeAnnotation);
    case 'TSTypePredicate':
      return node.asserts ? NOTHING : BOOLEAN;
    default:
      return KEYWORDS[node.type] ?? UNKNOWN;
  }
}

/** The type that a tag such as `@type` or `@returns` gives in the comment before a node. */
export function documentedType(tag: string, documented: Range | undefined, scope: Scope): Type | undefined {
  const doc = documented && scope.file.docOf(documented);
  const node = doc && typeOfTag(doc.first(tag), doc);
  return node && annotatedType(node, scope);
}

export function typeArgumentsOf(node: TSTypeParameterInstantiation | null | undefined, scope: Scope): Type[] {
  return node?.params.map((argument) => annotatedType(argument, scope)) ?? [];
}

export function referencedType(
  entity: Entity,
  typeArguments: TSTypeParameterInstantiation | null | undefined,
  scope: Scope,
): Type {
  return entity.type(typeArgumentsOf(typeArguments, scope)) ?? UNKNOWN;
}

/** One type for each parameter: the given one, else its default, else unknown. */
export function completeTypeArguments(
  parameters: readonly TSTypeParameter[],
  given: readonly Type[],
  scope: Scope,
): Type[] {
  const types: Type[] = [];
  for (const [index, parameter] of parameters.entries()) {
    types.push(given[index] ?? annotatedType(parameter.default, scope.withTypeArguments(parameters, types)));
  }
  return types;
}

function importedBy({ source, qualifier }: TSType & { type: 'TSImportType' }, scope: Scope): Entity {
  return memberAt(scope.import(source.value), (qualifier && dottedPath(qualifier)) ?? []);
}

/** A tuple whose length may vary is read as an array. */
function tupleType(nodes: readonly TSTupleElement[], scope: Scope): Type {
  let isFixed = true;
  const read = (node: TSTupleElement): Type => {
    if (node.type === 'TSNamedTupleMember') {
      isFixed &&= !node.optional;
      return read(node.elementType);
    }
    if (node.type !== 'TSOptionalType' && node.type !== 'TSRestType') return annotatedType(node, scope);
    isFixed = false;
    const type = read(node.typeAnnotation);
    return node.type === 'TSRestType' ? indexedAccess(type, NUMBER) : type;
  };
  const elements = nodes.map(read);
  return isFixed ? { kind: 'tuple', elements } : { kind: 'array', element: unionOf(elements) };
}
