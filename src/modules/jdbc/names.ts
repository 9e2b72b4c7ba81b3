import { types } from 'node:util';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { InvalidDataAccessApiUsageError } from './errors.js';

/** `firstName` and `FIRST_NAME` both find `first_name`. An exact match comes first. */
export function findName(wanted: string, names: readonly string[]): string | undefined {
  const loose = (name: string): string => name.replaceAll('_', '').toLowerCase();
  return names.includes(wanted) ? wanted : names.find((name) => loose(name) === loose(wanted));
}

/** `owner` starts a sentence, and `kind` is what the names are of. */
export function requireName(wanted: string, names: readonly string[], owner: string, kind: string): string {
  const found = findName(wanted, names);
  if (found !== undefined) return found;
  const remedy = didYouMean(wanted, names, names.length > 0 ? `It has ${listOf(names)}.` : 'It has none.');
  throw new InvalidDataAccessApiUsageError(`${owner} has no ${kind} '${wanted}'. ${remedy}`);
}

/** The fields of an object or Map, under the names that they stand for. */
export function fieldsByName(
  fields: object,
  nameOf: (key: string) => string | undefined,
): Map<string, unknown> {
  const found = new Map<string, unknown>();
  if (typeof fields !== 'object' || fields === null || types.isPromise(fields))
    throw new InvalidDataAccessApiUsageError('The values must be an object or a Map. Await a promise first.');
  for (const [key, value] of types.isMap(fields)
    ? (fields as Map<string, unknown>)
    : Object.entries(fields)) {
    const name = nameOf(key);
    if (name === undefined) continue;
    if (found.has(name))
      throw new InvalidDataAccessApiUsageError(`Two fields stand for '${name}'. Remove one.`);
    if (value === undefined)
      throw new InvalidDataAccessApiUsageError(`The field '${key}' is undefined. Give null for NULL.`);
    found.set(name, value);
  }
  return found;
}
