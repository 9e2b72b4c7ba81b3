import { Source } from '../diagnostics/position.js';
import { listOf } from '../diagnostics/suggest.js';
import { parseProperties } from '../environment/property-files/parse-properties.js';
import { ConversionError } from './conversion-error.js';
import { convertChoice, convertScalar } from './convert-scalar.js';
import { describeTarget, mismatch } from './describe-target.js';
import { missingMembers } from './missing-members.js';
import type { ObjectTarget, Target } from './target.js';
import { candidatesFor, keepsText, takesBlankAsNull } from './target-traits.js';
import { isCollection, isMap, isObject, isPlainObject, isSet } from './values.js';

export { acceptsText } from './target-traits.js';
export { ConversionError, describeTarget };

type TargetOf<Kind> = Target & { readonly kind: Kind };
type Entry = readonly [key: unknown, value: unknown];

const STRING: Target = { kind: 'string' };
const ANY_RECORD: Target = { kind: 'record', value: { kind: 'any' } };

/**
 * Converts text or a run-time value, or throws a `ConversionError`. A value that already fits is returned as
 * it is, and no value is ever changed in place.
 */
export function convert(value: unknown, target: Target): unknown {
  if (value === null || value === undefined) return value;
  if (typeof value === 'string' && value.trim() === '' && takesBlankAsNull(target)) return null;
  switch (target.kind) {
    case 'any':
      return value;
    case 'choice':
      return convertChoice(value, target);
    case 'array':
    case 'set':
      return toCollection(value, target);
    case 'tuple':
      return toTuple(value, target);
    case 'map':
      return toMap(value, target);
    case 'record':
      return toRecord(value, target);
    case 'union':
      return toUnion(value, target);
    case 'object':
      return toObject(value, target);
    default:
      return convertScalar(value, target.kind);
  }
}

function toCollection(value: unknown, { kind, element }: TargetOf<'array' | 'set'>): unknown {
  const items = itemsOf(value) ?? (iteratesOver(value, element) ? [...value] : undefined);
  const converted = items?.map((item, index) => convertPart(item, element, `[${index}]`)) ?? [
    convert(value, element),
  ];
  const isOfKind = kind === 'set' ? isSet(value) : Array.isArray(value);
  if (isOfKind && sameItems(items!, converted)) return value;
  return kind === 'set' ? new Set(converted) : converted;
}

/** Whether a generator or another iterable stands for its items, and not for a collection of itself alone. */
function iteratesOver(value: unknown, element: Target): value is Iterable<unknown> {
  if (!isObject(value) || !(Symbol.iterator in value) || isMap(value) || ArrayBuffer.isView(value))
    return false;
  return element.kind === 'object'
    ? missingMembers(value, element).length > 0
    : element.kind !== 'any' || 'next' in value;
}

function toTuple(value: unknown, target: TargetOf<'tuple'>): unknown {
  const { elements } = target;
  const items = itemsOf(value) ?? [value];
  const needed = elements.findLastIndex((element) => !element.nullable && element.kind !== 'any') + 1;
  if (items.length < needed || items.length > elements.length)
    throw mismatch(target, `Give, in this order: ${elements.map(describeTarget).join(', ') || 'nothing'}.`);
  const converted = items.map((item, index) => convertPart(item, elements[index]!, `[${index}]`));
  return Array.isArray(value) && sameItems(items, converted) ? value : converted;
}

function toMap(value: unknown, target: TargetOf<'map'>): unknown {
  if (!isMap(value) && isMapLike(value)) return value;
  const entries = entriesOf(value, target);
  const converted = convertEntries(entries, target.key, target.value);
  return isMap(value) && sameEntries(entries, converted) ? value : new Map(converted);
}

function toRecord(value: unknown, target: TargetOf<'record'>): unknown {
  // A copy of an instance, or of process.env, would lose its methods and its link to the original.
  if (isObject(value) && !isPlainObject(value) && !isMap(value) && !isCollection(value)) return value;
  const entries = entriesOf(value, target);
  const converted = convertEntries(entries, STRING, target.value);
  return isPlainObject(value) && sameEntries(entries, converted) ? value : Object.fromEntries(converted);
}

function toObject(value: unknown, target: ObjectTarget): unknown {
  if (!isObject(value)) throw mismatch(target);
  const object = holdsFields(value, target) ? (convert(value, ANY_RECORD) as object) : value;
  const missing = missingMembers(object, target);
  if (missing.length > 0) {
    throw new ConversionError(
      `${describeTarget(target)} with ${listOf(missing)}`,
      `Add ${listOf(missing)}, or give another object.`,
    );
  }
  return isPlainObject(object) ? convertFields(object, target) : object;
}

/** Whether a value is a Map of the fields of an object, as opposed to the object itself. */
function holdsFields(value: object, target: ObjectTarget): boolean {
  if (!isMap(value)) return false;
  if (target.required.length > 0) return missingMembers(value, target).length > 0;
  return target.fields !== undefined && target.fields.length > 0;
}

function convertFields(object: Record<string, unknown>, { fields = [] }: ObjectTarget): unknown {
  const changed = fields.flatMap(([name, field]): Entry[] => {
    if (!Object.hasOwn(object, name)) return [];
    const converted = convertPart(object[name], field, `.${name}`);
    return Object.is(converted, object[name]) ? [] : [[name, converted]];
  });
  return changed.length === 0 ? object : { ...object, ...Object.fromEntries(changed) };
}

function toUnion(value: unknown, target: TargetOf<'union'>): unknown {
  if (typeof value === 'string' && keepsText(target)) return value;
  const results: unknown[] = [];
  const errors: ConversionError[] = [];
  for (const option of candidatesFor(value, target.options)) {
    try {
      const converted = convert(value, option);
      if (typeof value === 'string' || Object.is(converted, value)) return converted;
      results.push(converted);
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      errors.push(error);
    }
  }
  if (results.length > 0) return results[0];
  // An option that took the value's shape and failed only within it has the most to say.
  const inner = isObject(value) ? errors.find((error) => error.at !== '') : undefined;
  throw inner ?? mismatch(target, [...new Set(errors.map((error) => error.remedy))].join(' Or: '));
}

function itemsOf(value: unknown): unknown[] | undefined {
  if (isCollection(value)) return [...value];
  if (typeof value !== 'string') return undefined;
  return value === '' ? [] : value.split(',').map((item) => item.trim());
}

function entriesOf(value: unknown, target: Target): Entry[] {
  if (isMap(value)) return [...value];
  if (isPlainObject(value)) return Object.entries(value);
  if (typeof value !== 'string') throw mismatch(target);
  try {
    return [...parseProperties(new Source('', value))].map(([key, { text }]) => [key, text]);
  } catch {
    throw mismatch(target, 'Follow \\u with four hexadecimal digits, or write a backslash as \\\\.');
  }
}

function convertEntries(entries: readonly Entry[], keyTarget: Target, valueTarget: Target): Entry[] {
  return entries.map(([key, value], index) => {
    const at = `[${isObject(key) ? index : String(key)}]`;
    return [convertPart(key, keyTarget, at, ' as the key'), convertPart(value, valueTarget, at)];
  });
}

function convertPart(value: unknown, target: Target, at: string, role: string = ''): unknown {
  try {
    return convert(value, target);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    throw new ConversionError(error.expected + role, error.remedy, at + error.at);
  }
}

/** A `ReadonlyMap` may be any object with its methods. */
function isMapLike(value: unknown): boolean {
  return (
    isObject(value) &&
    ['get', 'has', 'entries'].every((name) => typeof Reflect.get(value, name) === 'function')
  );
}

function sameItems(before: readonly unknown[], after: readonly unknown[]): boolean {
  return before.every((item, index) => Object.is(item, after[index]));
}

function sameEntries(before: readonly Entry[], after: readonly Entry[]): boolean {
  return before.every((entry, index) => sameItems(entry, after[index]!));
}
