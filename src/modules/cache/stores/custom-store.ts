import { isThenable } from '../../../conversion/values.js';
import { type Eventually, after, afterAll } from '../eventually.js';
import type { Cache } from '../roles.js';
import type { Entry, Store } from './store.js';

/** A cache that the application implements. */
export class CustomStore implements Store {
  readonly #cache: Cache;

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  get(key: string): Eventually<Entry | undefined> {
    return after(adopted(this.#cache.get(key)), (entry) => {
      if (entry === undefined || entry === null) return undefined;
      if (typeof entry === 'object' && 'value' in entry) return entry;
      throw new TypeError('get() must give { value } for a hit, and undefined for a miss');
    });
  }

  set(key: string, { value }: Entry): Eventually<void> {
    return adopted(this.#cache.put(key, value));
  }

  delete(keys: readonly string[]): Eventually<void> {
    return afterAll(
      keys.map((key) => adopted(this.#cache.evict(key))),
      () => {},
    );
  }

  clear(): Eventually<void> {
    return adopted(this.#cache.clear());
  }
}

/** Some clients have promises of their own. */
function adopted<Value>(answer: Eventually<Value>): Eventually<Value> {
  return isThenable(answer) ? (Promise.resolve(answer) as Promise<Value>) : answer;
}
