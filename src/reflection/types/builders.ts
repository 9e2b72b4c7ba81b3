import { lazy, withGetters } from '../lazy.js';
import {
  UNKNOWN,
  type ClassType,
  type EnumType,
  type FunctionType,
  type Member,
  type ObjectType,
  type Type,
} from '../type.js';

export const NOTHING: Type = { kind: 'nothing' };
export const STRING: Type = { kind: 'string' };
export const NUMBER: Type = { kind: 'number' };
export const BIGINT: Type = { kind: 'bigint' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const ANY_FUNCTION: FunctionType = { kind: 'function', signatures: [] };

const PRIMITIVES: Readonly<Record<string, Type>> = {
  string: STRING,
  number: NUMBER,
  bigint: BIGINT,
  boolean: BOOLEAN,
};

export type Identity = Partial<
  Pick<ObjectType, 'id' | 'name' | 'isClass' | 'typeArguments' | 'position' | 'intersection'>
>;

/** What an object type has by itself. */
export interface Shape {
  readonly members?: Iterable<Member>;
  readonly open?: boolean;
  readonly call?: FunctionType | ClassType;
}

export interface Heritage {
  /** The types whose members it has too. One that is no object type hides what it adds. */
  readonly extends?: readonly Type[];
  readonly implements?: readonly Type[];
}

const NO_MEMBERS: ReadonlyMap<string, Member> = new Map();
const enumsOfLiterals = new WeakMap<Type, EnumType>();

/** An object type that reads its members and supertypes when they are first asked for. */
export function objectType(
  identity: Identity,
  readShape: () => Shape,
  readHeritage: () => Heritage = () => ({}),
): ObjectType {
  const shape = lazy(readShape, { open: true });
  const heritage = lazy(readHeritage, {});
  const bases = (): readonly Type[] => heritage().extends ?? [];
  const supertypes = lazy(() => [...bases(), ...(heritage().implements ?? [])].filter(isObject), []);
  const open = lazy(
    () => shape().open === true || bases().some((base) => !isObject(base) || base.open),
    true,
  );
  const call = lazy(() => shape().call ?? bases().map(callOf).find(Boolean), undefined);
  const members = lazy((): ReadonlyMap<string, Member> => {
    const all = new Map<string, Member>();
    for (const base of bases().filter(isObject)) base.members.forEach((each) => all.set(each.name, each));
    for (const each of shape().members ?? []) all.set(each.name, each);
    return all;
  }, NO_MEMBERS);

  const { id, name = 'object', isClass = false, typeArguments = [], position, intersection } = identity;
  return withGetters(
    { kind: 'object', id, name, isClass, typeArguments, position, intersection },
    { supertypes, members, open, call },
  );
}

/** A type that is known by its name alone. */
export function opaqueObject(id: string, name: string, details: Partial<ObjectType> = {}): ObjectType {
  return {
    kind: 'object',
    id,
    name,
    isClass: false,
    typeArguments: [],
    supertypes: [],
    members: NO_MEMBERS,
    open: true,
    ...details,
  };
}

export function opaqueClass(instance: ObjectType): ClassType {
  const statics = objectType({ name: `typeof ${instance.name}` }, () => ({ open: true }));
  return { kind: 'class', instance, statics, abstract: false, constructors: [] };
}

/** A member, by default a public field, whose type is read when it is first asked for. */
export function member(
  details: Partial<Omit<Member, 'type'>> & Pick<Member, 'name'>,
  readType: () => Type,
): Member {
  const type = lazy(readType, UNKNOWN);
  const { name, kind = 'field', optional = false, writable = kind !== 'method', position } = details;
  return withGetters({ name, kind, optional, public: details.public ?? true, writable, position }, { type });
}

export function unionOf(types: readonly Type[]): Type {
  const members: Type[] = [];
  for (const type of types.flatMap((each) => (each.kind === 'union' ? each.members : [each]))) {
    if (type.kind === 'unknown') return UNKNOWN;
    const isOtherTruth = (other: Type): boolean =>
      other.kind === 'literal' &&
      type.kind === 'literal' &&
      typeof type.value === 'boolean' &&
      other.value === !type.value;
    const opposite = members.findIndex(isOtherTruth);
    if (opposite >= 0) members[opposite] = BOOLEAN;
    else if (!members.some((other) => isSame(other, type))) members.push(type);
  }
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? UNKNOWN);
}

export function promiseOf(value: Type): Type {
  return { kind: 'promise', value: awaited(value) };
}

export function awaited(type: Type): Type {
  if (type.kind === 'union') return unionOf(type.members.map(awaited));
  return type.kind === 'promise' ? type.value : type;
}

export function enumMember(type: EnumType, name: string): Type | undefined {
  const value = type.members.get(name);
  if (value === undefined) return undefined;
  const literal: Type = { kind: 'literal', value };
  enumsOfLiterals.set(literal, type);
  return literal;
}

/** The type of a place that starts out with a value of this type: `number` for `0`, `Color` for `Color.RED`. */
export function widen(type: Type): Type {
  if (type.kind === 'nothing') return UNKNOWN;
  return type.kind === 'literal' ? (enumsOfLiterals.get(type) ?? PRIMITIVES[typeof type.value]!) : type;
}

export function isPrimitive(type: Type): type is Type & { kind: 'string' | 'number' | 'bigint' | 'boolean' } {
  return Object.hasOwn(PRIMITIVES, type.kind);
}

/** A type under the name of its alias, unless it has a name already. */
export function named(type: Type, identity: Identity): Type {
  if (isPrimitive(type)) {
    return type.alias !== undefined || identity.typeArguments?.length
      ? type
      : { ...type, alias: identity.name };
  }
  if (type.kind !== 'object' || type.id !== undefined) return type;
  return objectType(
    { ...identity, intersection: type.intersection },
    () => ({ members: type.members.values(), open: type.open, call: type.call }),
    () => ({ implements: type.supertypes }),
  );
}

export function callOf(type: Type): FunctionType | ClassType | undefined {
  if (type.kind === 'object') return type.call;
  return type.kind === 'function' || type.kind === 'class' ? type : undefined;
}

function isObject(type: Type): type is ObjectType {
  return type.kind === 'object';
}

function isSame(a: Type, b: Type): boolean {
  if (a.kind === 'literal' && b.kind === 'literal') return a.value === b.value;
  if (a.kind === 'object' && b.kind === 'object' && a.id !== undefined) {
    return a.id === b.id && a.typeArguments.every((argument, index) => argument === b.typeArguments[index]);
  }
  return a === b;
}
