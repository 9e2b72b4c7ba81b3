import { Fault } from '../fault.js';
import { checkTextLength } from '../limits.js';
import { describeType } from '../values/kinds.js';
import { isIntegral, isNumeric, type Numeric } from '../values/numbers.js';
import { stringOf } from '../values/text.js';

const SPECIFIER = /%(?:([1-9]\d*)\$)?([-#+ 0,(<]*)([1-9]\d*)?(?:\.(\d+))?(.?)/gs;

interface Specifier {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

/** A non-negative number as decimal digits, with the number of them that stand before the point. */
interface Decimal {
  readonly digits: string;
  readonly point: number;
}

/** Java's `String.format` in the root locale, without the date conversions. */
export function format(pattern: string, args: readonly unknown[]): string {
  let next = 0;
  let current = -1;
  let length = 0;
  return pattern.replace(SPECIFIER, (_, ...groups: (string | undefined)[]) => {
    const [position, flags = '', width = '0', precision, letter = ''] = groups;
    if (letter === 'n') return '\n';
    if (!/^[%sSbBcCdoxXfeEgG]$/.test(letter)) throw new Fault('a format has an unknown conversion');
    if (/[-0]/.test(flags) && width === '0') throw new Fault("a format has the flag '-' or '0' but no width");
    checkTextLength(Number(width) + Number(precision ?? 0));
    const conversion = letter.toLowerCase();
    const specifier = {
      flags,
      conversion,
      width: Number(width),
      precision: precision ? Number(precision) : undefined,
    };

    let text = '%';
    if (letter !== '%') {
      if (!flags.includes('<')) current = position ? Number(position) - 1 : next++;
      if (current < 0 || current >= args.length) throw new Fault('a format has too few arguments');
      text = convert(args[current] ?? null, specifier);
    }
    text = flags.includes('-') ? text.padEnd(specifier.width) : text.padStart(specifier.width);
    checkTextLength((length += text.length));
    return letter === conversion ? text : text.toUpperCase();
  });
}

function convert(value: unknown, specifier: Specifier): string {
  const { conversion, precision } = specifier;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (conversion === 's' || value === null) return stringOf(value).slice(0, precision);
  if (conversion === 'c') {
    if (typeof value === 'string' && value.length === 1) return value;
    if (isIntegral(value) && value >= 0 && value <= 0x10ffff) return String.fromCodePoint(Number(value));
  } else if ('dox'.includes(conversion)) {
    if (precision !== undefined) throw new Fault(`'%${conversion}' takes no precision`);
    if (isIntegral(value)) return formatInteger(BigInt(value), specifier);
  } else if (isNumeric(value)) {
    return formatFloating(value, specifier);
  }
  throw new Fault(
    `'%${conversion}' cannot format ${typeof value === 'number' ? 'this number' : describeType(value)}`,
  );
}

function formatInteger(value: bigint, specifier: Specifier): string {
  const { conversion, flags, width } = specifier;
  if (conversion === 'd') return signed(value < 0n, String(value).replace('-', ''), specifier);
  const bits = BigInt.asIntN(32, value) === value ? 32 : 64;
  const digits = (value < 0n ? BigInt.asUintN(bits, value) : value).toString(conversion === 'x' ? 16 : 8);
  const prefix = flags.includes('#') ? (conversion === 'x' ? '0x' : '0') : '';
  return prefix + digits.padStart(flags.includes('0') ? width - prefix.length : 0, '0');
}

function formatFloating(value: Numeric, specifier: Specifier): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  const { conversion, precision = 6 } = specifier;
  const decimal = decimalOf(value);
  const significant = Math.max(precision, 1);
  const { point } = round(decimal, significant);
  let text: string;
  if (conversion === 'f') text = plain(decimal, precision);
  else if (conversion === 'e') text = scientific(decimal, precision);
  else if (point > -4 && point <= significant) text = plain(decimal, significant - point);
  else text = scientific(decimal, significant - 1);
  return signed(value < 0, text, specifier);
}

/** Java rounds the shortest decimal form half up, so 1.005 gives 1.01 where `toFixed` gives 1.00. */
function decimalOf(value: Numeric): Decimal {
  if (typeof value === 'bigint') {
    const digits = String(value).replace('-', '');
    return { digits, point: digits.length };
  }
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  return { digits: mantissa!.replace('.', ''), point: Number(exponent) + 1 };
}

/** Keeps `count` digits, or one more when rounding carries. */
function round({ digits, point }: Decimal, count: number): Decimal {
  if (count < 0) return { digits: '', point };
  const kept = digits.slice(0, count).padEnd(count, '0');
  if ((digits[count] ?? '0') < '5') return { digits: kept, point };
  const raised = String(BigInt(kept) + 1n);
  return { digits: raised, point: point + raised.length - count };
}

function plain(decimal: Decimal, places: number): string {
  const digits = round(decimal, decimal.point + places).digits.padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function scientific(decimal: Decimal, places: number): string {
  const { digits, point } = round(decimal, places + 1);
  const fraction = places === 0 ? '' : `.${digits.slice(1, places + 1)}`;
  return `${digits[0]}${fraction}e${point > 0 ? '+' : '-'}${String(Math.abs(point - 1)).padStart(2, '0')}`;
}

function signed(negative: boolean, magnitude: string, { flags, width }: Specifier): string {
  const text = flags.includes(',')
    ? magnitude.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString('en-US'))
    : magnitude;
  const [before, after] = negative
    ? flags.includes('(')
      ? ['(', ')']
      : ['-', '']
    : [/[+ ]/.exec(flags)?.[0] ?? '', ''];
  return before + text.padStart(flags.includes('0') ? width - before.length - after.length : 0, '0') + after;
}
