import { types } from 'node:util';
import { Fault } from '../fault.js';
import { toNumeric } from '../values/coerce.js';
import { areEqual, compare } from '../values/compare.js';
import { isMapLike, isSet } from '../values/kinds.js';
import { asMap } from '../values/maps.js';
import { isNumeric, narrowInteger, type Numeric } from '../values/numbers.js';
import { stringOf } from '../values/text.js';
import { COLLECTION_METHODS, LIST_METHODS, MAP_METHODS, SET_METHODS } from './collection-methods.js';
import { JavaType } from './java-type.js';
import { findMethod, type BoundMethod, type Methods } from './method-table.js';
import { STRING_METHODS } from './string-methods.js';

const OBJECT_METHODS: Methods<unknown> = {
  'equals(other)': (self, other) => areEqual(self, other),
  'toString()': (self) => stringOf(self),
};

const NUMBER_METHODS: Methods<Numeric> = {
  'byteValue()': (number) => (castToInt(number) << 24) >> 24,
  'shortValue()': (number) => (castToInt(number) << 16) >> 16,
  'intValue()': castToInt,
  'longValue()': (number) => narrowInteger(castToInteger(number, 64)),
  'floatValue()': (number) => Number(number),
  'doubleValue()': (number) => Number(number),
  'isNaN()': (number) => Number.isNaN(number),
  'isInfinite()': (number) => number === Infinity || number === -Infinity,
  'compareTo(other)': (number, other) => compare(number, toNumeric(other)),
};

const BOOLEAN_METHODS: Methods<boolean> = {
  'booleanValue()': (flag) => flag,
  'compareTo(other)': compareWithValue,
};

const DATE_METHODS: Methods<Date> = {
  'before(other)': (date, other) => compareWithValue(date, other) < 0,
  'after(other)': (date, other) => compareWithValue(date, other) > 0,
  'compareTo(other)': compareWithValue,
};

/** The method that Java has under this name for such a value. */
export function javaMethod(target: unknown, name: string): BoundMethod | undefined {
  return methodOfKind(target, name) ?? findMethod(OBJECT_METHODS, target, name);
}

function methodOfKind(target: unknown, name: string): BoundMethod | undefined {
  if (typeof target === 'string') return findMethod(STRING_METHODS, target, name);
  if (typeof target === 'boolean') return findMethod(BOOLEAN_METHODS, target, name);
  if (isNumeric(target)) return findMethod(NUMBER_METHODS, target, name);
  if (target instanceof JavaType) return target.staticMethod(name);
  if (Array.isArray(target))
    return findMethod(LIST_METHODS, target, name) ?? findMethod(COLLECTION_METHODS, target, name);
  if (isSet(target))
    return findMethod(SET_METHODS, target, name) ?? findMethod(COLLECTION_METHODS, target, name);
  if (isMapLike(target)) return findMethod(MAP_METHODS, asMap(target), name);
  return types.isDate(target) ? findMethod(DATE_METHODS, target, name) : undefined;
}

function compareWithValue(self: unknown, other: unknown): number {
  if (other === null) throw new Fault('cannot compare with null');
  return compare(self, other);
}

function castToInt(number: Numeric): number {
  return Number(castToInteger(number, 32));
}

/** Java's cast: an integer wraps around, while a floating-point number stops at the type's bounds. */
function castToInteger(number: Numeric, bits: number): bigint {
  if (typeof number === 'bigint' || Number.isSafeInteger(number)) return BigInt.asIntN(bits, BigInt(number));
  if (Number.isNaN(number)) return 0n;
  const bound = 1n << BigInt(bits - 1);
  return number >= bound ? bound - 1n : number <= -bound ? -bound : BigInt(Math.trunc(number));
}
