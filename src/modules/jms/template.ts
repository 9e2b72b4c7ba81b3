import { types } from 'node:util';
import type { Duration } from '../../conversion/quantities.js';
import { openSynchronizations, scopes } from '../tx/scope.js';
import type { Address, Delivery } from './brokers/link.js';
import type { JmsConnection } from './connection.js';
import { JsonMessageConverter } from './converters.js';
import { deadLetterOf, envelopeOf, messageOf } from './envelopes.js';
import { JmsError } from './errors.js';
import { deadLetterQueueOf, forward } from './forward.js';
import type { Destination, JmsMessage, MessageContent, MessageConverter, SendOptions } from './message.js';
import { checked } from './settings.js';
import { within } from './waiting.js';

export interface JmsTemplateOptions {
  /** For `convertAndSend(payload)` and `receive()`. */
  readonly defaultDestination?: string;
  /** Whether a plain name is a topic's. */
  readonly pubSubDomain?: boolean;
  readonly messageConverter?: MessageConverter;
  /** Whether a message that is sent inside a transaction waits for the commit, and is dropped by a rollback. */
  readonly sessionTransacted?: boolean;
  /** 1s by default. */
  readonly receiveTimeout?: Duration;
  /** 5s by default. */
  readonly replyTimeout?: Duration;
  readonly priority?: number;
  readonly timeToLive?: Duration;
  readonly persistent?: boolean;
  readonly mandatory?: boolean;
}

type RequestOptions = Omit<SendOptions, 'correlationId' | 'replyTo'> &
  Pick<JmsTemplateOptions, 'replyTimeout'>;
type ReceiveOptions = Pick<JmsTemplateOptions, 'receiveTimeout'>;

/**
 * Sends and receives messages. Sending resolves once the broker has confirmed that it has the message.
 *
 * ```ts
 * await jms.convertAndSend('orders', order, { headers: { tenant: 'acme' } });
 * const price = await jms.convertSendAndReceive<number>('prices', { sku: 'tea' });
 * ```
 */
export class JmsTemplate {
  readonly #connection: JmsConnection;
  readonly #options: JmsTemplateOptions;
  readonly #converter: MessageConverter;

  constructor(connectionFactory: JmsConnection, options: JmsTemplateOptions = {}) {
    this.#connection = connectionFactory;
    this.#options = checked(options);
    this.#converter = options.messageConverter ?? new JsonMessageConverter();
  }

  async send(destination: Destination, content: MessageContent, options: SendOptions = {}): Promise<void> {
    const publish = this.#prepare(this.#addressOf(destination), content, options);
    if (!this.#options.sessionTransacted) return publish();
    // What comes too late for its transaction must not go out, since that may have been rolled back.
    const refusal = scopes.getStore()?.transaction?.refusal();
    if (refusal) throw refusal;
    const transaction = openSynchronizations();
    if (transaction?.hasTransaction) transaction.add({ afterCommit: publish });
    else await publish();
  }

  convertAndSend(payload: unknown): Promise<void>;
  convertAndSend(destination: Destination, payload: unknown, options?: SendOptions): Promise<void>;
  async convertAndSend(...args: [unknown] | [Destination, unknown, SendOptions?]): Promise<void> {
    const [destination, payload, options] = args.length === 1 ? [this.#default(), args[0]] : args;
    const content = this.#converter.toMessage(payload);
    // Without a pause where none is needed, so that a call that nobody awaits still joins its transaction.
    await this.send(destination, types.isPromise(content) ? await content : content, options);
  }

  /** Takes the next message of a queue, or gives undefined when none comes in time. */
  receive(queue?: string, options?: ReceiveOptions): Promise<JmsMessage | undefined> {
    return this.#receive(queue, options, (message) => message);
  }

  /** A message that cannot be read goes to the dead letters, and the call fails. */
  receiveAndConvert<Payload = unknown>(
    queue?: string,
    options?: ReceiveOptions,
  ): Promise<Payload | undefined> {
    return this.#receive(queue, options, (message) => this.#converter.fromMessage(message) as Payload);
  }

  /** Sends at once, even inside a transaction, and waits for the reply. A request that nobody takes in time expires. */
  async sendAndReceive(
    destination: Destination,
    content: MessageContent,
    options: RequestOptions = {},
  ): Promise<JmsMessage> {
    const { replyTimeout = 5000, timeToLive = replyTimeout } = { ...this.#options, ...checked(options) };
    const address = this.#addressOf(destination);
    return this.#connection.replies.ask(address.name, replyTimeout, (route) =>
      this.#prepare(address, content, { ...options, timeToLive, ...route })(),
    );
  }

  async convertSendAndReceive<Reply = unknown>(
    destination: Destination,
    payload: unknown,
    options?: RequestOptions,
  ): Promise<Reply> {
    const reply = await this.sendAndReceive(destination, await this.#converter.toMessage(payload), options);
    return this.#converter.fromMessage(reply) as Reply;
  }

  #prepare(address: Address, content: MessageContent, given: SendOptions): () => Promise<void> {
    const options = { ...this.#options, ...checked(given) };
    const envelope = envelopeOf(content, options);
    return () => this.#connection.publish(address, envelope, options.mandatory);
  }

  async #receive<Result>(
    queue: string | undefined,
    options: ReceiveOptions = {},
    read: (message: JmsMessage) => Result,
  ): Promise<Result | undefined> {
    const { receiveTimeout = 1000 } = { ...this.#options, ...checked(options) };
    const { kind, name } = this.#addressOf(queue ?? this.#default());
    if (kind === 'topic')
      throw new JmsError(`'${name}' is a topic, which keeps no messages. Use a listener.`);
    const end = Date.now() + receiveTimeout;
    for (;;) {
      let delivery: Delivery | undefined;
      let arrive: (value?: unknown) => void;
      const arrived = new Promise((resolve) => (arrive = resolve));
      let isOver = false;
      const opening = this.#connection.run(`Receiving from the queue '${name}'`, async (link) => {
        await link.declare({ name });
        const opened = await link.consume(name, 1, (first) => arrive((delivery = first)));
        // The broker has answered after the caller gave up.
        if (isOver) await opened.close();
        return opened;
      });
      const consumer = await opening.finally(() => (isOver = true));
      try {
        await within(Math.max(end - Date.now(), 0), Promise.race([arrived, consumer.ended]), () => {});
        await consumer.cancel();
        if (delivery?.isHeld()) return await this.#read(delivery, name, read);
      } finally {
        await consumer.close();
      }
      if (Date.now() >= end) return undefined;
    }
  }

  async #read<Result>(
    delivery: Delivery,
    queue: string,
    read: (message: JmsMessage) => Result,
  ): Promise<Result> {
    try {
      const result = await read(messageOf(delivery));
      delivery.acknowledge();
      return result;
    } catch (error) {
      const letter = deadLetterOf(delivery, queue, this.#connection.describe(error));
      await this.#connection.inTime(
        'A dead letter',
        forward(delivery, { name: deadLetterQueueOf(queue) }, letter),
      );
      throw error;
    }
  }

  #addressOf(destination: Destination): Address {
    const isPlain = typeof destination === 'string';
    const { queue, topic } = Object(destination) as { queue?: string; topic?: string };
    const name = isPlain ? destination : (topic ?? queue ?? '');
    checked({ destination: name });
    const isTopic = isPlain ? this.#options.pubSubDomain : topic !== undefined;
    return { kind: isTopic ? 'topic' : 'queue', name };
  }

  #default(): string {
    const { defaultDestination } = this.#options;
    if (defaultDestination !== undefined) return defaultDestination;
    throw new JmsError('No destination is given. Name one, or give the template a default-destination.');
  }
}
