import type { Health } from 'beanwire/management';
import { addDays, today } from './calendar.js';
import type { VisitRepository } from './repositories.js';

/** Deletes the visits that the clinic need no longer keep. beans.xml says when. */
export class Archive {
  keepDays = 3650;
  #lastPurge: { at: Date; deleted: number } | undefined;

  constructor(private readonly visits: VisitRepository) {}

  async purge(): Promise<void> {
    const deleted = await this.visits.deleteByDayLessThan(addDays(today(), -this.keepDays));
    this.#lastPurge = { at: new Date(), deleted };
  }

  /** A bean with this method has its place in /health. */
  health(): Health {
    return { status: 'UP', details: { keepDays: this.keepDays, lastPurge: this.#lastPurge } };
  }
}
