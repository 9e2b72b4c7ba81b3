import { types } from 'node:util';
import { didYouMean } from '../diagnostics/suggest.js';
import { mismatch } from './describe-target.js';
import { parseDate } from './parse-date.js';
import { exactNumber, parseBigint, parseInteger, parseNumber, USE_BIGINT } from './parse-number.js';
import { parseDataSize, parseDuration } from './parse-quantity.js';
import type { ScalarKind, Target } from './target.js';
import { hasTag } from './values.js';

const TRUE = /^(?:true|yes|on|1)$/i;
const FALSE = /^(?:false|no|off|0)$/i;
const REGEXP_LITERAL = /^\/(.+)\/([dgimsuvy]*)$/s;
/** `new URL` would take the host of `localhost:8080` for a scheme. */
const HOST_AND_PORT = /^(?!tel:|sms:)[\w.-]+:\d+(?:\/|$)/i;

export function convertScalar(value: unknown, kind: ScalarKind): unknown {
  const converted = typeof value === 'string' ? fromText(value, kind) : fromValue(value, kind);
  if (converted === undefined) throw mismatch(kind);
  return converted;
}

export function convertChoice(value: unknown, target: Target & { kind: 'choice' }): unknown {
  const { choices } = target;
  if (typeof value !== 'string' && choices.some((choice) => choice[1] === value)) return value;
  if (typeof value === 'object' || typeof value === 'function') throw mismatch(target);

  const text = String(value);
  const trimmed = text.trim();
  const match =
    choices.find((choice) => choice[0] === text) ??
    choices.find((choice) => choice[0] === trimmed || choice[1] === parseBoolean(trimmed));
  if (match) return match[1];
  const texts = choices.map((choice) => choice[0]);
  throw mismatch(target, didYouMean(trimmed, texts, mismatch(target).remedy));
}

function fromText(text: string, kind: ScalarKind): unknown {
  switch (kind) {
    case 'string':
      return text;
    case 'number':
      return parseNumber(text);
    case 'integer':
      return parseInteger(text);
    case 'bigint':
      return parseBigint(text);
    case 'boolean':
      return parseBoolean(text.trim());
    case 'date':
      return parseDate(text);
    case 'url':
      return HOST_AND_PORT.test(text.trim()) ? undefined : unlessRefused(() => new URL(text));
    case 'regexp':
      return parseRegExp(text);
    case 'locale':
      return unlessRefused(() => new Intl.Locale(text.trim().replace(/_#?| /g, '-')));
    case 'duration':
      return parseDuration(text);
    case 'data-size':
      return parseDataSize(text);
    case 'function':
      return undefined;
  }
}

function fromValue(value: unknown, kind: ScalarKind): unknown {
  switch (kind) {
    case 'string':
      return ['number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : undefined;
    case 'number':
    case 'duration':
      if (typeof value === 'bigint') return exactNumber(value);
      return typeof value === 'number' && !Number.isNaN(value) ? value : undefined;
    case 'integer':
    case 'data-size':
      if (typeof value !== 'bigint' && !Number.isInteger(value)) return undefined;
      if (!Number.isSafeInteger(Number(value))) throw mismatch(kind, USE_BIGINT);
      return Number(value);
    case 'bigint':
      // A number past the safe range may have been rounded already.
      return typeof value === 'bigint' || Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
    case 'boolean':
      return typeof value === 'boolean' ? value : undefined;
    case 'date':
      return types.isDate(value) ? value : undefined;
    case 'url':
      return hasTag(value, 'URL') ? value : undefined;
    case 'regexp':
      return types.isRegExp(value) ? value : undefined;
    case 'locale':
      return hasTag(value, 'Intl.Locale') ? value : undefined;
    case 'function':
      return typeof value === 'function' ? value : undefined;
  }
}

function parseBoolean(word: string): boolean | undefined {
  return TRUE.test(word) ? true : FALSE.test(word) ? false : undefined;
}

function parseRegExp(text: string): RegExp | undefined {
  const [, pattern, flags = ''] = REGEXP_LITERAL.exec(text.trim()) ?? [];
  const isLiteral = pattern !== undefined && new Set(flags).size === flags.length;
  return unlessRefused(() => (isLiteral ? new RegExp(pattern, flags) : new RegExp(text)));
}

/** The errors of these constructors quote their input, so they are dropped. */
function unlessRefused<Value>(construct: () => Value): Value | undefined {
  try {
    return construct();
  } catch {
    return undefined;
  }
}
