import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { parseCron } from './cron/parse-cron.js';
import { zoneNamed } from './cron/zones.js';
import { InvalidTaskError } from './errors.js';
import type { Schedule, Trigger } from './interfaces.js';

export const DISABLED = '-';
export const DURATIONS = ['fixedRate', 'fixedDelay', 'initialDelay'] as const;
export const TRIGGER_OPTIONS = ['cron', 'zone', ...DURATIONS] as const;
const OPTIONS: readonly string[] = [...TRIGGER_OPTIONS, 'name', 'lock'];

export function isDisabled({ cron }: Trigger): boolean {
  return cron?.trim() === DISABLED;
}

/** Throws an InvalidTaskError for the first mistake. */
export function checkSchedule(schedule: Schedule): void {
  const stray = Object.keys(schedule).find((key) => !OPTIONS.includes(key));
  if (stray !== undefined) {
    const remedy = didYouMean(stray, OPTIONS, `It has ${listOf(OPTIONS)}.`);
    throw new InvalidTaskError(`a schedule has no option '${stray}'`, remedy);
  }
  if (schedule.lock && !schedule.name)
    throw new InvalidTaskError('a schedule with a lock has no name', 'Give it the same in every process.');
  checkCombination(schedule);
  checkValues(schedule);
}

/** This looks only at which options are given. */
export function checkCombination(trigger: Partial<Record<keyof Trigger, unknown>>): void {
  const [first, second] = (['cron', 'fixedRate', 'fixedDelay'] as const).filter(
    (key) => trigger[key] !== undefined,
  );
  const hasDelay = trigger.initialDelay !== undefined;
  if (second)
    throw new InvalidTaskError('there is more than one trigger', 'Give each a schedule of its own.', second);
  if (!first && !hasDelay)
    throw new InvalidTaskError(
      'there is no trigger',
      'Give a cron expression, a fixed rate or a fixed delay.',
    );
  if (first === 'cron' && hasDelay)
    throw new InvalidTaskError(
      'a cron expression cannot have an initial delay',
      'Remove it.',
      'initialDelay',
    );
}

export function checkValues(trigger: Trigger): void {
  if (trigger.cron !== undefined && !isDisabled(trigger)) parseCron(trigger.cron);
  zoneNamed(trigger.zone);
  for (const key of DURATIONS) {
    const duration = trigger[key];
    const least = key === 'initialDelay' ? 0 : 1;
    if (duration === undefined || (Number.isFinite(duration) && duration >= least)) continue;
    const title = key.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
    throw new InvalidTaskError(
      `the ${title} cannot be ${duration}`,
      `Give ${least} or more milliseconds.`,
      key,
    );
  }
}
