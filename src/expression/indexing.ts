import { Fault, runUserCode } from './fault.js';
import { readProperty, writeProperty } from './members.js';
import { toIndex } from './values/coerce.js';
import { describeType, isMapLike, isObject, isSet } from './values/kinds.js';
import { asMap } from './values/maps.js';

/** An object with a method under this key answers `object[key]` itself. */
export const INDEX: unique symbol = Symbol.for('beanwire.index');

interface Indexable {
  [INDEX](key: unknown): unknown;
}

/** A place that can be read and written. */
export interface Slot {
  get(): unknown;
  set(value: unknown): void;
}

/** Whether a bare name in brackets is the key itself, as in `stock[apple]`. */
export function isKeyed(target: unknown): boolean {
  return isMapLike(target) || isIndexable(target);
}

export function elementAt(target: unknown, key: unknown): Slot {
  const readOnly = (get: () => unknown): Slot => ({
    get,
    set: () => {
      throw new Fault(`an element of ${describeType(target)} cannot be assigned`);
    },
  });

  if (isIndexable(target)) return readOnly(() => runUserCode('indexing', () => target[INDEX](key)));
  if (isMapLike(target))
    return { get: () => asMap(target).get(key), set: (value) => asMap(target).set(key, value) };
  if (typeof target === 'string') return readOnly(() => target[toIndex(key, target.length)]);
  if (isSet(target)) return readOnly(() => [...target][toIndex(key, target.size)]);
  if (Array.isArray(target) || isTypedArray(target)) {
    const list = target as unknown[];
    const index = toIndex(key, list.length);
    return { get: () => list[index], set: (value) => void (list[index] = value) };
  }
  if (!isObject(target) || typeof key !== 'string') {
    throw new Fault(`cannot index ${describeType(target)} by ${describeType(key)}`);
  }
  const label = 'property named by the index';
  return {
    get: () => readProperty(target, key, label),
    set: (value) => writeProperty(target, key, value, label),
  };
}

function isIndexable(target: unknown): target is Indexable {
  return isObject(target) && typeof Reflect.get(target, INDEX) === 'function';
}

function isTypedArray(target: unknown): boolean {
  return ArrayBuffer.isView(target) && 'length' in target;
}
