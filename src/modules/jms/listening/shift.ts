import type { Delivery } from '../brokers/link.js';
import { concurrencyOf } from '../settings.js';
import { Subscription } from '../subscription.js';
import { UnderWay, backOff } from '../waiting.js';
import { Worker, type WorkerParts } from './worker.js';

const A_DAY = 86_400_000;

/** One listener from a start to a stop: its consumers, and the messages that it has in hand. */
export class Shift {
  readonly #parts: WorkerParts;
  readonly #worker: Worker;
  readonly #subscriptions: readonly Subscription[];
  readonly #waiting: Delivery[] = [];
  readonly #underWay = new UnderWay();
  readonly #counting = new UnderWay();
  readonly #ending = new AbortController();
  /** Listening keeps the process alive, with or without a socket. */
  readonly #keepAlive = setInterval(() => {}, A_DAY);
  #freePlaces: number;
  /** How many messages in a row could not be settled. */
  #setbacks = 0;

  /** `detached` calls a function outside any transaction or request. */
  constructor(parts: WorkerParts, detached: (work: () => void) => void) {
    const { connection, routes, options } = parts;
    this.#parts = parts;
    this.#worker = new Worker(parts);
    this.#freePlaces = concurrencyOf(options.concurrency ?? '1');
    const deliver = (delivery: Delivery): void => detached(() => this.#take(delivery));
    this.#subscriptions = [
      new Subscription(connection, routes.redelivered, 1, deliver),
      new Subscription(connection, routes.due, this.#freePlaces, deliver),
      new Subscription(connection, routes.source, Math.max(options.prefetch ?? 1, this.#freePlaces), deliver),
    ];
  }

  async begin(): Promise<void> {
    for (const subscription of this.#subscriptions) await subscription.open();
  }

  /** Waits for the handlers that run. What was only prefetched goes back to the broker. */
  async end(): Promise<void> {
    this.#ending.abort();
    await Promise.all(this.#subscriptions.map((subscription) => subscription.cancel()));
    await this.#underWay.ended();
    await Promise.all(this.#subscriptions.map((subscription) => subscription.close()));
    clearInterval(this.#keepAlive);
  }

  #take(delivery: Delivery): void {
    if (this.#ending.signal.aborted) return;
    if (delivery.redelivered) return void this.#underWay.add(this.#counting.add(this.#process(delivery)));
    this.#waiting.push(delivery);
    this.#next();
  }

  #next(): void {
    while (this.#freePlaces > 0 && this.#waiting.length > 0 && !this.#ending.signal.aborted)
      void this.#underWay.add(this.#occupy(this.#waiting.shift()!));
  }

  async #occupy(delivery: Delivery): Promise<void> {
    this.#freePlaces--;
    // A copy that killed the process before its original was acknowledged would be copied again at each start.
    await this.#counting.ended();
    if (delivery.isHeld()) await this.#process(delivery);
    this.#freePlaces++;
    this.#next();
  }

  async #process(delivery: Delivery): Promise<void> {
    try {
      await this.#worker.process(delivery);
      this.#setbacks = 0;
    } catch (error) {
      if (delivery.isHeld()) await this.#giveBack(delivery, error);
    }
  }

  async #giveBack(delivery: Delivery, error: unknown): Promise<void> {
    const { connection, routes } = this.#parts;
    const message = `the broker did not take the reply to, or a copy of, a message from '${routes.source.name}'`;
    connection.report(message, 'The message stays in its queue.', connection.describe(error));
    await backOff(this.#setbacks++, this.#ending.signal);
    delivery.giveBack();
  }
}
