import { AsyncLocalStorage } from 'node:async_hooks';
import type { ObjectFactory, Scope } from './roles.js';
import { type Task, drive, isPromise, settle } from './task.js';

interface Visit {
  readonly beans: Map<string, unknown>;
  readonly callbacks: Map<string, () => void | Promise<void>>;
  ended: boolean;
}

/**
 * A scope that follows a piece of work through its callbacks and awaits.
 *
 * ```ts
 * const jobs = new AsyncLocalScope();
 * factory.registerScope('job', jobs);
 * await jobs.run(() => worker.handle(job)); // its 'job' beans are destroyed when the promise settles
 * ```
 */
export class AsyncLocalScope implements Scope {
  readonly #storage = new AsyncLocalStorage<Visit>();

  /** Runs `work` with beans of its own, and destroys them in reverse order when it is done. */
  run<Result>(work: () => Result): Result {
    const visit: Visit = { beans: new Map(), callbacks: new Map(), ended: false };
    return this.#storage.run(visit, () => {
      let result: Result;
      try {
        result = work();
      } catch (error) {
        void drive(end(visit));
        throw error;
      }
      if (isPromise(result)) return result.finally(() => drive(end(visit))) as Result;
      void drive(end(visit));
      return result;
    });
  }

  isActive(): boolean {
    return this.#storage.getStore()?.ended === false;
  }

  get(name: string, objectFactory: ObjectFactory<unknown>): unknown {
    const { beans } = this.#current();
    if (!beans.has(name)) beans.set(name, objectFactory.getObject());
    return beans.get(name);
  }

  remove(name: string): unknown {
    const { beans, callbacks } = this.#current();
    const bean = beans.get(name);
    beans.delete(name);
    callbacks.delete(name);
    return bean;
  }

  registerDestructionCallback(name: string, callback: () => void | Promise<void>): void {
    const visit = this.#storage.getStore();
    // A bean that was still being awaited when the work ended has nobody left to use it.
    if (!visit || visit.ended) void callback();
    else visit.callbacks.set(name, callback);
  }

  #current(): Visit {
    const visit = this.#storage.getStore();
    if (!visit) throw new Error('this code runs outside scope.run()');
    if (visit.ended) throw new Error('the scope.run() that this code started in has ended');
    return visit;
  }
}

function* end(visit: Visit): Task<void> {
  // A destroy callback may use other beans of the scope, and so add callbacks of its own.
  while (visit.callbacks.size > 0) {
    const callbacks = [...visit.callbacks.values()].reverse();
    visit.callbacks.clear();
    for (const callback of callbacks) yield* settle(callback());
  }
  visit.ended = true;
  visit.beans.clear();
}
