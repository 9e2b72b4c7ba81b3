import { mismatch } from './describe-target.js';

const WHOLE = /^([+-]?)(?:(\d+)|(?:0x|#)([\da-f]+))$/i;
const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const INFINITY = /^[+-]?Infinity$/;

export const USE_BIGINT = 'It is too long for a number to hold exactly. Declare a bigint or a string.';

/** Decimal or hexadecimal digits, with a fraction, an exponent or Java's `d` and `f` suffixes. */
export function parseNumber(text: string): number {
  const compact = withoutSpaces(text);
  if (INFINITY.test(compact)) return Number(compact);
  const whole = parseWhole(compact);
  if (whole !== undefined) return exactNumber(whole);

  const decimal = DECIMAL.exec(compact)?.[1];
  if (decimal === undefined) throw mismatch('number');
  const number = Number(decimal);
  if (!Number.isFinite(number))
    throw mismatch('number', 'It is too large for a number. If that is what you mean, write Infinity.');
  if (!keepsDigits(decimal, number))
    throw mismatch(
      'number',
      'A number cannot hold it without rounding. Write fewer digits, or use a string.',
    );
  return number;
}

export function parseInteger(text: string): number {
  const whole = parseWhole(withoutSpaces(text));
  if (whole === undefined) throw mismatch('integer');
  if (!Number.isSafeInteger(Number(whole))) throw mismatch('integer', USE_BIGINT);
  return Number(whole);
}

export function parseBigint(text: string): bigint {
  const whole = parseWhole(withoutSpaces(text).replace(/n$/, ''));
  if (whole === undefined) throw mismatch('bigint');
  return whole;
}

export function exactNumber(whole: bigint): number {
  const number = Number(whole);
  if (!Number.isFinite(number) || BigInt(number) !== whole) throw mismatch('number', USE_BIGINT);
  return number;
}

/**
 * Whether printing the number gives back the digits that were written. Few fractions are exact in binary,
 * so this is what "not rounded" can mean for them.
 */
export function keepsDigits(decimal: string, number: number): boolean {
  const written = significantDigits(decimal);
  if (written === significantDigits(String(number))) return true;
  return written.length <= 100 && written === significantDigits(number.toPrecision(written.length));
}

function significantDigits(decimal: string): string {
  const [mantissa] = decimal.toLowerCase().split('e');
  return /[1-9](?:\d*[1-9])?/.exec(mantissa!.replace('.', ''))?.[0] ?? '0';
}

function parseWhole(compact: string): bigint | undefined {
  const [, sign, decimal, hexadecimal] = WHOLE.exec(compact) ?? [];
  if (sign === undefined) return undefined;
  const magnitude = BigInt(decimal ?? `0x${hexadecimal}`);
  return sign === '-' ? -magnitude : magnitude;
}

/** Spring lets spaces group the digits, as in `1 000.5`. */
function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, '');
}
