import type { Limits } from './options.js';

export const DEFAULT_LIMITS: Required<Limits> = {
  timeout: 30_000,
  idleTimeout: 300_000,
  maxResponseSize: 10 * 1024 * 1024,
};

export function limitsOf(given: Limits, defaults: Required<Limits>): Required<Limits> {
  const limit = (name: keyof Limits): number => checkedLimit(name, given[name] ?? defaults[name]);
  return {
    timeout: limit('timeout'),
    idleTimeout: limit('idleTimeout'),
    maxResponseSize: limit('maxResponseSize'),
  };
}

export function checkedLimit(name: string, value: number): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new RangeError(`The ${name} of a client cannot be ${value}. Give a number, 0 or more.`);
}
