import { setMaxListeners } from 'node:events';
import { Background, backgroundOf } from './background.js';
import { TaskRejectedError } from './errors.js';
import type { Task, TaskExecutor } from './interfaces.js';
import { type Job, WorkQueue, limitsOf } from './work-queue.js';

export interface ExecutorSettings {
  /** How many tasks run at once: a number, or a range such as `5-25`. 1 by default. */
  readonly poolSize?: string;
  /** How many may wait. There is no limit by default. */
  readonly queueCapacity?: number;
  readonly rejectionPolicy?: 'ABORT' | 'CALLER_RUNS' | 'DISCARD' | 'DISCARD_OLDEST';
}

/** It stops after what hands it work, such as servers and schedulers, and before ordinary life cycles. */
const PHASE = 2 ** 30;

/** The bean of `<task:executor>`. */
export class PooledTaskExecutor implements TaskExecutor {
  readonly #queue: WorkQueue;
  readonly #policy: ExecutorSettings['rejectionPolicy'];
  #name = 'executor';
  #background = new Background();
  #stopping = sharedController();
  #isClosed = false;

  constructor({ poolSize = '1', queueCapacity, rejectionPolicy = 'ABORT' }: ExecutorSettings = {}) {
    this.#queue = new WorkQueue(limitsOf(poolSize, queueCapacity));
    this.#policy = rejectionPolicy;
  }

  setBeanName(name: string): void {
    this.#name = name;
  }

  setApplicationContext(context: object): void {
    this.#background = backgroundOf(context);
  }

  execute(task: Task): void {
    this.#accept(task).catch((error: unknown) => {
      if (!isExpected(error, this.#stopping.signal))
        this.#background.report(`a task of the executor '${this.#name}' failed`, error);
    });
  }

  async submit<Result>(task: Task<Result>): Promise<Result> {
    return this.#accept(task);
  }

  isAutoStartup(): boolean {
    return true;
  }

  getPhase(): number {
    return PHASE;
  }

  /** It takes work from the moment it is built, and so has to be stopped even after a start that failed. */
  isRunning(): boolean {
    return !this.#stopping.signal.aborted;
  }

  start(): void {
    if (!this.isRunning()) this.#stopping = sharedController();
  }

  /** Finishes what is running and what is queued. It still takes work, which may be a part of that. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    // Its tasks may hand work to one that stopped earlier. Those of a later one may still be waiting for their signal.
    await this.#background.drain((each) => !(each instanceof PooledTaskExecutor && each.isRunning()));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    this.#isClosed = true;
  }

  #accept<Result>(task: Task<Result>): Promise<Result> {
    if (this.#isClosed) throw new TaskRejectedError(`The executor '${this.#name}' is closed.`);
    let job!: Job;
    const result = new Promise<Result>((resolve, refuse) => {
      const call = async (): Promise<Result> => task(this.#stopping.signal);
      job = { run: () => call().then(resolve, refuse), refuse };
    });
    if (!this.#queue.offer(job)) this.#overflow(job);
    this.#background.track(result, this);
    return result;
  }

  #overflow(job: Job): void {
    const message = `The executor '${this.#name}' is full. Raise its pool-size or queue-capacity.`;
    if (this.#policy === 'ABORT') throw new TaskRejectedError(message);
    if (this.#policy === 'CALLER_RUNS') return this.#queue.force(job);
    const oldest = this.#policy === 'DISCARD_OLDEST' ? this.#queue.takeOldest() : undefined;
    (oldest ?? job).refuse(new TaskRejectedError(message, true));
    if (oldest) this.#queue.offer(job);
  }
}

/** Whether work ended only because it was told to: by its signal, or by a policy that discards. */
export function isExpected(error: unknown, signal?: AbortSignal): boolean {
  if (error instanceof TaskRejectedError) return error.discarded;
  if (!signal?.aborted) return false;
  return error === signal.reason || (error as Error | undefined)?.cause === signal.reason;
}

/** Any number of tasks may listen to its signal. */
function sharedController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
