import { randomUUID } from 'node:crypto';
import type { Duration } from '../../../conversion/quantities.js';
import type { DataSource } from '../../jdbc/data-source.js';
import { InvalidTaskError } from '../errors.js';
import { CLOCK_CORRECTION, type Firing } from '../firings.js';
import { type GuardedRun, checkLease, holding } from './lease.js';
import { PostgresLockStore } from './postgres-store.js';
import { RedisLockStore } from './redis-store.js';
import type { LockStore } from './store.js';

/** It has either `redis` or `dataSource`. */
export interface LockSettings {
  /** The URL of a Redis server. */
  readonly redis?: string;
  readonly dataSource?: DataSource;
  /** Tells the applications apart that share a server; `beanwire:task:` by default. */
  readonly keyPrefix?: string;
  /** How long the lock outlives a process that dies during a run; 30 s by default. */
  readonly lease?: Duration;
}

/** The bean of `<task:lock>`, by which just one of many processes takes each firing of a task. */
export class TaskLock {
  readonly #store: LockStore;
  readonly #prefix: string;
  readonly #lease: number;
  #opening: Promise<void> | undefined;

  constructor({ redis, dataSource, keyPrefix = 'beanwire:task:', lease = 30_000 }: LockSettings) {
    if ((redis === undefined) === (dataSource === undefined))
      throw new InvalidTaskError(
        'a task lock needs one place to be kept',
        'Give either redis or dataSource.',
      );
    checkLease(lease);
    this.#store = dataSource ? new PostgresLockStore(dataSource) : new RedisLockStore(redis!);
    this.#prefix = keyPrefix;
    this.#lease = lease;
  }

  /** Connects, which otherwise waits for the first firing. */
  open(): Promise<void> {
    return (this.#opening ??= this.#store.open().catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    }));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#store.close();
  }

  /** @internal Does a run, unless another process has had this firing or is still busy with an earlier one. */
  async guard(name: string, { trigger, threshold, time }: Firing, run: GuardedRun): Promise<void> {
    const claim = { task: this.#prefix + name, trigger, holder: randomUUID(), lease: this.#lease };
    let askedAt: number;
    try {
      await this.open();
      askedAt = performance.now();
      const now = Date.now();
      if (!(await this.#store.acquire(claim, time ?? now, [threshold, now + CLOCK_CORRECTION]))) return;
    } catch (error) {
      return run.trouble('was skipped, since its lock could not be asked', error);
    }
    await holding(this.#store, claim, askedAt, run);
    await this.#store
      .release(claim, time ?? Date.now())
      .catch((error: unknown) => run.trouble('keeps its lock until the lease ends', error));
  }
}
