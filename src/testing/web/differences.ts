import { inspect, types } from 'node:util';

/**
 * Says where a value first differs from what is expected, if it does. An object may have more properties than
 * are expected. A RegExp stands for the strings that match it, and a runner's `expect.any(…)` for what it accepts.
 */
export function differenceOf(actual: unknown, expected: unknown, place: string): string | undefined {
  if (isStructure(expected) && isStructure(actual) && haveSameForm(actual, expected)) {
    const [ours, theirs] = [asRecord(actual), asRecord(expected)];
    return Object.keys(theirs)
      .map((key) =>
        differenceOf(ours[key], theirs[key], place + (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)),
      )
      .find(Boolean);
  }
  if (isMatch(actual, expected)) return undefined;
  return `Expected ${place} to ${types.isRegExp(expected) ? 'match' : 'be'} ${shown(expected)}, but it is ${shown(actual)}.`;
}

export function shown(value: unknown): string {
  return inspect(value, { depth: 4, maxStringLength: 200, breakLength: 100 });
}

function isMatch(actual: unknown, expected: unknown): boolean {
  if (isMatcher(expected)) return expected.asymmetricMatch(actual);
  if (types.isRegExp(expected)) return typeof actual === 'string' && actual.search(expected) >= 0;
  if (types.isDate(expected)) return types.isDate(actual) && actual.getTime() === expected.getTime();
  return Object.is(actual, expected);
}

function isMatcher(value: unknown): value is { asymmetricMatch(actual: unknown): boolean } {
  return typeof (Object(value) as { asymmetricMatch?: unknown }).asymmetricMatch === 'function';
}

function isStructure(value: unknown): value is object {
  return (
    typeof value === 'object' &&
    value !== null &&
    !types.isRegExp(value) &&
    !types.isDate(value) &&
    !isMatcher(value)
  );
}

function haveSameForm(actual: object, expected: object): boolean {
  if (actual === expected) return false;
  if (!(Symbol.iterator in expected)) return !Array.isArray(actual);
  return Symbol.iterator in actual && itemsOf(actual).length === itemsOf(expected).length;
}

/** Maps and Sets are compared by what they hold. */
function asRecord(value: object): Record<string, unknown> {
  return (types.isMap(value) || types.isSet(value) ? itemsOf(value) : value) as Record<string, unknown>;
}

function itemsOf(value: object): unknown[] {
  return [...(value as Iterable<unknown>)];
}
