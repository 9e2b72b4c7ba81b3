import type {
  CallExpression,
  LogicalExpression,
  NewExpression,
  Node,
  Span as Range,
  UnaryExpression,
} from 'oxc-parser';
import { DeclaredEntity } from '../names/declared-entity.js';
import { KnownEntity, UNKNOWN_ENTITY, memberAt, type Entity } from '../names/entity.js';
import type { Scope } from '../names/scope.js';
import { withoutNothing } from '../relations.js';
import { calleeName, dottedPath, isClass, isFunction, keyOf, stringOf } from '../syntax/nodes.js';
import { UNKNOWN, type Type } from '../type.js';
import { annotatedType, typeArgumentsOf } from './annotations.js';
import {
  BIGINT,
  BOOLEAN,
  NOTHING,
  NUMBER,
  STRING,
  awaited,
  callOf,
  isPrimitive,
  promiseOf,
  unionOf,
  widen,
} from './builders.js';
import { returnedEntity } from './function-bodies.js';
import { arrayLiteral, objectLiteral } from './literals.js';

/** What an expression's surroundings say about it. */
export interface Setting {
  /** The name that an anonymous class or function gets. */
  readonly name?: string;
  readonly documented?: Range;
  /** Whether it stands under `as const` or `Object.freeze`, where literals stay literals. */
  readonly isConstant?: boolean;
}

/** The helpers that compilers wrap around `require`. */
const INTEROP =
  /(?:^|\.)(?:__importDefault|__importStar|_interopRequire\w+|_interop_require_\w+(?:\._)?|__toESM)$/;

const CONVERSIONS: ReadonlyMap<string, Type> = new Map([
  ['String', STRING],
  ['Boolean', BOOLEAN],
  ['BigInt', BIGINT],
  ...['Number', 'parseInt', 'parseFloat', 'Number.parseInt', 'Number.parseFloat', 'Date.now'].map(
    (name) => [name, NUMBER] as const,
  ),
]);

/** What an expression, or the name of a type, stands for. */
export function entityOf(node: Node, scope: Scope, setting: Setting = {}): Entity {
  if (isClass(node) || isFunction(node)) {
    // The name of a class or function expression is visible only inside it.
    const inner = scope.child();
    const entity = new DeclaredEntity(node.id?.name ?? setting.name ?? 'anonymous', inner);
    entity.declarations.nodes.push({ node, documented: setting.documented ?? node });
    if (node.id) inner.bind(node.id.name, entity);
    return entity;
  }
  switch (node.type) {
    case 'Identifier':
      return scope.lookup(node.name);
    case 'TSQualifiedName':
      return memberAt(entityOf(node.left, scope), [node.right.name]);
    case 'MemberExpression': {
      if (dottedPath(node)?.join('.') === 'module.exports') return scope.lookup('exports');
      const name = keyOf(node.property, node.computed);
      const found = name === undefined ? UNKNOWN_ENTITY : memberAt(entityOf(node.object, scope), [name]);
      // JavaScript reads a value here, even if the declarations of its holder know only a type.
      return scope.file.isJavaScript && found.value === undefined ? UNKNOWN_ENTITY : found;
    }
    case 'ObjectExpression':
      return objectLiteral(node, scope, setting);
    case 'AssignmentExpression':
      return node.operator === '=' ? entityOf(node.right, scope, setting) : UNKNOWN_ENTITY;
    case 'SequenceExpression':
      return entityOf(node.expressions.at(-1)!, scope, setting);
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'ChainExpression':
      return entityOf(node.expression, scope, setting);
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const { typeAnnotation } = node;
      const isConstant =
        typeAnnotation.type === 'TSTypeReference' && dottedPath(typeAnnotation.typeName)?.[0] === 'const';
      if (isConstant) return entityOf(node.expression, scope, { ...setting, isConstant });
      return new KnownEntity({
        value: () => annotatedType(typeAnnotation, scope),
        definition: () => entityOf(node.expression, scope, setting).definition,
      });
    }
    case 'CallExpression':
      return passedThrough(node, scope, setting) ?? computed(node, scope, setting, callResult);
    default:
      return computed(node, scope, setting, computedType);
  }
}

function computed<Kind extends Node>(
  node: Kind,
  scope: Scope,
  setting: Setting,
  readType: (node: Kind, scope: Scope, setting: Setting) => Type,
): Entity {
  const { name } = setting;
  return new KnownEntity({
    value: () => readType(node, scope, setting),
    definition: () => ({ ...(name !== undefined && { id: scope.idOf(name) }), written: { node, scope } }),
  });
}

export function typeOf(node: Node, scope: Scope, setting?: Setting): Type {
  return entityOf(node, scope, setting).value ?? UNKNOWN;
}

/** The entity behind a call that only hands one on. */
function passedThrough(call: CallExpression, scope: Scope, setting: Setting): Entity | undefined {
  if (isFunction(call.callee)) return returnedEntity(call.callee, scope);
  const name = calleeName(call) ?? '';
  const [first, second] = call.arguments;
  if (!first) return undefined;
  const specifier = name === 'require' ? stringOf(first) : undefined;
  if (specifier !== undefined) return scope.import(specifier);
  if (INTEROP.test(name)) return entityOf(first, scope);
  if (name === 'Object.freeze') return entityOf(first, scope, { ...setting, isConstant: true });
  return second && name.endsWith('__decorate') ? entityOf(second, scope, setting) : undefined;
}

function callResult(call: CallExpression, scope: Scope): Type {
  const name = calleeName(call) ?? '';
  const [first] = call.arguments;
  if (name === 'Promise.resolve') return promiseOf(first ? widen(typeOf(first, scope)) : NOTHING);
  const callee = callOf(typeOf(call.callee, scope));
  const [signature, ...overloads] = callee?.kind === 'function' ? callee.signatures : [];
  return signature && overloads.length === 0 ? signature.returns : (CONVERSIONS.get(name) ?? UNKNOWN);
}

function computedType(node: Node, scope: Scope, setting: Setting): Type {
  switch (node.type) {
    case 'Literal':
      if ('regex' in node) return scope.lookup('RegExp').type([]) ?? UNKNOWN;
      return node.value === null ? NOTHING : { kind: 'literal', value: node.value };
    case 'TemplateLiteral': {
      const value = stringOf(node);
      return value === undefined ? STRING : { kind: 'literal', value };
    }
    case 'ArrayExpression':
      return arrayLiteral(node, scope, setting);
    case 'NewExpression':
      return constructedType(node, scope);
    case 'AwaitExpression':
      return awaited(typeOf(node.argument, scope));
    case 'UnaryExpression':
      return unaryType(node, scope);
    case 'BinaryExpression':
      return binaryType(node.operator, () =>
        [node.left, node.right].map((side) => widen(typeOf(side, scope))),
      );
    case 'LogicalExpression':
      return fallbackType(node, scope);
    case 'ConditionalExpression': {
      const branches = [node.consequent, node.alternate].map((branch) => typeOf(branch, scope));
      return unionOf(branches.map((type) => (type.kind === 'nothing' ? type : widen(type))));
    }
    default:
      return UNKNOWN;
  }
}

function constructedType({ callee, typeArguments }: NewExpression, scope: Scope): Type {
  const entity = entityOf(callee, scope);
  const call = callOf(entity.value ?? UNKNOWN);
  // Without type arguments the compiler infers them, so their defaults do not apply.
  if (!typeArguments && call?.kind === 'class' && !call.instance.id?.startsWith('global#'))
    return call.instance;
  return entity.type(typeArgumentsOf(typeArguments, scope)) ?? UNKNOWN;
}

function unaryType({ operator, argument }: UnaryExpression, scope: Scope): Type {
  if (operator === 'void') return NOTHING;
  if (operator === 'typeof') return STRING;
  if (operator === '!' || operator === 'delete') return BOOLEAN;
  const type = typeOf(argument, scope);
  const value = type.kind === 'literal' ? type.value : undefined;
  if (operator === '-' && (typeof value === 'number' || typeof value === 'bigint'))
    return { kind: 'literal', value: -value };
  return widen(type).kind === 'bigint' ? BIGINT : NUMBER;
}

function binaryType(operator: string, operands: () => Type[]): Type {
  if (/^(?:[=!]==?|[<>]=?|in|instanceof)$/.test(operator)) return BOOLEAN;
  const kinds = operands().map(({ kind }) => kind);
  if (operator === '+' && kinds.includes('string')) return STRING;
  if (operator === '+' && !kinds.every((kind) => kind === 'number' || kind === 'bigint')) return UNKNOWN;
  return kinds.includes('bigint') ? BIGINT : NUMBER;
}

/** `options.port ?? 80` is a number. A fallback object is just one of the things that may be passed. */
function fallbackType({ operator, left, right }: LogicalExpression, scope: Scope): Type {
  if (operator === '&&') return UNKNOWN;
  const given = widen(withoutNothing(typeOf(left, scope)));
  const fallback = widen(typeOf(right, scope));
  if (given.kind !== 'unknown')
    return isPrimitive(given) && isPrimitive(fallback) ? unionOf([given, fallback]) : given;
  return isPrimitive(fallback) ? fallback : UNKNOWN;
}
