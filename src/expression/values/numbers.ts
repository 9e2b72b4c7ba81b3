import { Fault } from '../fault.js';
import { checkBits } from '../limits.js';
import type { ArithmeticOperator } from '../node.js';

export type Numeric = number | bigint;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isIntegral(value: unknown): value is Numeric {
  return typeof value === 'bigint' || Number.isInteger(value);
}

/** A number if that keeps every digit, else the bigint. */
export function narrowInteger(value: bigint): Numeric {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function calculate(operator: ArithmeticOperator, left: Numeric, right: Numeric): Numeric {
  const exact =
    (typeof left === 'bigint' || typeof right === 'bigint') && isIntegral(left) && isIntegral(right);
  return exact && !(operator === '^' && right < 0)
    ? calculateExactly(operator, BigInt(left), BigInt(right))
    : calculateFloating(operator, withoutRounding(left), withoutRounding(right));
}

function calculateFloating(operator: ArithmeticOperator, left: number, right: number): number {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return left / right;
    case '%':
      return left % right;
    case '^':
      return left ** right;
  }
}

function calculateExactly(operator: ArithmeticOperator, left: bigint, right: bigint): bigint {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      checkBits(bitsOf(left) + bitsOf(right));
      return left * right;
    case '/':
    case '%':
      if (right === 0n) throw new Fault('a bigint is divided by zero');
      return operator === '/' ? left / right : left % right;
    case '^':
      checkBits(bitsOf(left) * Number(right));
      return left ** right;
  }
}

function bitsOf(value: bigint): number {
  return value.toString(2).length;
}

function withoutRounding(value: Numeric): number {
  const narrow = typeof value === 'bigint' ? narrowInteger(value) : value;
  if (typeof narrow === 'number') return narrow;
  throw new Fault('a bigint would lose digits in a calculation with fractions', {
    remedy: 'Call doubleValue() on it to accept that.',
  });
}
