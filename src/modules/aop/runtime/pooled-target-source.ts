import type { ObjectProvider } from '../../../factory/roles.js';
import type { TargetSource } from './target-sources.js';

type Disposable = Partial<Record<string | symbol, () => unknown>>;

interface Waiter {
  resolve(target: unknown): void;
  reject(error: unknown): void;
}

/**
 * Lends each call an instance of a prototype bean. In a document, give it `targetBeanName`. When all are in use,
 * an async method waits for one, and a sync method throws.
 */
export class PooledTargetSource implements TargetSource {
  maxSize: number = 8;
  /** How many milliseconds a call waits. For ever when negative. */
  maxWait: number = -1;
  /** What closes an instance, besides its dispose method. A document's `destroy-method` sets it. */
  destroyMethod: string | undefined;
  readonly #provider: ObjectProvider<unknown>;
  readonly #idle: unknown[] = [];
  readonly #waiters = new Set<Waiter>();
  /** The instances that are lent out or being built. */
  #active = 0;
  #onReturn: (() => void) | undefined;
  #closed = false;

  constructor(provider: ObjectProvider<unknown>) {
    this.#provider = provider;
  }

  afterPropertiesSet(): void {
    if (!Number.isInteger(this.maxSize) || this.maxSize === 0)
      throw new RangeError('maxSize must be a whole number above 0, or negative for no limit.');
  }

  getActiveCount(): number {
    return this.#active;
  }

  getIdleCount(): number {
    return this.#idle.length;
  }

  getTarget(): unknown {
    if (!this.#reserve())
      throw new Error(`All ${this.maxSize} pooled targets are in use, and only an async method can wait.`);
    try {
      return this.#idle.pop() ?? this.#provider.getObject();
    } catch (error) {
      this.#free();
      throw error;
    }
  }

  async getTargetAsync(): Promise<unknown> {
    const handed = this.#reserve() ? this.#idle.pop() : await this.#wait();
    try {
      return handed ?? (await this.#provider.getObjectAsync());
    } catch (error) {
      this.#free();
      throw error;
    }
  }

  releaseTarget(target: unknown): void {
    this.#free(target);
  }

  /** Turns away those who wait, lets the calls that are under way finish, and destroys every instance. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#closed = true;
    for (const waiter of this.#waiters) waiter.reject(closedError());
    while (this.#active > 0) await new Promise<void>((resolve) => (this.#onReturn = resolve));
    const outcomes = await Promise.allSettled(
      this.#idle.splice(0).map((target) => this.#destroy(target as Disposable)),
    );
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) throw failure.reason;
  }

  #reserve(): boolean {
    if (this.#closed) throw closedError();
    if (this.#active === this.maxSize) return false;
    this.#active++;
    return true;
  }

  /** Passes a place in the pool on to whoever has waited longest. Without a target, they build their own. */
  #free(target?: unknown): void {
    const [waiter] = this.#waiters;
    if (waiter) return waiter.resolve(target);
    this.#active--;
    if (target !== undefined) this.#idle.push(target);
    this.#onReturn?.();
  }

  #wait(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const leaving = (settle: (value: unknown) => void) => (value: unknown) => {
        clearTimeout(timer);
        this.#waiters.delete(waiter);
        settle(value);
      };
      const waiter: Waiter = { resolve: leaving(resolve), reject: leaving(reject) };
      const giveUp = (): void =>
        waiter.reject(new Error(`None of ${this.maxSize} pooled targets came free in ${this.maxWait} ms.`));
      const timer = this.maxWait < 0 ? undefined : setTimeout(giveUp, this.maxWait);
      this.#waiters.add(waiter);
    });
  }

  async #destroy(target: Disposable): Promise<void> {
    const dispose = target[Symbol.asyncDispose] ?? target[Symbol.dispose];
    const named = this.destroyMethod === undefined ? undefined : target[this.destroyMethod];
    for (const method of new Set([dispose, named])) await method?.call(target);
  }
}

function closedError(): Error {
  return new Error('The pool of targets is closed.');
}
