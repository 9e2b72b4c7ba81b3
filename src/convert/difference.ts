import type { Position } from '../diagnostics/position.js';

export type Data = Readonly<Record<string, unknown>>;

/**
 * Compares plain data but for its positions. Gives the position in `expected` that is nearest to the first
 * difference. `normalise` sees each object of either side before it is compared.
 */
export function findDifference(
  expected: unknown,
  actual: unknown,
  around: Position,
  normalise: (data: Data) => Data = (data) => data,
): Position | undefined {
  if (!isObject(expected) || !isObject(actual)) {
    const own = isObject(expected) ? positionOf(expected) : undefined;
    return Object.is(expected, actual) ? undefined : (own ?? around);
  }
  const [left, right] = [expected, actual].map((side) =>
    side instanceof Map ? side : new Map(Object.entries(normalise(side as Data))),
  ) as [Map<unknown, unknown>, Map<unknown, unknown>];
  const position = positionOf(expected) ?? around;
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    if (key === 'position' && !(expected instanceof Map)) continue;
    const difference = findDifference(left.get(key), right.get(key), position, normalise);
    if (difference) return difference;
  }
  return undefined;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function positionOf(data: object): Position | undefined {
  return (data as { position?: Position }).position;
}
