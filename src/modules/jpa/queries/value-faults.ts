import { types } from 'node:util';
import { type Library, type Property, hasTextColumn } from '../orm/library.js';

export function takesStructures({ kind, targetMeta, customType, array }: Property): boolean {
  if (targetMeta) return kind === 'embedded' || targetMeta.compositePK;
  return Boolean(array) || /json|array/i.test(customType?.constructor.name ?? '');
}

/** MySQL compares text with a number as numbers, so 0 or `false` would match nearly every row. */
export function mismatchOf(value: unknown, property: Property): string | undefined {
  const { targetMeta } = property;
  if (targetMeta) {
    if (property.kind !== 'embedded' && !targetMeta.compositePK)
      return mismatchOf(value, targetMeta.getPrimaryProps()[0]!);
    if (typeof value !== 'object' || value === null) return undefined;
    const parts = property.kind === 'embedded' ? targetMeta.props : targetMeta.getPrimaryProps();
    return parts
      .map((part, index) => mismatchOf(Reflect.get(value, Array.isArray(value) ? index : part.name), part))
      .find(Boolean);
  }
  const isNumeric = ['number', 'bigint', 'boolean'].includes(typeof value);
  return isNumeric && hasTextColumn(property) && !property.customType ? `a ${typeof value}` : undefined;
}

/** What is wrong with a value for a comparison, if anything. */
export function faultOf(value: unknown, mayBeStructure: boolean, library: Library): string | undefined {
  if (value === undefined || Number.isNaN(value)) return String(value);
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null || library.Utils.isEntity(value as unknown, true))
    return undefined;
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid date' : undefined;
  if (types.isRegExp(value) || types.isPromise(value))
    return types.isPromise(value) ? 'a promise' : 'a RegExp';
  if (!Array.isArray(value) && !library.Utils.isPlainObject(value)) return undefined;
  if (!mayBeStructure) return Array.isArray(value) ? 'an array' : 'a plain object';
  if (Object.keys(value).length === 0 && !Array.isArray(value)) return 'an empty object';
  if (Object.keys(value).some((key) => key.startsWith('$'))) return 'an object with an operator';
  return Object.values(value)
    .map((member) => faultOf(member, true, library))
    .find(Boolean);
}
