import type { Signature } from '../aop/runtime/join-point.js';

/**
 * Values by key. A cache in memory answers at once, and one on a server with promises.
 *
 * ```ts
 * const pets = cacheManager.getCache('pets')!;
 * await pets.put(7, rex);
 * (await pets.get(7))?.value; // rex
 * ```
 *
 * Advice gives a cache of your own each key as a string.
 */
export interface Cache {
  /** Undefined for a miss. The value itself may be null or undefined. */
  get(
    key: unknown,
  ): { readonly value: unknown } | undefined | Promise<{ readonly value: unknown } | undefined>;
  put(key: unknown, value: unknown): void | Promise<void>;
  evict(key: unknown): void | Promise<void>;
  clear(): void | Promise<void>;
}

export interface CacheManager {
  /** Undefined if there is no such cache. */
  getCache(name: string): Cache | undefined;
  getCacheNames(): string[];
}

/** What one process has done with one cache since it started. */
export interface CacheStatistics {
  readonly hits: number;
  readonly misses: number;
  readonly puts: number;
  /** Entries that were evicted or cleared, and in memory those that were pushed out or found expired. */
  readonly evictions: number;
}

/** Makes the key of a call, which may be any data. */
export interface KeyGenerator {
  generate(target: unknown, method: Signature, args: unknown[]): unknown;
}
