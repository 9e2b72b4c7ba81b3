import { types } from 'node:util';
import type { Method, Step } from './join-point.js';

/** An object and its prototypes, without the last: `Object.prototype`, of whichever realm. */
export function holdersOf(object: object): object[] {
  const holders = [object];
  for (let next = Object.getPrototypeOf(object); next; next = Object.getPrototypeOf(next)) {
    if (Object.getPrototypeOf(next) !== null || !Object.hasOwn(next, 'isPrototypeOf')) holders.push(next);
  }
  return holders;
}

/** Reads descriptors, so that no getter runs. */
export function findMethod(object: object, name: string | symbol): Method | undefined {
  for (const holder of holdersOf(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return typeof descriptor.value === 'function' ? (descriptor.value as Method) : undefined;
  }
  return undefined;
}

export function methodNamesOf(object: object): string[] {
  const names = new Set(holdersOf(object).flatMap((holder) => Object.getOwnPropertyNames(holder)));
  return [...names].filter((name) => name !== 'constructor' && findMethod(object, name));
}

export function classNameOf(object: object): string {
  return (Object.getPrototypeOf(object) as object | null)?.constructor?.name ?? 'Object';
}

/** An async generator gives its iterator at once, and so is no async method. */
export function isAsyncMethod(method: Method): boolean {
  return types.isAsyncFunction(method) && !types.isGeneratorFunction(method);
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && types.isPromise(value);
}

/** A method that runs a step, and looks like the original: as async, with its name, length and members. */
export function standIn(original: Method, step: Step, isAsync = isAsyncMethod(original)): Method {
  const method: Method = isAsync
    ? async function (...args) {
        return await step(this, args);
      }
    : function (...args) {
        return step(this, args);
      };
  Object.defineProperties(method, { name: { value: original.name }, length: { value: original.length } });
  return Object.keys(original).length > 0 ? Object.setPrototypeOf(method, original) : method;
}

/** The last step of a call. Spelling out the usual counts lets the compiler do without the array. */
export function stepOf(method: Method): Step {
  return (receiver, args) => {
    const { length } = args;
    if (length === 0) return method.call(receiver);
    if (length === 1) return method.call(receiver, args[0]);
    if (length === 2) return method.call(receiver, args[0], args[1]);
    if (length === 3) return method.call(receiver, args[0], args[1], args[2]);
    return method.apply(receiver, args);
  };
}
