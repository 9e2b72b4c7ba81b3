import { types } from 'node:util';
import { errorOf } from '../../diagnostics/errors.js';
import type { Position } from '../../diagnostics/position.js';
import { BoundedCache } from './bounded-cache.js';
import { chooser } from './format-choice.js';
import { dateFormatter } from './format-date.js';
import { numberFormatter, type Numeric } from './format-number.js';
import { dateFormat } from './formats.js';
import { parseLocale, systemLocale } from './locales.js';
import { PatternError } from './pattern-error.js';

/** Where a pattern came from, for the error if it is wrong. */
export interface MessageOrigin {
  readonly code?: string | undefined;
  readonly position?: Position | undefined;
}

type Part = (args: readonly unknown[], locale: Intl.Locale) => string;
type ArgumentFormat = (value: unknown, locale: Intl.Locale, args: readonly unknown[]) => string;

const MAX_NESTING = 20;

const compiled = new BoundedCache<readonly Part[]>(2048);

/**
 * Fills in a pattern as `java.text.MessageFormat` does.
 *
 * ```ts
 * formatMessage('{0} has {1,choice,0#no seats|1#one seat|1<{1} seats}', ['Ada', 2500], 'de');
 * // 'Ada has 2.500 seats'
 * ```
 */
export function formatMessage(
  pattern: string,
  args: readonly unknown[],
  locale?: string | Intl.Locale,
  { code, position }: MessageOrigin = {},
): string {
  try {
    return render(pattern, args, parseLocale(locale) ?? systemLocale());
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw errorOf({
      code: 'invalid-message',
      message: `${code === undefined ? 'a message' : `message '${code}'`} cannot be formatted: ${error.message}`,
      remedy:
        "Write an argument as {0} or {0,number,integer}, a literal brace as '{' and an apostrophe as ''.",
      ...(position && { position }),
    });
  }
}

function render(pattern: string, args: readonly unknown[], locale: Intl.Locale): string {
  const parts = compiled.get(pattern, () => compile(pattern));
  return parts.map((part) => part(args, locale)).join('');
}

function compile(pattern: string): Part[] {
  const parts: Part[] = [];
  let text = '';
  let quoted = false;
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at]!;
    if (character === "'") {
      if (pattern[at + 1] === "'") text += pattern[++at];
      else quoted = !quoted;
    } else if (character === '{' && !quoted) {
      const end = closingBrace(pattern, at);
      parts.push(literal(text), argument(pattern.slice(at + 1, end)));
      text = '';
      at = end;
    } else {
      text += character;
    }
  }
  return [...parts, literal(text)];
}

function closingBrace(pattern: string, open: number): number {
  let depth = 0;
  let quoted = false;
  for (let at = open; at < pattern.length; at++) {
    if (pattern[at] === "'") quoted = !quoted;
    else if (quoted) continue;
    else if (pattern[at] === '}' && --depth === 0) return at;
    else if (pattern[at] === '{' && ++depth > MAX_NESTING) {
      throw new PatternError(`braces are nested more than ${MAX_NESTING} deep`);
    }
  }
  throw new PatternError("a '{' has no closing '}'");
}

function literal(text: string): Part {
  return () => text;
}

function argument(element: string): Part {
  const [number = '', type = '', ...style] = element.split(',');
  if (!/^\+?\d+$/.test(number)) throw new PatternError(`'${number}' is not the number of an argument`);
  const index = Number(number);
  const format = argumentFormat(index, type.trim().toLowerCase(), style.join(','));
  return (args, locale) => {
    if (index >= args.length) return `{${index}}`;
    return args[index] == null ? 'null' : format(args[index], locale, args);
  };
}

function argumentFormat(index: number, type: string, style: string): ArgumentFormat {
  switch (type) {
    case '':
      return formatByType;
    case 'number': {
      const format = numberFormatter(style);
      return (value, locale) => format(asNumber(value, index), locale);
    }
    case 'date':
    case 'time': {
      const format = dateFormatter(type, style);
      return (value, locale) => format(asDate(value, index), locale);
    }
    case 'choice': {
      const choose = chooser(style);
      return (value, locale, args) => {
        const text = choose(asNumber(value, index));
        return text.includes('{') ? render(text, args, locale) : text;
      };
    }
    default:
      throw new PatternError(`'${type}' is not 'number', 'date', 'time' or 'choice'`);
  }
}

function formatByType(value: unknown, locale: Intl.Locale): string {
  if (typeof value === 'number' || typeof value === 'bigint') return numberFormatter('')(value, locale);
  if (isValidDate(value)) return dateFormat(locale, { dateStyle: 'short', timeStyle: 'short' }).format(value);
  // An object without a prototype, such as a parsed query string, has no toString.
  const isBare = typeof value === 'object' && value !== null && !('toString' in value);
  return String(isBare ? {} : value);
}

function asNumber(value: unknown, index: number): Numeric {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  throw new PatternError(`argument ${index} is not a number`);
}

function asDate(value: unknown, index: number): Date {
  const date = typeof value === 'number' ? new Date(value) : value;
  if (isValidDate(date)) return date;
  throw new PatternError(`argument ${index} is not a date`);
}

function isValidDate(value: unknown): value is Date {
  return types.isDate(value) && !Number.isNaN(value.getTime());
}
