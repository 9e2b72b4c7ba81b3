import { types } from 'node:util';
import { isCollection, isMap, isObject } from '../../../conversion/values.js';
import { MAX_DEPTH } from '../../web/binding/binding.js';
import { currentValue } from '../../web/binding/objects.js';
import type { Shape } from '../../web/binding/shape.js';
import { bestOption } from '../../web/binding/unions.js';
import { toJson } from '../../web/converters/json.js';

/** What `toJson` is to write for a value: only what its type declares. `name` starts the message of a misfit. */
export function encode(whole: unknown, shape: Shape, name: string): unknown {
  function encodeAt(index: number, value: unknown, path: readonly string[]): unknown {
    if (value === undefined || value === null) return value;
    const part = shape[index]!;
    const below = (next: number, item: unknown, key: unknown): unknown =>
      encodeAt(next, item, [...path, String(key)]);
    const misfit = (message: string = 'is not of its declared type'): never => {
      throw new TypeError(`${name}${path.length > 0 ? `, at ${path.join('.')},` : ''} ${message}`);
    };
    if (path.length > MAX_DEPTH) return misfit('is nested too deeply, or holds itself');

    switch (part.kind) {
      case 'scalar':
        return scalarOf(value) ?? misfit('is nothing that JSON can hold as its declared type');
      case 'nullable':
        return encodeAt(part.part, value, path);
      case 'union':
        // The other side will choose by the same rule.
        return encodeAt(bestOption(shape, part, JSON.parse(toJson(value))), value, path);
      case 'array':
      case 'set':
        return isCollection(value) ? [...value].map((item, at) => below(part.element, item, at)) : misfit();
      case 'tuple':
        if (!Array.isArray(value) || value.length > part.elements.length) return misfit();
        return value.map((item, at) => below(part.elements[at]!, item, at));
      case 'map':
      case 'record': {
        if (!isObject(value)) return misfit();
        const entries = isMap(value) ? [...value] : Object.entries(value);
        return Object.fromEntries(
          entries.map(([key, item]) => [scalarOf(key) ?? misfit(), below(part.value, item, '*')]),
        );
      }
      case 'object':
        if (!isObject(value)) return misfit();
        return Object.fromEntries(
          part.fields.map((field) => [field.name, below(field.part, currentValue(value, field), field.name)]),
        );
      default:
        return value;
    }
  }
  return encodeAt(0, whole, []);
}

function scalarOf(value: unknown): string | number | boolean | undefined {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  if (types.isDate(value)) return value.toJSON() ?? undefined;
  const isText = typeof value === 'bigint' || value instanceof URL || value instanceof Intl.Locale;
  return isText || types.isRegExp(value) ? String(value) : undefined;
}
