import type { Desk } from './desk.js';
import type { Refusals } from './refusals.js';

export class Visit {
  constructor(
    private readonly desk: Desk,
    private readonly refusals: Refusals,
  ) {}

  async borrow(reader: string, ...titles: string[]): Promise<void> {
    await Promise.allSettled(titles.map((title) => this.desk.lend(reader, title)));
    for (const title of this.refusals.titles) console.log(`Worth buying: ${title}`);
  }
}
