import { Fault } from './fault.js';
import { JavaType } from './java/java-type.js';
import { matchesWhole } from './java/regex.js';
import { checkTextLength } from './limits.js';
import type { ArithmeticOperator, RelationalOperator, UnaryNode } from './node.js';
import { toBoolean, toText } from './values/coerce.js';
import { areEqual, compare } from './values/compare.js';
import { describeType, isCollection } from './values/kinds.js';
import { calculate, isNumeric } from './values/numbers.js';
import { repeatText, stringOf } from './values/text.js';

export function applyUnary(operator: UnaryNode['operator'], operand: unknown): unknown {
  if (operator === '!') return !toBoolean(operand);
  if (!isNumeric(operand)) throw new Fault(`'${operator}' does not apply to ${describeType(operand)}`);
  return operator === '+' || operand === 0 ? operand : -operand;
}

export function applyBinary(
  operator: ArithmeticOperator | RelationalOperator,
  left: unknown,
  right: unknown,
): unknown {
  switch (operator) {
    case '==':
      return areEqual(left, right);
    case '!=':
      return !areEqual(left, right);
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    case 'between':
      if (!Array.isArray(right) || right.length !== 2)
        throw new Fault("'between' needs a list of two bounds");
      return compare(left, right[0]) >= 0 && compare(left, right[1]) <= 0;
    case 'matches':
      if (left === null || typeof right !== 'string') throw mismatch(operator, left, right);
      return matchesWhole(toText(left), right);
    case 'instanceof':
      if (right instanceof JavaType) return right.isInstance(left);
      if (typeof right !== 'function' || !right.prototype)
        throw new Fault(`'instanceof' needs a class, not ${describeType(right)}`);
      return left instanceof right;
    default:
      return isNumeric(left) && isNumeric(right)
        ? calculate(operator, left, right)
        : applyToText(operator, left, right);
  }
}

function applyToText(operator: ArithmeticOperator, left: unknown, right: unknown): string {
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) {
    const joined = operandText(left) + operandText(right);
    checkTextLength(joined.length);
    return joined;
  }
  if (typeof left === 'string' && typeof right === 'number' && Number.isInteger(right)) {
    if (operator === '*') return repeatText(left, right);
    if (operator === '-' && left.length === 1) return String.fromCharCode(left.charCodeAt(0) - right);
  }
  throw mismatch(operator, left, right);
}

function operandText(operand: unknown): string {
  return isCollection(operand) ? toText(operand) : stringOf(operand);
}

function mismatch(operator: string, left: unknown, right: unknown): Fault {
  return new Fault(`'${operator}' does not apply to ${describeType(left)} and ${describeType(right)}`);
}
