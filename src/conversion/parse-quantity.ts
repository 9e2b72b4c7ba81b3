import { mismatch } from './describe-target.js';
import { keepsDigits } from './parse-number.js';

/** Amounts are summed as whole billionths, since 1.1 * 1000 is not 1100 in floating point. */
const DECIMALS = 9;
const ONE = 10n ** BigInt(DECIMALS);
const MAX_LENGTH = 100;

const NANOSECONDS: Record<string, bigint> = {
  d: 86_400_000_000_000n,
  h: 3_600_000_000_000n,
  m: 60_000_000_000n,
  s: 1_000_000_000n,
  ms: 1_000_000n,
  us: 1000n,
  ns: 1n,
};
const AMOUNT = String.raw`\d+(?:\.\d{1,${DECIMALS}})?`;
const BARE_AMOUNT = new RegExp(`^${AMOUNT}$`);
const DURATION_TERM = new RegExp(String.raw`(${AMOUNT})\s*(ms|us|ns|[dhms])\s*`, 'gy');
const ISO_DURATION = /^p(?!$)([\d.]+d)?(?:t(?!$)([\d.]+h)?([\d.]+m)?([\d.]+s)?)?$/;
const DATA_SIZE = new RegExp(String.raw`^(${AMOUNT})\s*(?:([kmgt])i?b|b)?$`);

/** Milliseconds, from `500`, `10s`, `1h30m` or `PT1H30M`. */
export function parseDuration(text: string): number {
  const [sign, unsigned] = splitSign(text, 'duration');
  const terms = BARE_AMOUNT.test(unsigned)
    ? `${unsigned}ms`
    : (ISO_DURATION.exec(unsigned)?.slice(1).join('') ?? unsigned);
  if (terms === '' || terms.replace(DURATION_TERM, '') !== '') throw mismatch('duration');

  let total = 0n;
  for (const [, amount, unit] of terms.matchAll(DURATION_TERM))
    total += billionths(amount!) * NANOSECONDS[unit!]!;
  const decimal = `${sign * total}e-${DECIMALS + 6}`;
  const milliseconds = Number(decimal);
  if (Math.abs(milliseconds) > Number.MAX_SAFE_INTEGER || !keepsDigits(decimal, milliseconds))
    throw mismatch('duration', 'A number cannot hold that many milliseconds exactly. Write fewer digits.');
  return milliseconds;
}

/** Bytes, from `512`, `10KB` or `1.5GiB`. A kilobyte is 1024 bytes in both spellings. */
export function parseDataSize(text: string): number {
  const [sign, unsigned] = splitSign(text, 'data-size');
  const [, amount, prefix] = DATA_SIZE.exec(unsigned) ?? [];
  if (amount === undefined) throw mismatch('data-size');

  const total = sign * billionths(amount) * 1024n ** BigInt(prefix ? 'kmgt'.indexOf(prefix) + 1 : 0);
  if (total % ONE !== 0n) throw mismatch('data-size', 'It is no whole number of bytes. Use a smaller unit.');
  const bytes = Number(total / ONE);
  if (!Number.isSafeInteger(bytes)) throw mismatch('data-size', 'Write a size below 8192TB.');
  return bytes;
}

function splitSign(text: string, kind: 'duration' | 'data-size'): [sign: bigint, unsigned: string] {
  const trimmed = text.trim().toLowerCase();
  if (trimmed.length > MAX_LENGTH) throw mismatch(kind);
  return [trimmed.startsWith('-') ? -1n : 1n, trimmed.replace(/^[+-]/, '')];
}

function billionths(amount: string): bigint {
  const [whole, fraction = ''] = amount.split('.');
  return BigInt(whole + fraction.padEnd(DECIMALS, '0'));
}
