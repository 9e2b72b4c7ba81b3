import { type ApplicationEventPublisher, type Duration, Service, Value } from 'beanwire';
import type { Shelf } from './shelf.js';

export class Lent {
  constructor(
    readonly reader: string,
    readonly title: string,
    readonly days: number,
  ) {}
}

const DAY = 24 * 60 * 60 * 1000;

@Service
export class Desk {
  @Value('${loan.period:21d}') period: Duration = 0;

  constructor(
    private readonly shelf: Shelf,
    private readonly events: ApplicationEventPublisher,
  ) {}

  async lend(reader: string, title: string): Promise<void> {
    this.shelf.take(title);
    await this.events.publishEvent(new Lent(reader, title, this.period / DAY));
  }
}
