import type { RunningContext } from '../../context/running-context.js';
import { CronExpression } from './cron/cron-expression.js';
import type { Schedule, ScheduledTask, TaskScheduler } from './interfaces.js';
import { SCHEDULING_PHASE } from './scheduler.js';
import { checkSchedule, isDisabled } from './triggers.js';

/** What planning has read from a `<task:scheduled>` or a `@Scheduled`. */
export interface ScheduledMethod extends Schedule {
  readonly bean: unknown;
  readonly method: string;
  readonly takesSignal: boolean;
  readonly scheduler: TaskScheduler;
}

type Methods = Record<string, ((signal?: AbortSignal) => unknown) | undefined>;

/** The bean `scheduledTasks`, which starts and stops all the schedules that documents and decorators declare. */
export class ScheduledTasks {
  readonly #methods: readonly ScheduledMethod[];
  #scheduled: readonly ScheduledTask[] | undefined;
  #isInTest = false;

  constructor(methods: readonly ScheduledMethod[]) {
    for (const each of methods) checkSchedule(scheduleOf(each));
    this.#methods = methods.filter((each) => !isDisabled(each));
  }

  setApplicationContext(context: object): void {
    this.#isInTest = (context as RunningContext).isForTest;
  }

  /** A run in the middle of a test would change its data and its records of calls. */
  isAutoStartup(): boolean {
    return !this.#isInTest;
  }

  getPhase(): number {
    return SCHEDULING_PHASE;
  }

  isRunning(): boolean {
    return this.#scheduled !== undefined;
  }

  async start(): Promise<void> {
    // What is missing fails the start, and not a run in the night.
    for (const { bean, method, name, cron, zone, lock } of this.#methods) {
      if (typeof (bean as Methods | null)?.[method] !== 'function')
        throw new TypeError(`The scheduled task '${name}' names no method of its bean.`);
      if (cron !== undefined) await CronExpression.parse(cron, zone);
      await lock?.open();
    }
    this.#scheduled ??= this.#methods.map((each) => {
      const { bean, method, takesSignal, scheduler } = each;
      const call = (signal: AbortSignal): unknown =>
        (bean as Methods)[method]!(...(takesSignal ? [signal] : []));
      return scheduler.schedule(call, scheduleOf(each));
    });
  }

  async stop(): Promise<void> {
    const scheduled = this.#scheduled ?? [];
    for (const task of scheduled) task.cancel();
    await Promise.all(scheduled.map(({ finished }) => finished));
    this.#scheduled = undefined;
  }
}

function scheduleOf({ name, lock, cron, zone, fixedRate, fixedDelay, initialDelay }: Schedule): Schedule {
  return { name, lock, cron, zone, fixedRate, fixedDelay, initialDelay };
}
