import type { Consumer, Delivery, Link, Queue } from './brokers/link.js';
import type { JmsConnection } from './connection.js';
import { backOff, within } from './waiting.js';

const DELETE_TIMEOUT = 3000;

/** A consumer that is set up again, with its queue, whenever it is lost. */
export class Subscription {
  readonly #connection: JmsConnection;
  readonly #queue: Queue;
  readonly #prefetch: number;
  readonly #deliver: (delivery: Delivery) => void;
  readonly #cancelled = new AbortController();
  #consumer: Consumer | undefined;

  constructor(
    connection: JmsConnection,
    queue: Queue,
    prefetch: number,
    deliver: (delivery: Delivery) => void,
  ) {
    this.#connection = connection;
    this.#queue = queue;
    this.#prefetch = prefetch;
    this.#deliver = deliver;
  }

  open(): Promise<void> {
    return this.#connection.run(`Listening to the queue '${this.#queue.name}'`, (link) =>
      this.#consume(link),
    );
  }

  /** What has been delivered can still be settled. */
  async cancel(): Promise<void> {
    this.#cancelled.abort();
    await this.#consumer?.cancel();
  }

  async close(): Promise<void> {
    this.#cancelled.abort();
    await this.#consumer?.close();
    const { link } = this.#connection;
    if (!this.#queue.temporary || !link) return;
    // If this fails, the broker deletes it a little later.
    const deleted = link.delete(this.#queue.name).catch(() => {});
    await within(DELETE_TIMEOUT, deleted, () => {});
  }

  async #consume(link: Link): Promise<void> {
    await link.declare(this.#queue);
    const consumer = await link.consume(this.#queue.name, this.#prefetch, this.#deliver);
    if (this.#cancelled.signal.aborted) return consumer.close();
    this.#consumer = consumer;
    void consumer.ended.then((reason) => this.#recover(link, reason));
  }

  async #recover(lostOn: Link, reason: unknown): Promise<void> {
    const { signal } = this.#cancelled;
    if (signal.aborted) return;
    this.#report(lostOn, reason);
    await this.#consumer?.close();
    for (let failures = 0; ;) {
      await backOff(failures, signal);
      if (signal.aborted) return;
      const { link } = this.#connection;
      try {
        if (link) return await this.#consume(link);
      } catch (error) {
        if (failures++ === 0) this.#report(link!, error);
      }
    }
  }

  /** The loss of a whole link is reported once, by the connection. */
  #report(link: Link, reason: unknown): void {
    if (!link.isOpen) return;
    const message = `listening to the queue '${this.#queue.name}' was interrupted`;
    this.#connection.report(
      message,
      'It goes on as soon as the broker allows.',
      this.#connection.describe(reason),
    );
  }
}
