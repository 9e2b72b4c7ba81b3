import { getterOf } from '../../../conversion/property-access.js';
import { isCollection, isMap, isPlainObject } from '../../../conversion/values.js';
import { MAX_DEPTH } from './binding.js';
import { type Constructor, currentValue } from './objects.js';
import type { Field, Shape } from './shape.js';

/**
 * A message converter may have made instances of a shape's classes, and set in them what a request may not. This
 * gives the function that takes them apart again, so that they are filtered, checked and bound like any data.
 */
export function instanceOpener(shape: Shape, classes: readonly unknown[]): (data: unknown) => unknown {
  const bound = shape.flatMap((part) =>
    part.kind === 'object' && part.class !== undefined
      ? { type: classes[part.class] as Constructor, fields: part.fields }
      : [],
  );

  function opened(data: unknown, depth: number): unknown {
    if (typeof data !== 'object' || data === null || depth > MAX_DEPTH) return data;
    const inner = (item: unknown): unknown => opened(item, depth + 1);
    if (isCollection(data)) return Array.from(data, inner);
    if (isMap(data)) return new Map(Array.from(data, ([key, item]) => [key, inner(item)]));
    const parts = bound.filter(({ type }) => data instanceof type);
    if (parts.length === 0 && !isPlainObject(data)) return data;
    // A class and its base may both be in the shape, and no field is to be walked twice.
    const fields = new Map(parts.flatMap((part) => part.fields).map((field) => [field.name, field]));
    const entries =
      parts.length === 0
        ? Object.entries(data)
        : [...fields.values()].flatMap((field) => entryOf(data, field));
    return Object.fromEntries(entries.map(([name, item]) => [name, inner(item)]));
  }

  return (data) => (bound.length === 0 || isMereData(data, 0) ? data : opened(data, 0));
}

function entryOf(instance: object, field: Field): [string, unknown][] {
  const value = currentValue(instance, field);
  const found = value === undefined && field.fixed ? getterOf(instance, field.name)?.call(instance) : value;
  return found === undefined ? [] : [[field.name, found]];
}

/** As JSON gives it, which need not be copied. What lies deeper is refused anyway. */
function isMereData(data: unknown, depth: number): boolean {
  if (typeof data !== 'object' || data === null || depth > MAX_DEPTH) return true;
  if (Array.isArray(data)) return data.every((item) => isMereData(item, depth + 1));
  if (!isPlainObject(data)) return false;
  for (const name in data) if (!isMereData(data[name], depth + 1)) return false;
  return true;
}
