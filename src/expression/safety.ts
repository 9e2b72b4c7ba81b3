import { Fault } from './fault.js';

/** Each of these leads from a value to its class or prototype, and from there to `Function`. */
const OFF_LIMITS: ReadonlySet<string> = new Set([
  'constructor',
  'prototype',
  '__proto__',
  '__defineGetter__',
  '__defineSetter__',
  '__lookupGetter__',
  '__lookupSetter__',
]);

const OFF_LIMITS_ON_FUNCTIONS: ReadonlySet<string> = new Set([
  'call',
  'apply',
  'bind',
  'caller',
  'arguments',
]);

export function isOffLimits(target: unknown, name: string): boolean {
  return OFF_LIMITS.has(name) || (typeof target === 'function' && OFF_LIMITS_ON_FUNCTIONS.has(name));
}

/** The name is safe to quote even if it was computed: it is one of ours. */
export function checkName(target: unknown, name: string): void {
  if (isOffLimits(target, name)) throw new Fault(`'${name}' is off limits to expressions`);
}

/**
 * Every value passes through here. No syntax leads to a global or a prototype, but user code can hand one
 * out by accident: a function in sloppy mode that returns `this` is enough.
 */
export function screen(value: unknown): unknown {
  if (typeof value !== 'object' && typeof value !== 'function') return value ?? null;
  if (value !== null && (isGlobal(value) || isPrototype(value))) {
    throw new Fault('a global or a prototype is off limits to expressions');
  }
  return value;
}

function isGlobal(value: object): boolean {
  if (typeof value !== 'function') return value === globalThis || value === process || value === Reflect;
  // The constructors of async functions and generators extend `Function`.
  return value === Function || value === Object || Object.getPrototypeOf(value) === Function;
}

function isPrototype(value: object): boolean {
  if (!Object.hasOwn(value, 'constructor')) return false;
  const owner: unknown = value.constructor;
  return typeof owner === 'function' && owner.prototype === value;
}
