import { numberFormatter } from '../../../context/messages/format-number.js';
import { dateFormat, numberFormat } from '../../../context/messages/formats.js';
import { isDay } from './value-text.js';

export type DateValue = Date | string | number | null | undefined;
export type DateStyle = 'short' | 'medium' | 'long' | 'full' | Intl.DateTimeFormatOptions;
export type NumberValue = number | bigint | string | null | undefined;
/** `integer`, `percent`, `currency`, a pattern such as `#,##0.00`, or Intl's options. */
export type NumberStyle = string | Intl.NumberFormatOptions;

const TIME_OPTIONS = ['timeStyle', 'hour', 'minute', 'second', 'dayPeriod', 'timeZoneName'] as const;

export function formatDate(value: DateValue, style: DateStyle, locale: Intl.Locale): string {
  if (value === null || value === undefined || value === '') return '';
  const date = new Date(value);
  if (Number.isNaN(date.getTime()))
    throw new Error(
      'formatDate was given something that is not a date. Pass a Date, or text such as 2030-01-31.',
    );
  const options = typeof style === 'string' ? { dateStyle: style } : style;
  // West of Greenwich, a birthday would otherwise be shown a day early.
  const isPlainDay = isDay(date) && TIME_OPTIONS.every((name) => options[name] === undefined);
  return dateFormat(locale, isPlainDay ? { timeZone: 'UTC', ...options } : options).format(date);
}

export function formatNumber(value: NumberValue, style: NumberStyle, locale: Intl.Locale): string {
  if (value === null || value === undefined || value === '') return '';
  if (Number.isNaN(Number(value)))
    throw new Error(
      'formatNumber was given something that is not a number. Pass one, or text such as 12.50.',
    );
  // Databases give decimals as text, and Intl formats text without losing digits.
  if (typeof style === 'object') return numberFormat(locale, style).format(value as number);
  return numberFormatter(style)(typeof value === 'string' ? numericOf(value) : value, locale);
}

function numericOf(text: string): number | bigint {
  return /^-?\d+$/.test(text) ? BigInt(text) : Number(text);
}
