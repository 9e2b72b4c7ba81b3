import { AsyncLocalStorage } from 'node:async_hooks';
import { reportIncident } from '../../context/incidents.js';
import type { RunningContext } from '../../context/running-context.js';
import type { TaskExecutor } from './interfaces.js';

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
  readonly #work = new Map<Promise<unknown>, TaskExecutor>();
  readonly #turns = new Map<unknown, Promise<unknown>>();

  /** There is no context for an executor or scheduler that a program made by itself. */
  constructor(context?: RunningContext) {
    this.#context = context;
  }

  report(message: string, cause: unknown, remedy = 'Mend the cause. The application goes on.'): void {
    if (this.#context) reportIncident(this.#context, { code: 'task-failed', message, remedy }, cause);
    else process.emitWarning(`${message}: ${String(cause)}`);
  }

  track(work: Promise<unknown>, executor: TaskExecutor): void {
    const ended: Promise<unknown> = Promise.allSettled([work]).then(() => this.#work.delete(ended));
    this.#work.set(ended, executor);
  }

  /** Waits for the work of some executors, and for what that hands on to them. */
  async drain(isChosen: (executor: TaskExecutor) => boolean): Promise<void> {
    const left = (): Promise<unknown>[] =>
      [...this.#work].filter(([, executor]) => isChosen(executor)).map(([ended]) => ended);
    for (let work = left(); work.length > 0; work = left()) await Promise.all(work);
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
