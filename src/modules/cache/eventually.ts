// One flow serves both kinds of method: it stays synchronous until something gives a promise.
import { isPromise } from '../aop/runtime/methods.js';

export type Eventually<Value> = Value | Promise<Value>;

export function after<Value, Result>(
  value: Eventually<Value>,
  next: (value: Value) => Eventually<Result>,
): Eventually<Result> {
  return isPromise(value) ? (value as Promise<Value>).then(next) : next(value);
}

export function afterAll<Result>(
  values: readonly unknown[],
  next: () => Eventually<Result>,
): Eventually<Result> {
  return values.some(isPromise) ? Promise.all(values).then(next) : next();
}

/** `catch`, for what is thrown and what is rejected. */
export function attempt<Value>(
  work: () => Eventually<Value>,
  recover: (error: unknown) => Eventually<Value>,
): Eventually<Value> {
  try {
    const value = work();
    return isPromise(value) ? (value as Promise<Value>).catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
