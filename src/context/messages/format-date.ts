import { dateFormat } from './formats.js';
import { PatternError } from './pattern-error.js';
import { unquote } from './quoting.js';

type Formatter = (date: Date, locale: Intl.Locale) => string;
/** `count` is how many times the field's letter is repeated. */
type Field = (date: Date, count: number, locale: Intl.Locale) => string;

const STYLES = ['short', 'medium', 'long', 'full'] as const;
const MILLIS_PER_DAY = 86_400_000;

const FIELDS: Readonly<Record<string, Field>> = {
  G: (date, _count, locale) => name('era', date, locale, { era: 'short' }),
  y: (date, count) => pad(count === 2 ? date.getFullYear() % 100 : date.getFullYear(), count),
  M: (date, count, locale) => month(date, count, locale, { day: 'numeric' }),
  L: (date, count, locale) => month(date, count, locale, {}),
  D: numeric(dayOfYear),
  d: numeric((date) => date.getDate()),
  E: (date, count, locale) =>
    name('weekday', date, locale, { weekday: width(count), day: 'numeric', month: 'long' }),
  u: numeric((date) => date.getDay() || 7),
  a: (date, _count, locale) => name('dayPeriod', date, locale, { hour: 'numeric', hourCycle: 'h12' }),
  H: numeric((date) => date.getHours()),
  k: numeric((date) => date.getHours() || 24),
  K: numeric((date) => date.getHours() % 12),
  h: numeric((date) => date.getHours() % 12 || 12),
  m: numeric((date) => date.getMinutes()),
  s: numeric((date) => date.getSeconds()),
  S: numeric((date) => date.getMilliseconds()),
  z: (date, count, locale) => name('timeZoneName', date, locale, { timeZoneName: width(count) }),
  Z: (date) => offset(date).join(''),
  X: (date, count) => {
    if (date.getTimezoneOffset() === 0) return 'Z';
    return count === 1 ? offset(date)[0] : offset(date).join(count === 2 ? '' : ':');
  },
};

/** Formats a date, in the local time zone, in a named style or by a pattern such as `yyyy-MM-dd`. */
export function dateFormatter(type: 'date' | 'time', style: string): Formatter {
  const named = STYLES.find((candidate) => candidate === (style.trim().toLowerCase() || 'medium'));
  if (named) return (date, locale) => dateFormat(locale, { [`${type}Style`]: named }).format(date);
  const pieces = parsePattern(style);
  return (date, locale) => pieces.map((piece) => piece(date, locale)).join('');
}

function parsePattern(pattern: string): Formatter[] {
  const runs: { character: string; isField: boolean; count: number }[] = [];
  for (const { character, literal } of unquote(pattern)) {
    const isField = !literal && /[a-z]/i.test(character);
    const last = runs.at(-1);
    if (isField && last?.isField && last.character === character) last.count++;
    else runs.push({ character, isField, count: 1 });
  }
  return runs.map(({ character, isField, count }): Formatter => {
    if (!isField) return () => character;
    const field = FIELDS[character];
    if (!field) throw new PatternError(`the letter '${character}' is not supported in a date pattern`);
    return (date, locale) => field(date, count, locale);
  });
}

function numeric(valueOf: (date: Date) => number): Field {
  return (date, count) => pad(valueOf(date), count);
}

function pad(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}

function width(count: number): 'short' | 'long' {
  return count < 4 ? 'short' : 'long';
}

/** Many languages decline a month's name when it stands next to a day. */
function month(date: Date, count: number, locale: Intl.Locale, beside: Intl.DateTimeFormatOptions): string {
  if (count < 3) return pad(date.getMonth() + 1, count);
  const text = name('month', date, locale, { ...beside, month: width(count) });
  // Where a date has the month as a number, as in Japanese, the name is the month on its own.
  return /^\d+$/.test(text)
    ? dateFormat(locale, { calendar: 'gregory', month: width(count) }).format(date)
    : text;
}

function name(
  type: Intl.DateTimeFormatPartTypes,
  date: Date,
  locale: Intl.Locale,
  options: Intl.DateTimeFormatOptions,
): string {
  const parts = dateFormat(locale, { calendar: 'gregory', ...options }).formatToParts(date);
  return parts.find((part) => part.type === type)?.value ?? '';
}

function dayOfYear(date: Date): number {
  const year = date.getFullYear();
  return (Date.UTC(year, date.getMonth(), date.getDate()) - Date.UTC(year, 0, 0)) / MILLIS_PER_DAY;
}

function offset(date: Date): [signedHours: string, minutes: string] {
  const minutes = Math.abs(date.getTimezoneOffset());
  return [
    (date.getTimezoneOffset() > 0 ? '-' : '+') + pad(Math.floor(minutes / 60), 2),
    pad(minutes % 60, 2),
  ];
}
