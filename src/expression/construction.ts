import type { Evaluation } from './evaluation.js';
import { Fault, runUserCode } from './fault.js';
import { JavaType } from './java/java-type.js';
import { checkElementCount, deeper } from './limits.js';
import { toInteger } from './values/coerce.js';
import { describeType } from './values/kinds.js';

export function construct(type: unknown, reference: string, args: readonly unknown[]): unknown {
  if (type instanceof JavaType) return type.construct(args);
  if (typeof type !== 'function') throw new Fault(`'${reference}' is ${describeType(type)}, not a class`);
  return runUserCode(`the constructor of '${reference}'`, () => Reflect.construct(type, args));
}

/** `new int[2][3]`, or `new int[] {1, 2}`. */
export function newArray(
  type: unknown,
  dimensions: readonly unknown[],
  items: readonly unknown[] | undefined,
  budget: Pick<Evaluation, 'spend'>,
): unknown[] {
  const lengths = dimensions.map(toInteger);
  const builtIn = type instanceof JavaType ? type : undefined;
  if (items) {
    if (lengths.some((length) => length !== items.length)) {
      throw new Fault("an array's length differs from the number of its elements");
    }
    return items.map((item) => (builtIn ? builtIn.convert(item) : item));
  }

  if (lengths.some((length) => length < 0)) throw new Fault("an array's length is negative");
  // An empty innermost dimension still leaves all the outer arrays to be made.
  const count = lengths.reduce((product, length) => product * Math.max(length, 1), 1);
  checkElementCount(count);
  budget.spend(count * lengths.length);
  const fill = (depth: number): unknown[] =>
    Array.from({ length: lengths[depth]! }, () =>
      depth + 1 < lengths.length ? fill(deeper(depth)) : (builtIn?.initialValue ?? null),
    );
  return fill(0);
}
