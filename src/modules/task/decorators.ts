// Planning reads these from source. At run time they do nothing.
import { type OnClass, type OnMember, inert, inertFactory } from '../../decorators/inert.js';

type OnClassOrMethod = OnClass & OnMember;

/** Durations are milliseconds, or text such as `'5m'`. Any text may hold placeholders. */
export interface ScheduledOptions {
  /** Six fields, seconds first, or a macro such as `@daily`. `-` switches the schedule off. */
  readonly cron?: string;
  /** The time zone of `cron`; that of the process by default. */
  readonly zone?: string;
  /** From the start of one run to the start of the next. */
  readonly fixedRate?: number | string;
  /** From the end of one run to the start of the next. */
  readonly fixedDelay?: number | string;
  /** Before the first run, which without a rate or a delay is the only one. */
  readonly initialDelay?: number | string;
  /** The name of a `<task:scheduler>`. */
  readonly scheduler?: string;
  /** The name of a `<task:lock>`, by which just one of many processes takes each firing. */
  readonly lock?: string;
}

/**
 * Calls a method on a schedule, or on several. It may take an AbortSignal. `<task:annotation-driven/>` switches it on.
 *
 * ```ts
 * @Scheduled({ cron: '0 0 8 * * MON-FRI', zone: 'Europe/Paris' })
 * async remind(signal: AbortSignal) {}
 * ```
 */
export const Scheduled: (options: ScheduledOptions) => OnMember = inertFactory;

/**
 * Runs a method in the background, or on a class each of its public ones. A string names the executor.
 * `<task:annotation-driven/>` switches it on.
 *
 * ```ts
 * @Async('mail')
 * async send(receipt: Receipt) {}
 * ```
 */
export const Async: OnClassOrMethod & ((executor?: string) => OnClassOrMethod) = inert;
