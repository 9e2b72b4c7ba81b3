/** Long enough for a holder that does not await its inner call to finish by itself. */
const DEADLOCK_MILLISECONDS = 500;
const WATCH_MILLISECONDS = 100;

export type Refusal = 'deadlock' | 'timeout' | 'closed';

interface Waiter {
  readonly holder: object;
  readonly enclosing: readonly object[];
  readonly since: number;
  resolve(): void;
  reject(error: Error): void;
}

/** A fair semaphore, which notices when all its holders are themselves waiting for it. */
export class Permits {
  readonly #capacity: number;
  readonly #timeout: number;
  readonly #errorFor: (refusal: Refusal) => Error;
  readonly #holders = new Set<object>();
  readonly #waiting: Waiter[] = [];
  /** Those inside work that has a permit. They go first, since their end frees two. */
  readonly #waitingInside: Waiter[] = [];
  #lastRelease = 0;
  #watch: NodeJS.Timeout | undefined;

  /** The time-out counts only while nothing is released, so a long queue that moves is no error. */
  constructor(capacity: number, timeout: number, errorFor: (refusal: Refusal) => Error) {
    this.#capacity = capacity;
    this.#timeout = timeout;
    this.#errorFor = errorFor;
  }

  get held(): number {
    return this.#holders.size;
  }

  /** `enclosing` are the holders that cannot finish before this one has. Gives a promise only if it has to wait. */
  acquire(holder: object, enclosing: readonly object[]): Promise<void> | undefined {
    if (this.#holders.size < this.#capacity) return void this.#holders.add(holder);
    this.#watch ??= setInterval(() => this.#inspect(), WATCH_MILLISECONDS);
    const queue = enclosing.some((each) => this.#holders.has(each)) ? this.#waitingInside : this.#waiting;
    return new Promise((resolve, reject) =>
      queue.push({ holder, enclosing, since: performance.now(), resolve, reject }),
    );
  }

  release(holder: object): void {
    if (!this.#holders.delete(holder)) return;
    const next = this.#waitingInside.shift() ?? this.#waiting.shift();
    if (!next) return this.#stopWatching();
    this.#lastRelease = performance.now();
    this.#holders.add(next.holder);
    next.resolve();
  }

  refuseWaiting(): void {
    for (const waiter of [...this.#waitingInside.splice(0), ...this.#waiting.splice(0)])
      waiter.reject(this.#errorFor('closed'));
    this.#stopWatching();
  }

  #inspect(): void {
    const now = performance.now();
    const stalled = (waiter: Waiter | undefined): number =>
      waiter ? now - Math.max(waiter.since, this.#lastRelease) : 0;
    if (stalled(this.#waitingInside.at(-1)) >= DEADLOCK_MILLISECONDS) {
      while (this.#isDeadlocked()) this.#waitingInside.pop()!.reject(this.#errorFor('deadlock'));
    }
    for (const queue of [this.#waitingInside, this.#waiting])
      while (stalled(queue[0]) >= this.#timeout) queue.shift()!.reject(this.#errorFor('timeout'));
    if (this.#waitingInside.length + this.#waiting.length === 0) this.#stopWatching();
  }

  #isDeadlocked(): boolean {
    const blocked = new Set(this.#waitingInside.flatMap(({ enclosing }) => enclosing));
    return [...this.#holders].every((holder) => blocked.has(holder));
  }

  #stopWatching(): void {
    clearInterval(this.#watch);
    this.#watch = undefined;
  }
}
