import type { LRUCache } from 'lru-cache';
import type { Entry, Store } from './store.js';

/** Holds the values themselves, and drops the longest unused when it is full. */
export class MemoryStore implements Store {
  evictions = 0;
  readonly #entries: LRUCache<string, Entry>;

  constructor(Lru: typeof LRUCache, maxEntries: number, timeToLive: number) {
    this.#entries = new Lru({
      // With `max` it would allocate room for all entries at once.
      maxSize: maxEntries,
      sizeCalculation: () => 1,
      ttl: timeToLive,
      // Otherwise its clock stands still during synchronous work.
      ttlResolution: 0,
      dispose: (_entry, _key, reason) => {
        if (reason !== 'set') this.evictions++;
      },
    });
  }

  get(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  set(key: string, entry: Entry): void {
    this.#entries.set(key, entry);
  }

  delete(keys: readonly string[]): void {
    for (const key of keys) this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }
}
