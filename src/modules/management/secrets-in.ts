import { unescape } from 'node:querystring';
import { types } from 'node:util';
import { isMap, isPlainObject } from '../../conversion/values.js';
import { SeenSecrets } from '../../factory/seen-secrets.js';

type Entry = readonly [name: unknown, value: unknown];

const MAX_ENTRIES = 10_000;

/**
 * The texts that go by a secret-looking name, and the passwords of URLs, within so many levels of arrays, Maps and
 * plain objects. No getter is run.
 */
export function secretsIn(entries: Iterable<Entry>, levels: number): Iterable<string> {
  const found = new SeenSecrets();
  for (const entry of entries) {
    for (const [name, text] of textsIn(entry, levels)) {
      found.notice(name, text);
      found.notice('password', passwordsOf(text));
    }
  }
  return found.values;
}

export function fieldsOf(holder: object): Entry[] {
  if (types.isProxy(holder) || ArrayBuffer.isView(holder) || Array.isArray(holder)) return [];
  return Object.getOwnPropertyNames(holder).map((name) => [
    name,
    Object.getOwnPropertyDescriptor(holder, name)!.value,
  ]);
}

/** The nearest first, since those past the limit are left out. */
function* textsIn(start: Entry, levels: number): Iterable<readonly [name: unknown, text: string]> {
  const queue = [{ entry: start, level: 1 }];
  for (const { entry, level } of queue) {
    const [name, value] = entry;
    if (typeof value === 'string') yield [name, value];
    if (level === levels || types.isProxy(value)) continue;
    for (const part of partsOf(name, value)) {
      if (queue.length >= MAX_ENTRIES) break;
      queue.push({ entry: part, level: level + 1 });
    }
  }
}

/** The items of an array go by its name. */
function* partsOf(name: unknown, value: unknown): Iterable<Entry> {
  if (Array.isArray(value)) for (const item of value) yield [name, item];
  else if (isMap(value)) yield* value;
  else if (isPlainObject(value)) yield* fieldsOf(value);
}

function passwordsOf(text: string): string[] {
  const password = text.includes('@') && URL.canParse(text) ? new URL(text).password : '';
  return password ? [password, unescape(password)] : [];
}
