import { resolve } from 'node:path';
import type { TestOptions, Wishes } from './options.js';

const numbers = new WeakMap<object, number>();
let count = 0;

/** All that can change what some documents define. */
export function readingKey(files: readonly string[], options: TestOptions): string {
  return JSON.stringify([
    process.cwd(),
    process.env,
    files.map((file) => resolve(file)),
    options.profiles ?? [],
    sortedEntries(options.properties),
    options.envFiles ?? [],
    options.classpath ?? [],
    sortedEntries(options.namespaces),
    identityOf(options.parent),
  ]);
}

/** Two requests with the same key can share a context. */
export function contextKey(files: readonly string[], options: TestOptions, wishes: Wishes): string {
  return JSON.stringify([
    readingKey(files, options),
    identityOf(options.onError),
    wishes.replace.map((pair) => pair.map(identityOf)).sort(),
    [wishes.spy, wishes.only, wishes.keep].map((keys) => keys?.map(identityOf).sort()),
    wishes.listen,
  ]);
}

function sortedEntries(record: Readonly<Record<string, unknown>> = {}): string[][] {
  return Object.entries(record)
    .map(([name, value]) => [name, identityOf(value)])
    .sort();
}

/** Equal for equal primitives, and for one and the same object. */
function identityOf(value: unknown): string {
  if (Object(value) !== value) return `${typeof value} ${String(value)}`;
  const object = value as object;
  if (!numbers.has(object)) numbers.set(object, count++);
  return `#${numbers.get(object)}`;
}
