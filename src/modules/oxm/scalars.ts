import { types } from 'node:util';
import type { Target } from '../../conversion/target.js';
import { hasTag } from '../../conversion/values.js';
import { Binding, FAILED } from '../web/binding/binding.js';
import { hasKind, scalarBinder } from '../web/binding/scalars.js';

/** XML Schema's spellings of the numbers that ordinary conversion refuses or changes. */
const SPECIAL_NUMBERS = new Map([
  ['INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
  ['-0', -0],
]);

/** Undefined for what is not a single value, and for a date that cannot be read back. */
export function scalarText(value: unknown, target?: Target): string | undefined {
  if (typeof value === 'number') return choiceName(value, target) ?? numberText(value);
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint')
    return String(value);
  if (types.isDate(value)) {
    const year = value.getUTCFullYear();
    return year >= 0 && year <= 9999 ? value.toISOString() : undefined;
  }
  if (types.isUint8Array(value)) return Buffer.from(value).toString('base64');
  return ['URL', 'RegExp', 'Intl.Locale'].some((tag) => hasTag(value, tag)) ? String(value) : undefined;
}

/** Undefined for text that is no such value. */
export function scalarValue(text: string, target: Target): unknown {
  if (target.kind === 'string') return text;
  const special = SPECIAL_NUMBERS.get(text.trim());
  if (special !== undefined && hasKind(target, 'number') && !hasKind(target, 'string')) return special;
  const value = scalarBinder(target)(text, new Binding(false));
  return value === FAILED ? undefined : value;
}

export function bytesValue(text: string): Buffer | undefined {
  const compact = text.replace(/\s+/g, '');
  const bytes = Buffer.from(compact, 'base64');
  // Node skips what is not base64.
  return bytes.toString('base64') === compact ? bytes : undefined;
}

function choiceName(value: number, target: Target | undefined): string | undefined {
  if (target?.kind === 'union') return target.options.map((each) => choiceName(value, each)).find(Boolean);
  return target?.kind === 'choice' ? target.choices.find((choice) => choice[1] === value)?.[0] : undefined;
}

function numberText(value: number): string {
  for (const [text, special] of SPECIAL_NUMBERS) if (Object.is(value, special)) return text;
  // Written out, a large number would claim digits that it does not have.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}
