import { types } from 'node:util';
import { Fault, runUserCode } from '../fault.js';
import { checkTextLength, deeper, joinWithinLimit } from '../limits.js';
import { TYPE_NAME, isCollection, isMapLike, isObject, isPlainObject } from './kinds.js';
import { MapEntry, asMap } from './maps.js';

/** Java's `String.valueOf`: `[a, b]` for a collection, `{a=1}` for a map. */
export function stringOf(value: unknown, depth: number = 0): string {
  if (!isObject(value)) return String(value ?? null);
  const inner = (item: unknown): string => stringOf(item, deeper(depth));
  // A function's own toString would give away its source.
  if (typeof value === 'function') return value.name;
  if (TYPE_NAME in value) return String(value[TYPE_NAME]);
  if (value instanceof MapEntry) return `${inner(value.key)}=${inner(value.value)}`;
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString();
  if (isCollection(value)) return `[${joinWithinLimit(value, ', ', inner)}]`;
  if (isMapLike(value) && !hasOwnToString(value))
    return `{${joinWithinLimit(asMap(value).entries(), ', ', inner)}}`;
  return runUserCode("method 'toString'", () => String(value));
}

export function repeatText(text: string, count: number): string {
  if (count < 0) throw new Fault('a string cannot be repeated a negative number of times');
  checkTextLength(text.length * count);
  return text === '' ? '' : text.repeat(count);
}

function hasOwnToString(value: object): boolean {
  return isPlainObject(value) && Object.hasOwn(value, 'toString') && typeof value.toString === 'function';
}
