import { Background, backgroundOf, outside } from './background.js';
import { InvalidTaskError, TaskRejectedError } from './errors.js';
import { isExpected } from './executor.js';
import { type Firing, ONCE, firingsOf, isDate } from './firings.js';
import type { Schedule, ScheduledTask, Task, TaskScheduler } from './interfaces.js';
import { checkSchedule } from './triggers.js';
import { WorkQueue, limitsOf } from './work-queue.js';

export interface SchedulerSettings {
  /** How many tasks run at once. There is no limit by default. */
  readonly poolSize?: number;
}

interface Entry {
  readonly task: Task;
  readonly when: Schedule | Date;
  readonly finish: () => void;
  /** Present while its trigger is being followed. */
  following?: { readonly controller: AbortController; readonly ended: Promise<void> };
  /** Whether it was to run once and has, so that a restart must not run it again. */
  isSpent?: boolean;
}

/** It starts just before the web server, and stops just after. */
export const SCHEDULING_PHASE = 2 ** 31;

/** The bean of `<task:scheduler>`. What is scheduled before it starts, or while it is stopped, waits. */
export class TimerTaskScheduler implements TaskScheduler {
  readonly #queue: WorkQueue | undefined;
  readonly #entries = new Set<Entry>();
  readonly #underWay = new Set<Promise<void>>();
  #background = new Background();
  #state: 'stopped' | 'running' | 'closed' = 'stopped';

  constructor({ poolSize }: SchedulerSettings = {}) {
    this.#queue = poolSize === undefined ? undefined : new WorkQueue(limitsOf(poolSize));
  }

  setApplicationContext(context: object): void {
    this.#background = backgroundOf(context);
  }

  schedule(task: Task, when: Schedule | Date): ScheduledTask {
    if (typeof task !== 'function' || typeof when !== 'object' || when === null)
      throw new InvalidTaskError(
        'schedule() needs a function, and then a schedule or a Date',
        'Write schedule(() => poll(), { fixedDelay: 1000 }).',
      );
    if (!isDate(when)) checkSchedule(when);
    else if (Number.isNaN(when.getTime())) throw new InvalidTaskError('the date is invalid', 'Correct it.');
    if (this.#state === 'closed') throw new TaskRejectedError('The scheduler is closed.');
    let entry!: Entry;
    const finished = new Promise<void>((finish) => (entry = { task, when, finish }));
    this.#entries.add(entry);
    if (this.isRunning()) this.#follow(entry);
    return { finished, cancel: () => this.#cancel(entry) };
  }

  isAutoStartup(): boolean {
    return true;
  }

  getPhase(): number {
    return SCHEDULING_PHASE;
  }

  isRunning(): boolean {
    return this.#state === 'running';
  }

  start(): void {
    if (this.#state !== 'stopped') return;
    this.#state = 'running';
    for (const entry of this.#entries) this.#follow(entry);
  }

  /** Aborts the signals of the runs that are under way, and waits for them. */
  async stop(): Promise<void> {
    if (this.isRunning()) this.#state = 'stopped';
    for (const { following } of this.#entries) following?.controller.abort();
    await Promise.all(this.#underWay);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#state = 'closed';
    for (const entry of this.#entries) this.#cancel(entry);
    await this.stop();
  }

  #cancel(entry: Entry): void {
    this.#entries.delete(entry);
    entry.following?.controller.abort();
    void Promise.resolve(entry.following?.ended).then(entry.finish);
  }

  #follow(entry: Entry): void {
    const controller = new AbortController();
    const ended = outside(async () => {
      const { when } = entry;
      try {
        for await (const firing of firingsOf(when, controller.signal))
          await this.#fire(entry, firing, controller.signal);
      } catch (error) {
        this.#background.report(`${titleOf(when)} cannot be scheduled`, error);
      }
      this.#underWay.delete(ended);
      if (entry.isSpent || !controller.signal.aborted) this.#cancel(entry);
    });
    this.#underWay.add(ended);
    entry.following = { controller, ended };
  }

  #fire(entry: Entry, firing: Firing, signal: AbortSignal): Promise<void> {
    const { task, when } = entry;
    const { name, lock }: Schedule = isDate(when) ? {} : when;
    const background = this.#background;
    const call = async (given: AbortSignal): Promise<void> => {
      entry.isSpent = firing.trigger === ONCE;
      try {
        await task(given);
      } catch (error) {
        if (!isExpected(error, given)) background.report(`${titleOf(when)} failed`, error);
      }
    };
    const trouble = (what: string, error: unknown): void =>
      background.report(
        `${titleOf(when)} ${what}`,
        error,
        'Check the server of its lock. The schedule goes on.',
      );
    return this.#inTurn(name ?? entry, signal, () =>
      lock ? lock.guard(name!, firing, { call, signal, trouble }) : call(signal),
    );
  }

  /** A run that is called off does not wait for those ahead of it, which may be told to end only later. */
  #inTurn(key: unknown, signal: AbortSignal, run: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      if (signal.aborted) return resolve();
      const callOff = (): void => resolve();
      signal.addEventListener('abort', callOff);
      const begin = async (): Promise<void> => {
        signal.removeEventListener('abort', callOff);
        if (!signal.aborted) await run();
      };
      this.#background.inTurn(key, () => this.#whenThereIsRoom(begin)).then(resolve, reject);
    });
  }

  #whenThereIsRoom(run: () => Promise<void>): Promise<void> {
    const queue = this.#queue;
    if (!queue) return run();
    return new Promise(
      (resolve, refuse) => void queue.offer({ run: () => run().then(resolve, refuse), refuse }),
    );
  }
}

function titleOf(when: Schedule | Date): string {
  return isDate(when) || !when.name ? 'a scheduled task' : `the scheduled task '${when.name}'`;
}
