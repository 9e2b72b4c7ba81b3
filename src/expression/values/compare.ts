import { types } from 'node:util';
import { Fault, runUserCode } from '../fault.js';
import { deeper } from '../limits.js';
import { describeType, isMapLike, isObject, isSet, type Collection } from './kinds.js';
import { MapEntry, asMap } from './maps.js';
import { isNumeric } from './numbers.js';

/** Java's `equals`: collections, maps and dates by content, an object by its `equals` method if it has one. */
export function areEqual(left: unknown, right: unknown, depth: number = 0): boolean {
  if ((left ?? null) === (right ?? null)) return true;
  if (isNumeric(left) && isNumeric(right)) return compare(left, right) === 0;
  if (!isObject(left) || !isObject(right)) return false;

  const same = (a: unknown, b: unknown): boolean => areEqual(a, b, deeper(depth));
  if (Array.isArray(left)) {
    return (
      Array.isArray(right) && left.length === right.length && left.every((item, at) => same(item, right[at]))
    );
  }
  if (isSet(left)) {
    return (
      isSet(right) &&
      left.size === right.size &&
      [...left].every((item) => contains(right, item, deeper(depth)))
    );
  }
  if (types.isDate(left)) return types.isDate(right) && left.getTime() === right.getTime();
  if (left instanceof MapEntry) {
    return right instanceof MapEntry && same(left.key, right.key) && same(left.value, right.value);
  }
  const verdict = askOwnMethod(left, 'equals', right);
  if (verdict !== undefined || !isMapLike(left) || !isMapLike(right)) return verdict === true;
  const entries = asMap(left).entries();
  const other = asMap(right);
  return (
    entries.length === other.keys().length &&
    entries.every(({ key, value }) => other.has(key) && same(value, other.get(key)))
  );
}

export function contains(collection: Collection, wanted: unknown, depth: number = 0): boolean {
  if (isSet(collection) && collection.has(wanted)) return true;
  if (isSet(collection) && typeof wanted === 'string') return false;
  return [...collection].some((item) => areEqual(item, wanted, depth));
}

/** Negative, zero or positive; NaN if either is. Null comes before everything else. */
export function compare(left: unknown, right: unknown): number {
  if (left == null || right == null) return Number(left != null) - Number(right != null);
  if (isNumeric(left) && isNumeric(right))
    return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
  if (typeof left === 'string' && typeof right === 'string') return compareText(left, right);
  if (typeof left === 'boolean' && typeof right === 'boolean') return Number(left) - Number(right);
  if (types.isDate(left) && types.isDate(right)) return Math.sign(left.getTime() - right.getTime());
  const order = isObject(left) ? askOwnMethod(left, 'compareTo', right) : undefined;
  if (typeof order === 'number') return order;
  throw new Fault(`cannot compare ${describeType(left)} with ${describeType(right)}`);
}

/** As in Java, the result is the difference between the first characters that differ, or of the lengths. */
export function compareText(left: string, right: string): number {
  for (let at = 0; at < left.length && at < right.length; at++) {
    const difference = left.charCodeAt(at) - right.charCodeAt(at);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

function askOwnMethod(target: object, name: string, other: unknown): unknown {
  const method: unknown = Reflect.get(target, name);
  if (typeof method !== 'function') return undefined;
  return runUserCode(`method '${name}'`, () => Reflect.apply(method, target, [other]));
}
