import { Fault } from './fault.js';

export const MAX_EXPRESSION_LENGTH = 10_000;
export const MAX_NESTING = 100;
export const MAX_PATTERN_LENGTH = 1_000;
export const MAX_TEXT_LENGTH = 100_000;
export const MAX_ELEMENTS = 262_144;
export const MAX_BIGINT_BITS = 65_536;
export const MAX_STEPS = 10_000_000;

export const LIMIT_EXCEEDED = {
  limitExceeded: true,
  remedy: 'Move this work into a method, and call that from the expression.',
} as const;

export function checkTextLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) {
    throw new Fault(`the text would be longer than ${MAX_TEXT_LENGTH} characters`, LIMIT_EXCEEDED);
  }
}

export function checkElementCount(count: number): void {
  if (count > MAX_ELEMENTS)
    throw new Fault(`there would be more than ${MAX_ELEMENTS} elements`, LIMIT_EXCEEDED);
}

export function checkBits(bits: number): void {
  if (bits > MAX_BIGINT_BITS) {
    throw new Fault(`the number would have more than ${MAX_BIGINT_BITS} bits`, LIMIT_EXCEEDED);
  }
}

/** The depth one level further into a value. A collection that contains itself ends here. */
export function deeper(depth: number): number {
  if (depth >= MAX_NESTING)
    throw new Fault(`a value is nested more than ${MAX_NESTING} deep`, LIMIT_EXCEEDED);
  return depth + 1;
}

/** Joins texts as they are made, so that it can stop before memory runs out. */
export function joinWithinLimit<Item>(
  items: Iterable<Item>,
  separator: string,
  textOf: (item: Item) => string,
): string {
  let joined: string | undefined;
  for (const item of items) {
    joined = joined === undefined ? textOf(item) : joined + separator + textOf(item);
    checkTextLength(joined.length);
  }
  return joined ?? '';
}
