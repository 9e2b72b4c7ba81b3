import { types } from 'node:util';

/**
 * Work that is synchronous until it meets a promise, so that the life cycle is written once for both.
 * A task yields a promise to await it, or another task to run it on a stack of our own: unlike `yield*`,
 * that lets a chain of beans be as long as memory allows.
 */
export type Task<Result = unknown> = Generator<Task | Promise<unknown>, Result, unknown>;

/** A result in a box, since a promise would take a bean with a `then` method for another promise. */
export interface Settled<Result> {
  readonly value: Result;
}

export type Outcome<Result> = Settled<Result> | Promise<Settled<Result>>;

export const isPromise = types.isPromise;

/** Runs a task as far as it goes without waiting, and gives a promise only if it must wait. */
export function drive<Result>(task: Task<Result>): Outcome<Result> {
  const stack: Task[] = [task];
  const first = advance(stack, undefined, false);
  return (isPromise(first) ? finish(stack, first) : first) as Outcome<Result>;
}

async function finish(stack: Task[], awaited: Promise<unknown>): Promise<Settled<unknown>> {
  let step: Settled<unknown> | Promise<unknown> = awaited;
  while (isPromise(step)) {
    let value: unknown;
    let failed = false;
    try {
      value = await step;
    } catch (error) {
      value = error;
      failed = true;
    }
    step = advance(stack, value, failed);
  }
  return step;
}

function advance(stack: Task[], input: unknown, inputFailed: boolean): Settled<unknown> | Promise<unknown> {
  let value = input;
  let failed = inputFailed;
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    try {
      const step: IteratorResult<Task | Promise<unknown>> = failed ? task.throw(value) : task.next(value);
      failed = false;
      value = step.value;
      if (step.done) stack.pop();
      else if (isPromise(step.value)) return step.value;
      else stack.push(step.value);
    } catch (error) {
      stack.pop();
      value = error;
      failed = true;
    }
  }
  if (failed) throw value;
  return { value };
}

/** The promise of a task's result, even when that is a bean with a `then` method. */
export function promiseOf<Result>(task: Task<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const deliver = ({ value }: Settled<Result>): void => withoutThen(value, () => resolve(value));
    const outcome = drive(task);
    if (isPromise(outcome)) outcome.then(deliver, reject);
    else deliver(outcome);
  });
}

/** A promise looks for `then` only at the moment that it is resolved. */
function withoutThen(value: unknown, action: () => void): void {
  if (Object(value) !== value || typeof (value as { then?: unknown }).then !== 'function') return action();
  const own = Reflect.getOwnPropertyDescriptor(value as object, 'then');
  Reflect.defineProperty(value as object, 'then', { value: undefined, configurable: true });
  action();
  if (own) Reflect.defineProperty(value as object, 'then', own);
  else Reflect.deleteProperty(value as object, 'then');
}

/** Awaits what user code returned, if it is a real promise. */
export function* settle(result: unknown): Task {
  return isPromise(result) ? yield result : result;
}
