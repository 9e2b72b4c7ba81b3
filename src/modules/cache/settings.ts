// Planning converts and checks the attributes of <cache:manager> by these types.
import type { Duration } from '../../conversion/quantities.js';

export interface Limits {
  readonly timeToLive?: Duration;
  readonly maxEntries?: number;
}

export interface CacheSettings extends Limits {
  readonly name: string;
}

export interface ManagerSettings extends Limits {
  readonly redis?: string;
  readonly keyPrefix?: string;
  readonly transactionAware?: boolean;
  readonly dynamic?: boolean;
  readonly caches?: CacheSettings[];
}

/** What is wrong with a limit, to follow the name of its owner. */
export function mistakeIn({
  timeToLive = 0,
  maxEntries = 1,
}: Limits): { message: string; remedy: string } | undefined {
  if (!Number.isSafeInteger(maxEntries) || maxEntries < 1)
    return { message: `has a max-entries of ${maxEntries}`, remedy: 'Give a whole number of 1 or more.' };
  if (timeToLive < 0 || !Number.isSafeInteger(Math.ceil(timeToLive)))
    return {
      message: 'has a time-to-live that is out of range',
      remedy: 'Give one such as 10m, or 0 for no limit.',
    };
  return undefined;
}
