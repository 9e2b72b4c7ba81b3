import { randomUUID } from 'node:crypto';
import type { Delivery } from './brokers/link.js';
import type { JmsConnection } from './connection.js';
import { messageOf } from './envelopes.js';
import { JmsError, JmsTimeoutError } from './errors.js';
import type { JmsMessage } from './message.js';
import { Subscription } from './subscription.js';
import { within } from './waiting.js';

const PREFETCH = 100;

/** The one queue that all replies to a connection come to. It outlasts a short outage. */
export class Replies {
  readonly #queue = `beanwire.replies.${randomUUID()}`;
  readonly #connection: JmsConnection;
  /** By correlation id. */
  readonly #awaited = new Map<string | undefined, (reply: JmsMessage | undefined) => void>();
  #subscription: Promise<Subscription> | undefined;

  constructor(connection: JmsConnection) {
    this.#connection = connection;
  }

  async ask(
    destination: string,
    timeout: number,
    send: (route: { correlationId: string; replyTo: string }) => Promise<void>,
  ): Promise<JmsMessage> {
    const correlationId = randomUUID();
    const replied = new Promise<JmsMessage | undefined>((resolve) =>
      this.#awaited.set(correlationId, resolve),
    );
    const exchange = async (): Promise<JmsMessage> => {
      await (this.#subscription ??= this.#subscribe());
      if (this.#awaited.has(correlationId)) await send({ correlationId, replyTo: this.#queue });
      const reply = await replied;
      if (reply) return reply;
      throw new JmsError(`The connection was closed before the reply from '${destination}' came.`);
    };
    try {
      return await within(timeout, exchange(), () => {
        throw new JmsTimeoutError(`No reply came from '${destination}' in ${timeout} ms.`);
      });
    } finally {
      this.#awaited.delete(correlationId);
    }
  }

  async close(): Promise<void> {
    const subscription = await this.#subscription?.catch(() => undefined);
    await subscription?.close();
    for (const settle of this.#awaited.values()) settle(undefined);
  }

  async #subscribe(): Promise<Subscription> {
    const queue = { name: this.#queue, temporary: true };
    const subscription = new Subscription(this.#connection, queue, PREFETCH, (reply) => this.#take(reply));
    try {
      await subscription.open();
      return subscription;
    } catch (error) {
      this.#subscription = undefined;
      await subscription.cancel();
      throw error;
    }
  }

  /** One that comes too late is dropped. */
  #take(delivery: Delivery): void {
    delivery.acknowledge();
    this.#awaited.get(delivery.envelope.properties.correlationId)?.(messageOf(delivery));
  }
}
