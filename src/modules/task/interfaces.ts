import type { Duration } from '../../conversion/quantities.js';
import type { TaskLock } from './locks/task-lock.js';

/** Some work. Its signal is aborted when it should come to an end, as at shutdown. */
export type Task<Result = unknown> = (signal: AbortSignal) => Result | PromiseLike<Result>;

/** Runs work in the background, outside the caller's transaction and request. */
export interface TaskExecutor {
  /** A failure of the task is reported. Throws a TaskRejectedError if there is no room for it. */
  execute(task: Task): void;
  /** Gives the result of the task, or its failure, or a TaskRejectedError. */
  submit<Result>(task: Task<Result>): Promise<Result>;
}

/** One of `cron`, `fixedRate` and `fixedDelay`, or for a single run just `initialDelay`. */
export interface Trigger {
  /** Six fields, seconds first, or a macro such as `@daily`. `-` never fires. */
  readonly cron?: string;
  /** The time zone of `cron`; that of the process by default. */
  readonly zone?: string;
  /** From the start of one run to the start of the next. */
  readonly fixedRate?: Duration;
  /** From the end of one run to the start of the next. */
  readonly fixedDelay?: Duration;
  /** Before the first run. */
  readonly initialDelay?: Duration;
}

export interface Schedule extends Trigger {
  /** For messages and for the lock. Tasks of one name never overlap. */
  readonly name?: string;
  /** Lets just one of many processes take each firing. It needs a name. */
  readonly lock?: TaskLock;
}

export interface ScheduledTask {
  /** Starts no more runs, and aborts the signal of one that is under way. */
  cancel(): void;
  /** Resolves when the last run has ended. It never rejects. */
  readonly finished: Promise<void>;
}

/**
 * Runs tasks later, or again and again. A failure is reported, and the schedule goes on.
 *
 * ```ts
 * const polling = scheduler.schedule((signal) => feed.poll(signal), { fixedDelay: 5000 });
 * polling.cancel();
 * ```
 */
export interface TaskScheduler {
  schedule(task: Task, when: Schedule | Date): ScheduledTask;
}
