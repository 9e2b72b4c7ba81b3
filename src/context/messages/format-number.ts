import { currencyOf } from './currencies.js';
import { numberFormat } from './formats.js';
import { PatternError } from './pattern-error.js';
import { isOneOf, splitAt, textOf, unquote, type PatternCharacter } from './quoting.js';

export type Numeric = number | bigint;

const MAX_DIGITS = 20;
const ALL_PLACES = 100;
const DIGITS = /^([#,]*[0,]*)(?:\.(0*)(#*))?(?:E(0+))?$/;

/** How the digits of a number are written. */
interface Layout {
  readonly minInteger: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  /** 0 for no grouping. */
  readonly groupSize: number;
  /** 0 for no exponent. */
  readonly minExponent: number;
}

interface Subpattern {
  readonly prefix: readonly PatternCharacter[];
  readonly digits: string;
  readonly suffix: readonly PatternCharacter[];
}

/** Formats a number in a style: none, `integer`, `percent`, `currency`, or a pattern such as `#,##0.00`. */
export function numberFormatter(style: string): (value: Numeric, locale: Intl.Locale) => string {
  switch (style.trim().toLowerCase()) {
    case '':
      return (value, locale) => formatRounded(value, locale, { maximumFractionDigits: 3 });
    case 'integer':
      return (value, locale) => formatRounded(value, locale, { maximumFractionDigits: 0 });
    case 'percent':
      return (value, locale) => formatRounded(scale(value, 100), locale, { style: 'percent' });
    case 'currency':
      return (value, locale) =>
        formatRounded(value, locale, { style: 'currency', currency: currencyOf(locale) });
    default:
      return patternFormatter(style);
  }
}

/**
 * Java rounds the exact binary value half to even, where Intl would round the shortest decimal form: 0.165 is
 * a little more than that, and gives 0.17. So Intl is handed all the digits.
 */
function formatRounded(value: Numeric, locale: Intl.Locale, options: Intl.NumberFormatOptions): string {
  // A percentage comes in multiplied, since Java rounds after that, but Intl will multiply it again.
  const shift = options.style === 'percent' ? 2 : 0;
  const format = numberFormat(locale, { useGrouping: 'always', roundingMode: 'halfEven', ...options });
  if (typeof value === 'number' && !(Math.abs(value) < 1e21)) return format.format(value / 10 ** shift);
  const places = format.resolvedOptions().maximumFractionDigits ?? 0;
  const isRounded = typeof value === 'number' && Number(value.toFixed(places)) !== value;
  const digits = isRounded ? value.toFixed(ALL_PLACES) : value;
  return format.format((shift ? `${digits}e-${shift}` : `${digits}`) as `${number}`);
}

function patternFormatter(pattern: string): (value: Numeric, locale: Intl.Locale) => string {
  const [positive, negative, ...surplus] = splitAt(unquote(pattern), ';')
    .filter((characters, index) => index === 0 || characters.length > 0)
    .map(parseSubpattern);
  if (!positive || surplus.length > 0)
    throw new PatternError(`the number pattern '${pattern}' has too many parts`);
  const layout = parseLayout(positive.digits);
  const affixes = [...positive.prefix, ...positive.suffix];
  const factor = affixes.some(isOneOf('%')) ? 100 : affixes.some(isOneOf('‰')) ? 1000 : 1;
  const signed = negative ?? {
    ...positive,
    prefix: [{ character: '-', literal: false }, ...positive.prefix],
  };

  return (value, locale) => {
    if (Number.isNaN(value)) return numberFormat(locale, {}).format(NaN);
    const { prefix, suffix } = value < 0 ? signed : positive;
    const magnitude = scale(value < 0 ? -value : value, factor);
    return (
      formatAffix(prefix, locale) + formatDigits(magnitude, layout, locale) + formatAffix(suffix, locale)
    );
  };
}

function parseSubpattern(characters: readonly PatternCharacter[]): Subpattern {
  const isDigit = isOneOf('#0,.');
  const start = characters.findIndex(isDigit);
  if (start < 0) return { prefix: characters, digits: '#', suffix: [] };
  const digits = textOf(characters.slice(start, characters.findLastIndex(isDigit) + 1));
  return { prefix: characters.slice(0, start), digits, suffix: characters.slice(start + digits.length) };
}

function parseLayout(digits: string): Layout {
  const [, integer, zeros = '', optional = '', exponent = ''] = DIGITS.exec(digits) ?? [];
  if (integer === undefined || integer.endsWith(','))
    throw new PatternError(`'${digits}' is not a number pattern`);
  const required = integer.replace(/[#,]/g, '').length;
  // A pattern with a point but no zero still shows the digit next to the point.
  const impliedDigit = required === 0 && zeros === '' && digits.includes('.');
  return {
    minInteger: impliedDigit && integer !== '' ? 1 : required,
    minFraction: Math.min(impliedDigit && integer === '' ? optional.length && 1 : zeros.length, MAX_DIGITS),
    maxFraction: Math.min(zeros.length + optional.length, MAX_DIGITS),
    groupSize: integer.includes(',') ? integer.length - integer.lastIndexOf(',') - 1 : 0,
    minExponent: exponent.length,
  };
}

function formatDigits(magnitude: Numeric, layout: Layout, locale: Intl.Locale): string {
  if (magnitude === Infinity) return '∞';
  if (layout.minExponent > 0) return formatScientific(Number(magnitude), layout, locale);
  const text = formatRounded(magnitude, locale, {
    useGrouping: false,
    minimumIntegerDigits: Math.min(Math.max(layout.minInteger, 1), MAX_DIGITS),
    minimumFractionDigits: layout.minFraction,
    maximumFractionDigits: layout.maxFraction,
  });
  const [, integer = '', fraction = ''] = /^(\p{Nd}*)(.*)$/u.exec(text)!;
  if (layout.minInteger === 0 && fraction !== '' && integer === numberFormat(locale, {}).format(0))
    return fraction;
  if (layout.groupSize === 0) return text;
  const separator = symbol('group', locale, {});
  const digits = [...integer];
  const startsGroup = (index: number): boolean =>
    index > 0 && (digits.length - index) % layout.groupSize === 0;
  return digits.map((digit, index) => (startsGroup(index) ? separator + digit : digit)).join('') + fraction;
}

function formatScientific(magnitude: number, layout: Layout, locale: Intl.Locale): string {
  const integerDigits = Math.min(Math.max(layout.minInteger, 1), MAX_DIGITS);
  const [mantissa, power] = magnitude.toExponential(integerDigits - 1 + layout.maxFraction).split('e');
  const exponent = magnitude === 0 ? 0 : Number(power) - integerDigits + 1;
  const digits = formatDigits(
    Number(`${mantissa}e${integerDigits - 1}`),
    { ...layout, minExponent: 0 },
    locale,
  );
  return `${digits}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(layout.minExponent, '0')}`;
}

function formatAffix(affix: readonly PatternCharacter[], locale: Intl.Locale): string {
  const isCurrency = (index: number): boolean => index in affix && isOneOf('¤')(affix[index]!);
  const pieces = affix.map(({ character, literal }, index) => {
    if (!literal && character === '-') return symbol('minusSign', locale, {});
    if (!isCurrency(index)) return character;
    // Doubled, the sign stands for the currency's code.
    if (isCurrency(index + 1)) return '';
    const currency = currencyOf(locale);
    return isCurrency(index - 1) ? currency : symbol('currency', locale, { style: 'currency', currency });
  });
  return pieces.join('');
}

function symbol(
  type: Intl.NumberFormatPartTypes,
  locale: Intl.Locale,
  options: Intl.NumberFormatOptions,
): string {
  const parts = numberFormat(locale, options).formatToParts(-1_000_000);
  return parts.find((part) => part.type === type)?.value ?? '';
}

function scale(value: Numeric, factor: number): Numeric {
  return typeof value === 'bigint' ? value * BigInt(factor) : value * factor;
}
