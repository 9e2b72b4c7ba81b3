import { AsyncLocalStorage } from 'node:async_hooks';
import { reportIncident } from '../../context/incidents.js';
import type { RunningContext } from '../../context/running-context.js';

/** Calls a function outside any transaction or request. It is taken at import, since a lazy bean may be built inside one. */
export const outside = AsyncLocalStorage.snapshot();

const backgrounds = new WeakMap<object, Background>();

export function backgroundOf(context: object): Background {
  if (!backgrounds.has(context)) backgrounds.set(context, new Background(context as RunningContext));
  return backgrounds.get(context)!;
}

/** What the executors and schedulers of one context share. */
export class Background {
  readonly #context: RunningContext | undefined;
  readonly #work = new Set<Promise<unknown>>();
  readonly #turns = new Map<unknown, Promise<unknown>>();

  /** There is no context for an executor or scheduler that a program made by itself. */
  constructor(context?: RunningContext) {
    this.#context = context;
  }

  report(message: string, cause: unknown, remedy = 'Mend the cause. The application goes on.'): void {
    if (this.#context) reportIncident(this.#context, { code: 'task-failed', message, remedy }, cause);
    else process.emitWarning(`${message}: ${String(cause)}`);
  }

  track(work: Promise<unknown>): void {
    const ended: Promise<unknown> = Promise.allSettled([work]).then(() => this.#work.delete(ended));
    this.#work.add(ended);
  }

  /** Waits for the work of every executor, since that of one may hand more to another. */
  async drain(): Promise<void> {
    while (this.#work.size > 0) await Promise.all(this.#work);
  }

  /** Does some work once that which came earlier under the same key has ended. */
  async inTurn(key: unknown, work: () => Promise<void>): Promise<void> {
    const turn = this.#turns.get(key)?.then(work, work) ?? Promise.resolve().then(work);
    this.#turns.set(key, turn);
    try {
      await turn;
    } finally {
      if (this.#turns.get(key) === turn) this.#turns.delete(key);
    }
  }
}
