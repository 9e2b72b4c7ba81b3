import { ApplicationEvent, type ApplicationEventPublisher } from 'beanwire';
import type { Mailer } from './mail.js';
import { rateOf } from './rates.js';

export class OrderPlaced extends ApplicationEvent<string> {}

export class Ledger {
  #total = 0;

  add(amount: number): number {
    return (this.#total += amount);
  }
}

export class Orders {
  constructor(
    readonly ledger: Ledger,
    readonly mailer: Mailer,
    readonly publisher: ApplicationEventPublisher,
  ) {}

  async place(item: string): Promise<void> {
    this.ledger.add(rateOf(item));
    this.mailer.send(item);
    await this.publisher.publishEvent(new OrderPlaced(item));
  }
}

/** Keeps the runner from ending until it is destroyed. */
export class Heartbeat {
  readonly #timer = setInterval(() => {}, 1000);

  stop(): void {
    clearInterval(this.#timer);
  }
}
