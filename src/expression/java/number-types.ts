import { Fault } from '../fault.js';
import { toBigInt, toInteger, toNumber, toText } from '../values/coerce.js';
import { compare } from '../values/compare.js';
import { isIntegral, isNumeric, narrowInteger, type Numeric } from '../values/numbers.js';
import type { TypeDescription } from './java-type.js';
import { MIN_AND_MAX, withinBits } from './math-type.js';

const MAX_DIGITS = 1_000;

/** `Byte`, `Short`, `Integer` or `Long`. `parser` is the name of its method for text, such as `parseInt`. */
export function integerType(bits: number, parser: string): TypeDescription {
  const bound = 1n << BigInt(bits - 1);
  const convert = (value: unknown): Numeric => withinBits(toBigInt(value), bits);
  const parse = (text: unknown, radix: unknown = 10): Numeric =>
    withinBits(parseInteger(toText(text), toRadix(radix)), bits);
  const valueOf = (value: unknown): Numeric => (isNumeric(value) ? convert(value) : parse(value));
  const unsigned = (value: unknown, radix: number): string =>
    BigInt.asUintN(bits, toBigInt(value)).toString(radix);
  return {
    constants: {
      MIN_VALUE: narrowInteger(-bound),
      MAX_VALUE: narrowInteger(bound - 1n),
      SIZE: bits,
      BYTES: bits / 8,
    },
    statics: {
      ...MIN_AND_MAX,
      [`${parser}(text)`]: parse,
      [`${parser}(text, radix)`]: parse,
      'new(value)': valueOf,
      'valueOf(value)': valueOf,
      'valueOf(text, radix)': parse,
      'decode(text)': (text) => withinBits(decode(toText(text)), bits),
      'toString(value)': (value) => String(convert(value)),
      'toString(value, radix)': (value, radix) => convert(value).toString(toRadix(radix)),
      'toBinaryString(value)': (value) => unsigned(value, 2),
      'toOctalString(value)': (value) => unsigned(value, 8),
      'toHexString(value)': (value) => unsigned(value, 16),
      'bitCount(value)': (value) => unsigned(value, 2).replaceAll('0', '').length,
      'signum(value)': (value) => compare(convert(value), 0),
      'compare(a, b)': (a, b) => compare(convert(a), convert(b)),
      'sum(a, b)': (a, b) => narrowInteger(BigInt.asIntN(bits, toBigInt(a) + toBigInt(b))),
    },
    isInstance: (value) => isIntegral(value) && value >= -bound && value < bound,
    convert,
  };
}

/** `Float` or `Double`, which differ only in their constants: every value is a JavaScript number. */
export function floatingType(parser: string, smallest: number, largest: number): TypeDescription {
  return {
    constants: {
      MIN_VALUE: smallest,
      MAX_VALUE: largest,
      POSITIVE_INFINITY: Infinity,
      NEGATIVE_INFINITY: -Infinity,
      NaN: NaN,
    },
    statics: {
      ...MIN_AND_MAX,
      [`${parser}(text)`]: toNumber,
      'new(value)': toNumber,
      'valueOf(value)': toNumber,
      'toString(value)': (value) => String(toNumber(value)),
      'isNaN(value)': (value) => Number.isNaN(toNumber(value)),
      'isFinite(value)': (value) => Number.isFinite(toNumber(value)),
      'isInfinite(value)': (value) => Math.abs(toNumber(value)) === Infinity,
      'compare(a, b)': (a, b) => compare(toNumber(a), toNumber(b)),
      'sum(a, b)': (a, b) => toNumber(a) + toNumber(b),
    },
    isInstance: (value) => typeof value === 'number',
    convert: toNumber,
  };
}

function toRadix(value: unknown): number {
  const radix = toInteger(value);
  if (radix < 2 || radix > 36) throw new Fault('a radix must be from 2 to 36');
  return radix;
}

/** Unlike JavaScript's `parseInt`, it takes all of the text or none. */
function parseInteger(text: string, radix: number): bigint {
  const digits = Array.from(text.replace(/^[+-]/, ''), (digit) => Number.parseInt(digit, radix));
  if (digits.length === 0 || digits.length > MAX_DIGITS || digits.includes(NaN)) {
    throw new Fault('the string does not convert to an integer');
  }
  const magnitude = digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  return text.startsWith('-') ? -magnitude : magnitude;
}

function decode(text: string): bigint {
  const [, sign = '', prefix, digits = ''] = /^([+-]?)(0x|#|0(?=.))?(.*)$/is.exec(text)!;
  return parseInteger((sign || '+') + digits, prefix === undefined ? 10 : prefix === '0' ? 8 : 16);
}
