import type { Cron } from 'croner';
import { loadPeer } from '../../../resources/peers.js';
import { DAY, SECOND, dayOf } from './calendar.js';
import { type CronFields, parseCron } from './parse-cron.js';
import { type Zone, changeBetween, zoneNamed } from './zones.js';

/** A 29 February falls on the same day of the week again within 40 years. */
const HORIZON = 41 * 366 * DAY;

/**
 * The firings of a cron expression: every instant at which the clocks of its zone match it.
 *
 * ```ts
 * const payday = await CronExpression.parse('0 0 9 LW * *', 'Europe/Paris');
 * payday.next(new Date());
 * ```
 */
export class CronExpression {
  readonly #fields: CronFields;
  readonly #zone: Zone;
  /** It works on wall-clock times as if they were UTC, since its rules for daylight saving are not Spring's. */
  readonly #cron: Cron;

  /** The zone is that of the process by default. */
  static async parse(expression: string, zone?: string): Promise<CronExpression> {
    const [fields, offsets] = [parseCron(expression), zoneNamed(zone)];
    const croner = await loadPeer<{ Cron: typeof Cron }>('croner', 'A cron expression');
    return new CronExpression(fields, offsets, new croner.Cron(fields.pattern, { utcOffset: 0 }));
  }

  private constructor(fields: CronFields, zone: Zone, cron: unknown) {
    this.#fields = fields;
    this.#zone = zone;
    this.#cron = cron as Cron;
  }

  /** The first firing that is later than an instant, if there will be one. */
  next(after: Date): Date | undefined {
    if (this.#fields.neverFires) return undefined;
    const zone = this.#zone;
    let from = Math.floor(after.getTime() / SECOND) * SECOND + SECOND;
    for (const end = from + HORIZON; from < end;) {
      const offset = zone(from);
      const firing = this.#firstMatch(from + offset) - offset;
      // The clocks may change on the way. That matters only within a day of either end.
      const reach = Math.min(firing, from + DAY);
      if (zone(reach) !== offset) from = changeBetween(from, reach, zone);
      else if (reach === firing) return new Date(firing);
      else from = Math.max(reach, firing - DAY);
    }
    return undefined;
  }

  /** At or after a wall-clock time. */
  #firstMatch(wall: number): number {
    for (let from = wall; ;) {
      const match = this.#cron.nextRun(new Date(from - SECOND))?.getTime() ?? Infinity;
      if (match === Infinity || this.#fields.matchesDay(dayOf(match))) return match;
      from = Math.floor(match / DAY) * DAY + DAY;
    }
  }
}
