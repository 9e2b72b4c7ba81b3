import { types } from 'node:util';

export type Collection = unknown[] | Set<unknown>;
export type MapLike = Map<unknown, unknown> | Record<string, unknown>;

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

export function isSet(value: unknown): value is Set<unknown> {
  return types.isSet(value);
}

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || types.isSet(value);
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Reflect.getPrototypeOf(value);
  // Not compared with Object.prototype, since each realm has its own.
  return prototype === null || Reflect.getPrototypeOf(prototype) === null;
}

export function isMapLike(value: unknown): value is MapLike {
  return isPlainObject(value) || types.isMap(value);
}

/** The number of characters or elements in a value; 0 for anything else. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return isObject(value) && (types.isSet(value) || types.isMap(value)) ? value.size : 0;
}

/** `a string`, `a list`, `an instance of Person`: all that an error may say about a value. */
export function describeType(value: unknown): string {
  if (value == null) return 'null';
  if (typeof value === 'function') return value.name ? `'${value.name}'` : 'a function';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (Array.isArray(value)) return 'a list';
  if (isSet(value)) return 'a set';
  if (isMapLike(value)) return 'a map';
  if (TYPE_NAME in value) return `type '${String(value[TYPE_NAME])}'`;
  return `an instance of ${value.constructor?.name || 'a class'}`;
}

/** Under this key, a value that stands for a type gives the type's name. */
export const TYPE_NAME: unique symbol = Symbol('type name');
