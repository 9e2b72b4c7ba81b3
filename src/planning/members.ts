import { capitalised, decapitalised } from '../definitions/letter-case.js';
import { type Source, Span } from '../diagnostics/position.js';
import { withoutNothing } from '../reflection/relations.js';
import { type Member, type ObjectType, type Signature, type Type, UNKNOWN } from '../reflection/type.js';
import type { Typed } from './bean-types.js';

/** A property that a document may set. */
export interface Writable {
  readonly name: string;
  /** Includes `undefined` where the member is optional. */
  readonly type: Type;
  readonly member: Member;
}

const SETTER = /^set(\p{Lu}.*)$/u;
const MAX_ANCESTORS = 20;
const NOTHING: Type = { kind: 'nothing' };

/**
 * Whether a member that the type lacks is a mistake. A factory that is declared to return an interface
 * may well return more than that.
 */
export function isClosed({ type, exact }: Typed): boolean {
  return type.kind === 'object' && !type.open && (exact || type.isClass);
}

/**
 * A quick test for types that surely have no member of some names, since those words are nowhere in their
 * source. Most classes play no role, and this spares reading their members.
 */
export function mentionTest(names: readonly string[]): (type: Type) => boolean {
  const pattern = new RegExp(names.join('|'));
  const bySource = new WeakMap<Source, boolean>();
  return function mayMention(type: Type, depth: number = 0): boolean {
    if (type.kind !== 'object') return false;
    if (!(type.position instanceof Span) || depth > MAX_ANCESTORS) return true;
    const { source } = type.position;
    if (!bySource.has(source)) bySource.set(source, pattern.test(source.text));
    return bySource.get(source)! || type.supertypes.some((supertype) => mayMention(supertype, depth + 1));
  };
}

export function memberOf(type: Type, name: string): Member | undefined {
  return type.kind === 'object' ? type.members.get(name) : undefined;
}

/** A method, or a field that holds a function. */
export function findMethod(type: Type, name: string): Member | undefined {
  const member = memberOf(type, name);
  return member?.kind === 'method' || (member && withoutNothing(member.type).kind === 'function')
    ? member
    : undefined;
}

export function methodNames(type: Type): string[] {
  return type.kind === 'object' ? [...type.members.keys()].filter((name) => findMethod(type, name)) : [];
}

export function signaturesOf(type: Type): readonly Signature[] {
  const present = withoutNothing(type);
  return present.kind === 'function' ? present.signatures : [];
}

/** Calling one runs none of its body. */
export function isGenerator(member: Member): boolean {
  return signaturesOf(member.type).some(
    ({ returns }) => returns.kind === 'object' && /^global#(?:Async)?Generator$/.test(returns.id ?? ''),
  );
}

export function takes({ parameters, strict }: Signature, count: number): boolean {
  if (!strict) return true;
  const required = parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
  return count >= required && (count <= parameters.length || parameters.some(({ rest }) => rest));
}

/** What a call gives once it is awaited. Unknown when the overloads that could be meant disagree. */
export function returnTypeOf(signatures: readonly Signature[], count: number): Type {
  const fitting = signatures.filter((signature) => takes(signature, count));
  const [first, ...others] = (fitting.length > 0 ? fitting : signatures).map(({ returns }) =>
    awaited(returns),
  );
  return first && others.every((other) => isSameType(other, first)) ? first : UNKNOWN;
}

/** The type that is left after awaiting, without null and undefined. */
export function awaited(type: Type): Type {
  const present = withoutNothing(type);
  if (present.kind === 'promise') return awaited(present.value);
  if (present.kind !== 'union') return present;
  const [first, ...others] = present.members.map(awaited);
  return others.every((other) => isSameType(other, first!)) ? first! : UNKNOWN;
}

function isSameType(a: Type, b: Type): boolean {
  if (a.kind === 'object' && b.kind === 'object') return a === b || (a.id !== undefined && a.id === b.id);
  return (
    a === b || (a.kind === b.kind && ['string', 'number', 'boolean', 'bigint', 'nothing'].includes(a.kind))
  );
}

export function orNothing(type: Type): Type {
  if (type.kind === 'unknown' || acceptsNothing(type)) return type;
  return { kind: 'union', members: [...(type.kind === 'union' ? type.members : [type]), NOTHING] };
}

export function acceptsNothing(type: Type): boolean {
  return (
    type.kind === 'nothing' || (type.kind === 'union' && type.members.some(({ kind }) => kind === 'nothing'))
  );
}

/** `setFoo(value)` if there is one, or else a public field or accessor that can be assigned. */
export function writableOf(type: Type, name: string): Writable | undefined {
  const setter = findMethod(type, `set${capitalised(name)}`);
  if (setter?.public) {
    const taken = signaturesOf(setter.type).flatMap((signature) =>
      takes(signature, 1) ? (signature.parameters[0] ?? []) : [],
    );
    const [only] = taken;
    const parameter =
      only && taken.length === 1 ? (only.optional ? orNothing(only.type) : only.type) : UNKNOWN;
    return { name, type: parameter, member: setter };
  }
  const member = memberOf(type, name);
  if (!member?.public || !member.writable) return undefined;
  return { name, type: member.optional ? orNothing(member.type) : member.type, member };
}

export function writablesOf(type: Type): Writable[] {
  if (type.kind !== 'object') return [];
  const names = [...type.members.values()].flatMap(({ name, kind, type: declared }) => {
    if (kind !== 'method') return name.startsWith('[') ? [] : name;
    const suffix = SETTER.exec(name)?.[1];
    if (suffix === undefined || !signaturesOf(declared).some(isUnary)) return [];
    return decapitalised(suffix);
  });
  return [...new Set(names)].flatMap((name) => writableOf(type, name) ?? []);
}

function isUnary({ parameters }: Signature): boolean {
  return parameters.length > 0 && parameters.slice(1).every(({ optional }) => optional);
}

/** The type of `getFoo()`, or else of the field. */
export function readableTypeOf(type: Type, name: string): Type | undefined {
  const getter = findMethod(type, `get${capitalised(name)}`) ?? findMethod(type, `is${capitalised(name)}`);
  return getter ? returnTypeOf(signaturesOf(getter.type), 0) : memberOf(type, name)?.type;
}

/** A type and all that it extends or implements, nearest first. */
export function ancestorsOf(type: ObjectType): ObjectType[] {
  const ancestors = new Map<unknown, ObjectType>([[type.id ?? type, type]]);
  for (const { supertypes } of ancestors.values()) {
    for (const above of supertypes)
      if (!ancestors.has(above.id ?? above)) ancestors.set(above.id ?? above, above);
  }
  return [...ancestors.values()];
}
