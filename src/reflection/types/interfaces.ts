import type { TSInterfaceDeclaration, TSSignature, TSTypeLiteral } from 'oxc-parser';
import { withGetters } from '../lazy.js';
import type { Scope } from '../names/scope.js';
import {
  UNKNOWN,
  type ClassType,
  type FunctionType,
  type ObjectType,
  type Signature,
  type Type,
} from '../type.js';
import { annotatedType, referencedType } from './annotations.js';
import { objectType, type Identity, type Shape } from './builders.js';
import { entityOf } from './expressions.js';
import { membersOf } from './members.js';
import { signatureOf } from './signatures.js';

/** The type that the declarations of one interface make together. */
export function interfaceType(
  declarations: readonly TSInterfaceDeclaration[],
  identity: Identity,
  scope: Scope,
): Type {
  const elements = declarations.flatMap(({ body }) => body.body);
  const heritageCount = declarations.flatMap((declaration) => declaration.extends).length;
  if (heritageCount === 1 && elements.length === 0) {
    // `interface Names extends Array<string> {}` is an array by another name.
    const [base] = extendedBy(declarations, scope);
    if (base && base.kind !== 'object' && base.kind !== 'unknown') return base;
  }
  return (
    (heritageCount === 0 ? memberlessType(elements, scope) : undefined) ??
    objectType(
      identity,
      () => shapeOf(elements, scope),
      () => ({ extends: extendedBy(declarations, scope) }),
    )
  );
}

export function typeLiteral(node: TSTypeLiteral, scope: Scope): Type {
  if (node.members.length === 0) return UNKNOWN;
  const position = scope.file.positionOf(node);
  return memberlessType(node.members, scope) ?? objectType({ position }, () => shapeOf(node.members, scope));
}

export function extendedBy(declarations: readonly TSInterfaceDeclaration[], scope: Scope): Type[] {
  return declarations
    .flatMap((declaration) => declaration.extends)
    .map(({ expression, typeArguments }) =>
      referencedType(entityOf(expression, scope), typeArguments, scope),
    );
}

/** `new (…) => T`. */
export function constructorType(
  constructors: readonly Signature[],
  abstract: boolean,
  call?: FunctionType,
): ClassType {
  const unnamed = objectType({}, () => ({ open: true }));
  const instance = (): ObjectType => {
    const returns = constructors[0]?.returns;
    return returns?.kind === 'object' ? returns : unnamed;
  };
  const statics = objectType({}, () => ({ open: true, call }));
  return withGetters({ kind: 'class', statics, abstract, constructors }, { instance });
}

/** A type with nothing but an index signature is a record, and one with nothing but calls is a function. */
function memberlessType(elements: readonly TSSignature[], scope: Scope): Type | undefined {
  const [first] = elements;
  if (elements.length === 1 && first?.type === 'TSIndexSignature') {
    return { kind: 'record', value: annotatedType(first.typeAnnotation, scope) };
  }
  return elements.every(({ type }) => type.endsWith('SignatureDeclaration'))
    ? callOfElements(elements, scope)
    : undefined;
}

function shapeOf(elements: readonly TSSignature[], scope: Scope): Shape {
  const call = callOfElements(elements, scope);
  const open = call !== undefined || elements.some(({ type }) => type === 'TSIndexSignature');
  return { members: membersOf(elements, scope), open, call };
}

function callOfElements(
  elements: readonly TSSignature[],
  scope: Scope,
): FunctionType | ClassType | undefined {
  const calls = elements.filter((element) => element.type === 'TSCallSignatureDeclaration');
  const constructors = elements.filter((element) => element.type === 'TSConstructSignatureDeclaration');
  const callable: FunctionType | undefined =
    calls.length > 0
      ? { kind: 'function', signatures: calls.map((node) => signatureOf(node, scope)) }
      : undefined;
  if (constructors.length === 0) return callable;
  return constructorType(
    constructors.map((node) => signatureOf(node, scope)),
    false,
    callable,
  );
}
