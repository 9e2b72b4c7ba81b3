import { Fault } from '../fault.js';
import { deeper, joinWithinLimit } from '../limits.js';
import { describeType, isCollection, isMapLike, type MapLike } from './kinds.js';
import { isNumeric, narrowInteger, type Numeric } from './numbers.js';
import { stringOf } from './text.js';

const TRUE_WORD = /^(?:true|on|yes|1)$/i;
const FALSE_WORD = /^(?:false|off|no|0)$/i;
const WHOLE_NUMBER = /^[+-]?\d+$/;
const DECIMAL_NUMBER = /^[+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fFdD]?)$/;

/** There is no truthiness: only a boolean, or a word for one, will do. */
export function toBoolean(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string' && TRUE_WORD.test(value.trim())) return true;
  if (typeof value === 'string' && FALSE_WORD.test(value.trim())) return false;
  throw unconvertible(value, 'a boolean');
}

export function toNumeric(value: unknown): Numeric {
  if (isNumeric(value)) return value;
  const text = typeof value === 'string' ? value.trim() : '';
  if (WHOLE_NUMBER.test(text)) return narrowInteger(BigInt(text));
  if (DECIMAL_NUMBER.test(text)) return Number.parseFloat(text);
  throw unconvertible(value, 'a number');
}

export function toNumber(value: unknown): number {
  return Number(toNumeric(value));
}

/** As in Java, a number loses its fraction, but text must not have one. */
export function toBigInt(value: unknown): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return BigInt(Math.trunc(value));
  if (typeof value === 'string' && WHOLE_NUMBER.test(value.trim())) return BigInt(value);
  throw unconvertible(value, 'an integer');
}

export function toInteger(value: unknown): number {
  return Number.isInteger(value) ? (value as number) : Number(toBigInt(value));
}

/** An integer from 0 up to, but not including, `end`. */
export function toIndex(value: unknown, end: number): number {
  const index = toInteger(value);
  if (index < 0 || index >= end) throw new Fault('an index is out of range');
  return index;
}

/** The bounds of a part of something that is `length` long. */
export function toRange(from: unknown, to: unknown, length: number): [start: number, end: number] {
  const end = toIndex(to, length + 1);
  return [toIndex(from, end + 1), end];
}

/** Conversion, unlike `toString()`, joins a collection with bare commas and refuses a map. */
export function toText(value: unknown, depth: number = 0): string {
  if (typeof value === 'string') return value;
  if (isCollection(value))
    return joinWithinLimit(value, ',', (item) => toText(item ?? 'null', deeper(depth)));
  if (value == null || isMapLike(value)) throw unconvertible(value, 'a string');
  return stringOf(value);
}

export function toElements(value: unknown): unknown[] {
  if (isCollection(value)) return [...value];
  throw unconvertible(value, 'a collection');
}

export function toMap(value: unknown): MapLike {
  if (isMapLike(value)) return value;
  throw unconvertible(value, 'a map');
}

/** The arguments of a variadic method, for which one collection may stand. */
export function spread(args: readonly unknown[]): unknown[] {
  return args.length === 1 && isCollection(args[0]) ? [...args[0]] : [...args];
}

function unconvertible(value: unknown, wanted: string): Fault {
  return new Fault(
    `${typeof value === 'string' ? 'the string' : describeType(value)} does not convert to ${wanted}`,
  );
}
