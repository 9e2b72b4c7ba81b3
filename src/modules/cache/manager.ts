import type { LRUCache } from 'lru-cache';
import type { RunningContext } from '../../context/running-context.js';
import { loadPeer } from '../../resources/peers.js';
import { RedisConnection } from '../redis/connection.js';
import { reporterFor } from './failures.js';
import { ManagedCache } from './managed-cache.js';
import type { Cache, CacheManager, CacheStatistics } from './roles.js';
import { type Limits, type ManagerSettings, mistakeIn } from './settings.js';
import { MemoryStore } from './stores/memory-store.js';
import { RedisStore } from './stores/redis-store.js';

const DEFAULT_MAX_ENTRIES = 10_000;
const DEFAULT_PREFIX = 'beanwire:cache:';

/**
 * `<cache:manager>`: caches in memory, or in Redis.
 *
 * ```ts
 * await cacheManager.getCache('pets')?.evict(7);
 * cacheManager.getStatistics(); // { pets: { hits: 12, misses: 1, puts: 1, evictions: 1 } }
 * ```
 */
export class DefaultCacheManager implements CacheManager {
  readonly #settings: ManagerSettings;
  readonly #caches = new Map<string, ManagedCache>();
  readonly #redis: RedisConnection | undefined;
  #Lru: typeof LRUCache | undefined;
  #context: RunningContext | undefined;

  constructor(settings: ManagerSettings = {}) {
    for (const limits of [settings, ...(settings.caches ?? [])]) {
      const mistake = mistakeIn(limits);
      if (mistake) throw new RangeError(`A cache ${mistake.message}. ${mistake.remedy}`);
    }
    this.#settings = settings;
    this.#redis = settings.redis ? new RedisConnection(settings.redis, 'Caching in Redis') : undefined;
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  async afterPropertiesSet(): Promise<void> {
    if (this.#redis) await this.#redis.open();
    else
      this.#Lru = (await loadPeer<{ LRUCache: typeof LRUCache }>('lru-cache', 'Caching in memory')).LRUCache;
    for (const cache of this.#settings.caches ?? []) this.#create(cache.name, cache);
  }

  getCache(name: string): Cache | undefined {
    const { caches = [], dynamic = caches.length === 0 } = this.#settings;
    return this.#caches.get(name) ?? (dynamic ? this.#create(name, {}) : undefined);
  }

  getCacheNames(): string[] {
    return [...this.#caches.keys()];
  }

  /** By the name of each cache. */
  getStatistics(): Record<string, CacheStatistics> {
    return Object.fromEntries(Array.from(this.#caches, ([name, cache]) => [name, cache.statistics]));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const cache of this.#caches.values()) await cache.close();
    await this.#redis?.close();
  }

  #create(name: string, limits: Limits): ManagedCache {
    const { keyPrefix = DEFAULT_PREFIX, transactionAware = false, ...usual } = this.#settings;
    const timeToLive = Math.ceil(limits.timeToLive ?? usual.timeToLive ?? 0);
    const maxEntries = limits.maxEntries ?? usual.maxEntries ?? DEFAULT_MAX_ENTRIES;
    if (!this.#redis && !this.#Lru)
      throw new Error('The cache manager is not ready. Await afterPropertiesSet().');
    const store = this.#redis
      ? new RedisStore(this.#redis, keyPrefix, name, timeToLive)
      : new MemoryStore(this.#Lru!, maxEntries, timeToLive);
    const cache = new ManagedCache(
      name,
      store,
      transactionAware,
      reporterFor(() => this.#context),
    );
    this.#caches.set(name, cache);
    return cache;
  }
}
