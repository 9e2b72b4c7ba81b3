// Each trigger is a generator that yields when a run is due, and is resumed when that run has ended.
import { CronExpression } from './cron/cron-expression.js';
import type { Schedule } from './interfaces.js';
import { isDisabled } from './triggers.js';

/** What tells a lock whether another process has had this run. Times are those of the wall clock. */
export interface Firing {
  readonly trigger: string;
  /** It is a new one if the last that the lock has recorded is earlier than this. */
  readonly threshold: number;
  /** What the lock records. Without it, that is the end of the run. */
  readonly time?: number;
}

type Firings = AsyncGenerator<Firing, void>;

export const ONCE = 'once';
/** A clock that goes back by more than this was wrong before, so what fired by it does not count. */
export const CLOCK_CORRECTION = 3 * 3_600_000;
/** Timers follow neither a clock that is set nor a machine that sleeps, and cannot be longer than 24 days. */
const LONGEST_NAP = 10_000;

export async function* firingsOf(when: Schedule | Date, signal: AbortSignal): Firings {
  if (isDate(when)) {
    if (await until(when.getTime(), Date.now, signal)) yield { trigger: ONCE, threshold: when.getTime() };
    return;
  }
  const { cron, zone, fixedRate, fixedDelay, initialDelay = 0, lock } = when;
  if (isDisabled(when)) return;
  if (cron !== undefined) {
    const expression = await CronExpression.parse(cron, zone);
    const trigger = `cron ${cron.trim()} ${zone ?? ''}`.trim();
    return yield* byTheClock(trigger, (after) => expression.next(new Date(after))?.getTime(), signal);
  }
  if (!(await pause(initialDelay, signal))) return;
  if (fixedDelay !== undefined) yield* withDelay(fixedDelay, signal);
  else if (fixedRate !== undefined) yield* (lock ? atSharedRate : atRate)(fixedRate, signal);
  else yield { trigger: ONCE, threshold: Number.MAX_SAFE_INTEGER };
}

export function isDate(when: Schedule | Date): when is Date {
  return 'getTime' in when;
}

/** Firings that pass during a run are left out. Those that a jump of the clock passes become one. */
async function* byTheClock(
  trigger: string,
  next: (after: number) => number | undefined,
  signal: AbortSignal,
  start = -Infinity,
): Firings {
  for (let last = start; ;) {
    const planned = Date.now();
    if (last > planned + CLOCK_CORRECTION) last = -Infinity;
    const time = next(Math.max(planned, last));
    if (time === undefined) return;
    let now = planned;
    while (now >= planned && now < time) {
      await nap(time - now, signal);
      if (signal.aborted) return;
      now = Date.now();
    }
    if (now < time) continue;
    yield { trigger, threshold: time, time };
    last = time;
  }
}

/** A run that is late starts at once, but those that were missed are not made up for. */
async function* atRate(rate: number, signal: AbortSignal): Firings {
  let due = steadyNow();
  do {
    yield { trigger: `rate ${rate}`, threshold: Date.now() };
    due += Math.max(Math.floor((steadyNow() - due) / rate), 1) * rate;
  } while (await until(due, steadyNow, signal));
}

/** Processes that started at different times agree on the multiples of the rate. */
async function* atSharedRate(rate: number, signal: AbortSignal): Firings {
  const trigger = `rate ${rate}`;
  const beat = (time: number, ahead: number): number => Math.ceil((Math.floor(time / rate) + ahead) * rate);
  const time = beat(Date.now(), 0);
  yield { trigger, threshold: time, time };
  yield* byTheClock(trigger, (after) => beat(after, 1), signal, time);
}

async function* withDelay(delay: number, signal: AbortSignal): Firings {
  // The two clocks drift, and a process must not be turned away because of its own last run.
  const drift = 2 + delay / 1000;
  do yield { trigger: `delay ${delay}`, threshold: Math.ceil(Date.now() - delay + drift) };
  while (await pause(delay, signal));
}

function steadyNow(): number {
  return performance.now();
}

function pause(duration: number, signal: AbortSignal): Promise<boolean> {
  return until(steadyNow() + duration, steadyNow, signal);
}

/** False if the signal came first. It always naps, or a task that is always late would starve the event loop. */
async function until(time: number, now: () => number, signal: AbortSignal): Promise<boolean> {
  do await nap(Math.max(time - now(), 0), signal);
  while (!signal.aborted && now() < time);
  return !signal.aborted;
}

function nap(duration: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const timer = setTimeout(wake, Math.min(Math.ceil(duration), LONGEST_NAP));
    signal.addEventListener('abort', wake);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    }
  });
}
