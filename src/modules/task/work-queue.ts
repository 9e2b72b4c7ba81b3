import { setImmediate } from 'node:timers';
import { outside } from './background.js';
import { InvalidTaskError } from './errors.js';

export interface Limits {
  /** How many jobs run before others are queued, and how many once the queue is full. */
  readonly core: number;
  readonly max: number;
  readonly capacity: number;
}

export interface Job {
  /** It never rejects. */
  run(): Promise<void>;
  refuse(error: Error): void;
}

interface Link {
  readonly job: Job;
  next?: Link;
}

/** `poolSize` is a number, or a range such as `5-25`. */
export function limitsOf(poolSize: string | number, queueCapacity?: number): Limits {
  const capacity = queueCapacity ?? Infinity;
  if (!(capacity >= 0) || Math.floor(capacity) !== capacity) {
    const fault = `the queue capacity cannot be ${capacity}`;
    throw new InvalidTaskError(fault, 'Give a whole number from 0 up.', 'queueCapacity');
  }
  const [, low, high = low] = /^(\d+|Infinity)(?:\s*-\s*(\d+))?$/.exec(String(poolSize).trim()) ?? [];
  const [core, max] = [Number(low), Number(high)];
  if (!(max >= 1 && max >= core)) {
    const remedy = 'Give a whole number from 1 up, or a range such as 5-25.';
    throw new InvalidTaskError(`the pool size cannot be '${poolSize}'`, remedy, 'poolSize');
  }
  if (capacity < Infinity || core === max) return { core: Math.max(core, 1), max, capacity };
  if (core === 0) return { core: max, max, capacity };
  const fault = `the pool size '${poolSize}' grows only when the queue is full, and the queue has no limit`;
  throw new InvalidTaskError(fault, 'Give a queue-capacity, or a single number.', 'poolSize');
}

/** Runs a bounded number of jobs at once, and the others in the order that they came. */
export class WorkQueue {
  readonly #limits: Limits;
  #running = 0;
  #waiting = 0;
  #first: Link | undefined;
  #last: Link | undefined;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** False if there is no room. */
  offer(job: Job): boolean {
    const { core, max, capacity } = this.#limits;
    if (this.#running >= core && this.#waiting < capacity) this.#append(job);
    else if (this.#running < max) this.force(job);
    else return false;
    return true;
  }

  /** Starts a job whatever the limits are, but not before the caller has gone on. */
  force(job: Job): void {
    this.#running++;
    outside(setImmediate, async () => {
      await job.run();
      const next = --this.#running < this.#limits.max ? this.takeOldest() : undefined;
      if (next) this.force(next);
    });
  }

  takeOldest(): Job | undefined {
    const link = this.#first;
    if (!link) return undefined;
    this.#first = link.next;
    if (--this.#waiting === 0) this.#last = undefined;
    return link.job;
  }

  #append(job: Job): void {
    const link = { job };
    if (this.#last) this.#last.next = link;
    else this.#first = link;
    this.#last = link;
    this.#waiting++;
  }
}
