import { UNKNOWN, type Type } from '../type.js';
import { STRING, enumMember, isPrimitive, objectType, unionOf } from './builders.js';

/** `keyof T`. An enum is taken for its object, as in `keyof typeof Color`. */
export function keysOf(type: Type): Type {
  if (type.kind === 'record') return STRING;
  if (type.kind === 'enum') return literalsOf([...type.members.keys()]);
  if (type.kind !== 'object' || type.open) return UNKNOWN;
  return literalsOf([...type.members.values()].filter((member) => member.public).map(({ name }) => name));
}

/** `T[K]`. */
export function indexedAccess(type: Type, index: Type): Type {
  if (index.kind === 'union') return unionOf(index.members.map((key) => indexedAccess(type, key)));
  const key = index.kind === 'literal' ? index.value : undefined;
  const isNumeric = index.kind === 'number' || typeof key === 'number';
  switch (type.kind) {
    case 'array':
      return isNumeric ? type.element : UNKNOWN;
    case 'tuple':
      if (typeof key === 'number') return type.elements[key] ?? UNKNOWN;
      return isNumeric ? unionOf(type.elements) : UNKNOWN;
    case 'record':
      return type.value;
    case 'enum':
      return enumMember(type, String(key)) ?? UNKNOWN;
    case 'object':
      return (key !== undefined && type.members.get(String(key))?.type) || UNKNOWN;
    case 'union':
      return unionOf(type.members.map((member) => indexedAccess(member, index)));
    default:
      return UNKNOWN;
  }
}

/** `A & B`. */
export function intersectionOf(parts: readonly Type[]): Type {
  // In `number & { brand: 'port' }` the object exists for the compiler only.
  const branded = parts.find(
    (part) => isPrimitive(part) || ['literal', 'enum', 'array', 'tuple'].includes(part.kind),
  );
  if (branded) return branded;
  if (
    parts.some(({ kind }) => kind === 'union' || kind === 'class') ||
    !parts.some(({ kind }) => kind === 'object')
  ) {
    return UNKNOWN;
  }
  return objectType(
    { intersection: true },
    () => ({}),
    () => ({ extends: parts }),
  );
}

/** The values of a union of literals, or `undefined` for any other type. */
export function literalValues(type: Type): string[] | undefined {
  const members = type.kind === 'union' ? type.members : [type];
  const values = members.flatMap((member) => (member.kind === 'literal' ? [String(member.value)] : []));
  return values.length === members.length ? values : undefined;
}

function literalsOf(values: readonly string[]): Type {
  return unionOf(values.map((value) => ({ kind: 'literal', value })));
}
