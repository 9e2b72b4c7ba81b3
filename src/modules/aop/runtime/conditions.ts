import { holdersOf } from './methods.js';
import type { Condition, TypeTest } from './weaving.js';

type Test<Value> = (value: Value) => boolean;

/** True or false for every call, or else a test of its arguments. */
export type Guard = boolean | Test<unknown[]>;

export interface Circumstances {
  readonly target: object;
  readonly method: string;
  readonly isAsync: boolean;
  readonly parts: readonly unknown[];
}

/** Decides now what the bean and the method decide, so that a call tests only its arguments. */
export function guardOf(condition: Condition, circumstances: Circumstances): Guard {
  const { target, method, isAsync, parts } = circumstances;
  if ('all' in condition || 'any' in condition) {
    const decisive = 'any' in condition;
    const guards = ('any' in condition ? condition.any : condition.all).map((each) =>
      guardOf(each, circumstances),
    );
    if (guards.includes(decisive)) return decisive;
    const tests = guards.filter((guard) => typeof guard === 'function');
    if (tests.length === 0) return !decisive;
    return (args) => (decisive ? tests.some((test) => test(args)) : tests.every((test) => test(args)));
  }
  if ('not' in condition) {
    const guard = guardOf(condition.not, circumstances);
    return typeof guard === 'boolean' ? !guard : (args) => !guard(args);
  }
  if ('method' in condition) return new RegExp(condition.method, 'u').test(method);
  if ('async' in condition) return isAsync;
  if ('target' in condition) return testOf(condition.target, parts)(target);
  if ('count' in condition) {
    const { count, orMore } = condition;
    return ({ length }) => (orMore ? length >= count : length === count);
  }
  const test = testOf(condition.is, parts);
  return (args) => test(args.at(condition.argument));
}

export function testOf(type: TypeTest, parts: readonly unknown[]): Test<unknown> {
  if ('primitive' in type) return (value) => typeof (value ?? undefined) === type.primitive;
  if ('class' in type) return (value) => value instanceof (parts[type.class] as typeof Object);
  if ('has' in type) return (value) => value != null && type.has.every((name) => name in Object(value));
  if ('named' in type) {
    const pattern = new RegExp(type.named, 'u');
    return (value) =>
      Object(value) === value &&
      holdersOf(value as object).some((holder) => pattern.test(holder.constructor?.name ?? ''));
  }
  if ('not' in type) {
    const test = testOf(type.not, parts);
    return (value) => !test(value);
  }
  const tests = ('any' in type ? type.any : type.all).map((each) => testOf(each, parts));
  return (value) => ('any' in type ? tests.some((test) => test(value)) : tests.every((test) => test(value)));
}
