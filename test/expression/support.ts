import { SpelEvaluationError, SpelParseError } from '../../src/expression/errors.js';
import { parseExpression, type EvaluationOptions } from '../../src/expression/parse-expression.js';

export function valueOf(text: string, root?: unknown, options?: EvaluationOptions): unknown {
  return parseExpression(text).getValue(root, options);
}

/** The error of an expression that must fail, and fail on purpose. */
export function failureOf(
  text: string,
  root?: unknown,
  options?: EvaluationOptions,
): SpelParseError | SpelEvaluationError {
  try {
    valueOf(text, root, options);
  } catch (error) {
    if (error instanceof SpelParseError || error instanceof SpelEvaluationError) return error;
    throw error;
  }
  throw new Error(`${text} did not fail`);
}

/** A value as JSON would record it: a Map as an object, a Set as an array, -0 as 0. */
export function asJson(value: unknown): unknown {
  const replace = (_key: string, item: unknown): unknown =>
    item instanceof Map ? Object.fromEntries(item) : item instanceof Set ? [...item] : item;
  return JSON.parse(JSON.stringify(value, replace));
}
