import type { DataSize, Duration } from '../../../conversion/quantities.js';
import type { Limits } from './store.js';

/** The attributes of `<mvc:sessions>`. */
export interface SessionSettings {
  readonly secret?: string[];
  readonly timeout?: Duration;
  readonly redis?: string;
  readonly keyPrefix?: string;
  readonly maxSessions?: number;
  readonly maxSize?: DataSize;
  readonly cookieName?: string;
  readonly cookieDomain?: string;
  readonly sameSite?: 'lax' | 'strict' | 'none';
  readonly secure?: boolean;
}

export function limitsOf(settings: SessionSettings): Limits {
  const { timeout = 30 * 60_000, maxSize = 256 * 1024, maxSessions = 10_000 } = settings;
  if (!isAtLeast(1, Math.ceil(timeout)))
    throw settingsError('has a timeout that is not above zero', 'Give one such as 30m.');
  if (!isAtLeast(1024, maxSize)) throw settingsError('has a max-size below 1KB', 'Give one such as 256KB.');
  if (!isAtLeast(1, maxSessions))
    throw settingsError(`has max-sessions="${maxSessions}"`, 'Give a whole number of 1 or more.');
  return { timeout: Math.ceil(timeout), maxSize, maxSessions };
}

export function settingsError(fault: string, remedy: string): Error {
  return new Error(`<mvc:sessions> ${fault}. ${remedy}`);
}

function isAtLeast(least: number, value: number): boolean {
  return Number.isSafeInteger(value) && value >= least;
}
