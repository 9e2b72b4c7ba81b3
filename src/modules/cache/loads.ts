import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from '../aop/runtime/methods.js';
import type { Eventually } from './eventually.js';
import type { Entry } from './stores/store.js';

const running = new AsyncLocalStorage<Load>();

/** One run of a method after a miss. Other calls may wait for it, unless it is waiting for them. */
export class Load {
  /** Cleared for a result that may not be cached, and so is for its own caller alone. */
  isShared = true;
  #promise: Promise<Entry> | undefined;
  readonly #awaited = new Set<Load>();

  run(work: () => Eventually<Entry>): Eventually<Entry> {
    const outer = running.getStore();
    const outcome = running.run(this, work);
    if (!isPromise(outcome)) return outcome;
    this.#promise = outcome as Promise<Entry>;
    return this.#awaitedBy(outer);
  }

  /** Undefined where waiting would never end. The promise gives undefined if the result is not shared. */
  join(): Promise<Entry | undefined> | undefined {
    const current = running.getStore();
    if (!this.#promise || (current && this.#needs(current))) return undefined;
    return this.#awaitedBy(current).then((entry) => (this.isShared ? entry : undefined));
  }

  #awaitedBy(other: Load | undefined): Promise<Entry> {
    if (!other) return this.#promise!;
    other.#awaited.add(this);
    return this.#promise!.finally(() => other.#awaited.delete(this));
  }

  #needs(other: Load): boolean {
    const needed = new Set<Load>([this]);
    for (const load of needed) for (const next of load.#awaited) needed.add(next);
    return needed.has(other);
  }
}
