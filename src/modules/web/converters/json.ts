import { types } from 'node:util';

/** Keys that would reach a prototype if a careless merge met them. An escape could spell either. */
const SUSPECT = /__proto__|constructor|\\u00/;

/** Like `JSON.stringify`, but a Map is an object, a Set is an array, and a bigint is its digits as a string. */
export function toJson(value: unknown): string {
  try {
    const text = JSON.stringify(value) ?? 'null';
    // A replacer triples the time, and without one both collections come out as {}.
    if (!text.includes('{}')) return text;
  } catch (error) {
    if (!/BigInt/.test((error as Error)?.message)) throw error;
  }
  return JSON.stringify(value, plainly);
}

function plainly(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (types.isMap(value)) return Object.fromEntries(value as Map<string, unknown>);
  return types.isSet(value) ? [...value] : value;
}

export function fromJson(text: string): unknown {
  const data: unknown = JSON.parse(text);
  if (!SUSPECT.test(text)) return data;
  for (const pending = [data]; pending.length > 0;) {
    const next = pending.pop() as Record<string, unknown>;
    if (typeof next !== 'object' || next === null) continue;
    delete next['__proto__'];
    if (Object.hasOwn(next, 'constructor') && Object.hasOwn(Object(next['constructor']), 'prototype'))
      Reflect.deleteProperty(next, 'constructor');
    for (const part of Object.values(next)) pending.push(part);
  }
  return data;
}
