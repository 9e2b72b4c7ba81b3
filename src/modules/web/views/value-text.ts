import { types } from 'node:util';

const MILLIS_PER_DAY = 86_400_000;

/** Conversion reads a date without a time as midnight UTC, so that is what stands for a day. */
export function isDay(date: Date): boolean {
  return date.getTime() % MILLIS_PER_DAY === 0;
}

/** A value as a form or a URL carries it, in the form that binding reads back. Undefined if it has none. */
export function valueText(value: unknown): string | undefined {
  if (value === null || value === undefined) return undefined;
  if (types.isDate(value)) {
    if (Number.isNaN(value.getTime())) return undefined;
    return isDay(value) ? value.toISOString().split('T')[0] : value.toISOString();
  }
  if (typeof value !== 'object') return String(value);
  const text = typeof value.toString === 'function' ? String(value) : '[object Object]';
  return /^\[object \w+\]$/.test(text) ? undefined : text;
}

/** The elements of an array or Set, or else the value alone. */
export function elementsOf(value: unknown): unknown[] {
  return Array.isArray(value) || types.isSet(value) ? [...value] : [value];
}
