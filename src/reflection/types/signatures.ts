import type {
  BindingPattern,
  ObjectPattern,
  ParamPattern,
  Span as Range,
  TSTypeAnnotation,
  TSTypeParameterDeclaration,
} from 'oxc-parser';
import { lazy, withGetters } from '../lazy.js';
import type { Scope } from '../names/scope.js';
import { templatesOf, typeOfTag } from '../syntax/jsdoc-types.js';
import type { JsDoc, Tag } from '../syntax/jsdoc.js';
import { keyOf, type AnyFunction } from '../syntax/nodes.js';
import { UNKNOWN, type Parameter, type Signature, type Type } from '../type.js';
import { annotatedType, documentedType } from './annotations.js';
import { NUMBER, member, objectType, promiseOf, widen } from './builders.js';
import { typeOf } from './expressions.js';
import { inferReturnType } from './function-bodies.js';
import { indexedAccess } from './operators.js';

/** Anything with parameters: a function, a method, or the type of one. */
export interface Callable extends Range {
  readonly params: readonly ParamPattern[];
  readonly typeParameters?: TSTypeParameterDeclaration | null;
  readonly returnType?: TSTypeAnnotation | null;
}

export interface Overload {
  readonly node: Callable;
  readonly documented?: Range;
}

const MORE_ARGUMENTS: Parameter = { type: UNKNOWN, optional: true, rest: true };

export function functionType(overloads: readonly Overload[], scope: Scope): Type {
  const documented = documentedType('type', overloads[0]?.documented, scope);
  if (documented) return documented;
  return { kind: 'function', signatures: signaturesOf(overloads, scope) };
}

/** The signatures that callers see, which leaves out the implementation of overloads. */
export function signaturesOf(overloads: readonly Overload[], scope: Scope, returns?: Type): Signature[] {
  const declared = overloads.filter(({ node }) => !hasBody(node));
  const visible = declared.length > 0 ? declared : overloads.slice(-1);
  return visible.map(({ node, documented }) => signatureOf(node, scope, documented, returns));
}

export function signatureOf(node: Callable, outer: Scope, documented?: Range, constructs?: Type): Signature {
  const { file } = outer;
  const doc = documented && file.docOf(documented);
  const scope = outer.withTypeArguments(node.typeParameters?.params ?? (constructs ? [] : templatesOf(doc)));
  const patterns = parameterPatterns(node);
  const tags = tagsFor(patterns, doc);
  const parameters = patterns.map((pattern, index) => parameterOf(pattern, scope, doc, tags[index]));
  const isUntyped = file.isJavaScript && hasBody(node);
  const readsArguments = isUntyped && /\barguments\b/.test(file.textOf(node)) && !parameters.at(-1)?.rest;

  const returns = lazy((): Type => {
    const declared = node.returnType
      ? annotatedType(node.returnType, scope)
      : documentedType('returns', documented, scope);
    if (!hasBody(node)) return declared ?? UNKNOWN;
    const type = declared ?? inferReturnType(node, scope, parameters);
    return node.async && !node.generator ? promiseOf(type) : type;
  }, UNKNOWN);

  return withGetters(
    {
      parameters: readsArguments ? [...parameters, MORE_ARGUMENTS] : parameters,
      strict: !isUntyped || (tags.length > 0 && tags.every((tag) => tag?.type !== undefined)),
      position: file.positionOf(node),
    },
    { returns: constructs ? () => constructs : returns },
  );
}

/** The parameters without their modifiers, and without TypeScript's `this`. */
export function parameterPatterns({
  params,
}: Callable): Exclude<ParamPattern, { type: 'TSParameterProperty' }>[] {
  return params
    .map((parameter) => (parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter))
    .filter((pattern) => pattern.type !== 'Identifier' || pattern.name !== 'this');
}

type Pattern = ReturnType<typeof parameterPatterns>[number];

export function targetOf(pattern: Pattern): BindingPattern {
  if (pattern.type === 'AssignmentPattern') return pattern.left;
  return pattern.type === 'RestElement' ? pattern.argument : pattern;
}

function hasBody(node: Callable): node is AnyFunction {
  return 'body' in node && Boolean(node.body);
}

/** The `@param` of each parameter: by name, or by position for one that is destructured. */
function tagsFor(patterns: readonly Pattern[], doc: JsDoc | undefined): (Tag | undefined)[] {
  const tags = doc?.all('param').filter(({ name }) => !name?.includes('.')) ?? [];
  return patterns.map((pattern, index) => {
    const target = targetOf(pattern);
    if (target.type === 'Identifier') return tags.find(({ name }) => name === target.name);
    return tags.length === patterns.length ? tags[index] : undefined;
  });
}

function parameterOf(
  pattern: Pattern,
  scope: Scope,
  doc: JsDoc | undefined,
  tag: Tag | undefined,
): Parameter {
  const target = targetOf(pattern);
  const rest = pattern.type === 'RestElement';
  const type = lazy((): Type => {
    const annotation = pattern.typeAnnotation ?? target.typeAnnotation ?? (doc && typeOfTag(tag, doc));
    if (annotation) {
      const declared = annotatedType(annotation, scope);
      return rest && !tag?.type?.startsWith('...') ? restElement(declared) : declared;
    }
    if (target.type === 'ObjectPattern') return destructuredType(target, scope);
    return pattern.type === 'AssignmentPattern' ? widen(typeOf(pattern.right, scope)) : UNKNOWN;
  }, UNKNOWN);

  const name = target.type === 'Identifier' ? target.name : undefined;
  const optional =
    rest || pattern.type === 'AssignmentPattern' || Boolean(pattern.optional) || tag?.optional === true;
  return withGetters({ name, optional, rest }, { type });
}

/** Each argument of `...args: [string, number]` has a type of its own, which one parameter cannot say. */
function restElement(type: Type): Type {
  return type.kind === 'array' ? indexedAccess(type, NUMBER) : UNKNOWN;
}

/** `{ host, port = 80 }` takes an object whose `port` is a number. */
function destructuredType({ properties }: ObjectPattern, scope: Scope): Type {
  const members = properties.flatMap((property) => {
    const name = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
    if (property.type !== 'Property' || name === undefined) return [];
    const { value } = property;
    return member({ name, optional: true, position: scope.file.positionOf(property) }, () =>
      value.type === 'AssignmentPattern' ? widen(typeOf(value.right, scope)) : UNKNOWN,
    );
  });
  return objectType({}, () => ({ members, open: true }));
}
