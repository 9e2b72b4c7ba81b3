import { Fault } from '../fault.js';
import { toBigInt, toNumber, toNumeric } from '../values/coerce.js';
import { narrowInteger, type Numeric } from '../values/numbers.js';
import type { TypeDescription } from './java-type.js';
import type { StaticMethods } from './method-table.js';

const SAME_AS_IN_JAVA = ['sqrt', 'cbrt', 'exp', 'expm1', 'log', 'log10', 'log1p', 'floor', 'ceil'] as const;
const TRIGONOMETRY = ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const;

export const MIN_AND_MAX: StaticMethods = {
  'min(a, b)': (a, b) => pick(toNumeric(a), toNumeric(b), (left, right) => left <= right),
  'max(a, b)': (a, b) => pick(toNumeric(a), toNumeric(b), (left, right) => left >= right),
};

export function mathType(): TypeDescription {
  const functions = [...SAME_AS_IN_JAVA, ...TRIGONOMETRY].map(
    (name) => [`${name}(x)`, (x: unknown) => Math[name](toNumber(x))] as const,
  );
  return {
    constants: { PI: Math.PI, E: Math.E, TAU: 2 * Math.PI },
    statics: {
      ...Object.fromEntries(functions),
      ...MIN_AND_MAX,
      'abs(x)': (x) => (typeof x === 'bigint' ? (x < 0n ? -x : x) : Math.abs(toNumber(x))),
      'signum(x)': (x) => Math.sign(toNumber(x)),
      // Java's result is a long, which has neither NaN nor a negative zero.
      'round(x)': (x) => (typeof x === 'bigint' ? x : Math.round(toNumber(x)) || 0),
      'rint(x)': (x) => roundHalfEven(toNumber(x)),
      'pow(base, exponent)': (base, exponent) => toNumber(base) ** toNumber(exponent),
      'atan2(y, x)': (y, x) => Math.atan2(toNumber(y), toNumber(x)),
      'hypot(x, y)': (x, y) => Math.hypot(toNumber(x), toNumber(y)),
      'toRadians(degrees)': (degrees) => toNumber(degrees) * (Math.PI / 180),
      'toDegrees(radians)': (radians) => toNumber(radians) * (180 / Math.PI),
      'random()': () => Math.random(),
      'clamp(x, min, max)': (x, min, max) => Math.min(Math.max(toNumber(x), toNumber(min)), toNumber(max)),
      'floorDiv(a, b)': exactly((a, b) => (a - floorMod(a, b)) / b),
      'floorMod(a, b)': exactly(floorMod),
      'addExact(a, b)': exactly((a, b) => a + b),
      'subtractExact(a, b)': exactly((a, b) => a - b),
      'multiplyExact(a, b)': exactly((a, b) => a * b),
      'toIntExact(x)': (x) => withinBits(toBigInt(x), 32),
    },
  };
}

/** The integer, provided that a signed type of that many bits can hold it. */
export function withinBits(value: bigint, bits: number): Numeric {
  if (BigInt.asIntN(bits, value) !== value) throw new Fault(`the number does not fit in ${bits} bits`);
  return narrowInteger(value);
}

function exactly(operation: (a: bigint, b: bigint) => bigint): (a: unknown, b: unknown) => Numeric {
  return (a, b) => withinBits(operation(toBigInt(a), toBigInt(b)), 64);
}

function floorMod(dividend: bigint, divisor: bigint): bigint {
  if (divisor === 0n) throw new Fault('an integer is divided by zero');
  return ((dividend % divisor) + divisor) % divisor;
}

function pick(a: Numeric, b: Numeric, prefersFirst: (a: Numeric, b: Numeric) => boolean): Numeric {
  return Number.isNaN(a) || prefersFirst(a, b) ? a : b;
}

function roundHalfEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}
