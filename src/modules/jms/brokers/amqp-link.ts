import type * as Amqp from 'amqplib';
import { loadPeer } from '../../../resources/peers.js';
import { within } from '../waiting.js';
import type { Address, Consumer, Delivery, Envelope, Link, Queue } from './link.js';

/** RabbitMQ's STOMP and MQTT plug-ins have their topics here too. */
const TOPICS = 'amq.topic';
const CONNECT_TIMEOUT = 10_000;
const CLOSE_TIMEOUT = 3000;
const TEMPORARY_LIFE = 60_000;
const NOT_FOUND = 404;

interface Unconfirmed {
  readonly key: string;
  isRouted: boolean;
}

function ignore(): void {}

/** A connection to RabbitMQ. */
export class AmqpLink implements Link {
  isOpen = true;
  blockage: string | undefined;
  readonly closed: Promise<unknown>;
  readonly #model: Amqp.ChannelModel;
  readonly #socket: AbortController;
  readonly #unconfirmed = new Set<Unconfirmed>();
  /** Why the broker closed a channel, which amqplib does not tell those who wait for a confirm. */
  readonly #faults = new WeakMap<Amqp.Channel, unknown>();
  readonly #declaring = new Map<string, Promise<void>>();
  #publisher: Promise<Amqp.ConfirmChannel> | undefined;

  /** Aborting `socket` ends the attempt. */
  static async open(url: URL, socket: AbortController): Promise<AmqpLink> {
    const amqp = await loadPeer<typeof Amqp>('amqplib', 'Messaging through RabbitMQ');
    // Given apart from the URL, since amqplib would decode them as Latin-1.
    const [user, password] = url.username ? [url.username, url.password] : ['guest', 'guest'];
    const credentials = amqp.credentials.plain(decodeURIComponent(user), decodeURIComponent(password));
    const options = { credentials, noDelay: true, timeout: CONNECT_TIMEOUT, signal: socket.signal };
    const bare = Object.assign(new URL(url), { username: '', password: '' });
    return new AmqpLink(await amqp.connect(bare.href, options), socket);
  }

  private constructor(model: Amqp.ChannelModel, socket: AbortController) {
    this.#model = model;
    this.#socket = socket;
    letProcessEnd(model);
    model.on('error', ignore);
    model.on('blocked', (reason) => (this.blockage = reason));
    model.on('unblocked', () => (this.blockage = undefined));
    this.closed = new Promise((resolve) => {
      model.on('close', (reason) => {
        this.isOpen = false;
        resolve(reason ?? 'the broker closed it');
        // amqplib only ends its own half, which a silent peer would leave open.
        socket.abort();
      });
    });
  }

  /** Callers share a declaration that is under way, or many failures at once would use up the channels. */
  declare(queue: Queue): Promise<void> {
    const key = JSON.stringify(queue);
    const declaring =
      this.#declaring.get(key) ?? this.#declare(queue).finally(() => this.#declaring.delete(key));
    this.#declaring.set(key, declaring);
    return declaring;
  }

  async delete(queue: string): Promise<void> {
    await this.#aside((channel) => channel.deleteQueue(queue));
  }

  async publish({ kind, name }: Address, envelope: Envelope): Promise<boolean> {
    const { body, headers, persistent, timeToLive, properties } = envelope;
    const channel = await (this.#publisher ??= this.#openPublisher());
    const exchange = kind === 'topic' ? TOPICS : '';
    const options = { ...properties, headers, persistent, expiration: timeToLive, mandatory: true };
    const sent = { key: keyOf(exchange, name, properties.messageId), isRouted: true };
    this.#unconfirmed.add(sent);
    try {
      await new Promise<void>((resolve, reject) => {
        channel.publish(exchange, name, body, options, (error) => (error ? reject(error) : resolve()));
      });
      return sent.isRouted;
    } catch (error) {
      throw this.#faults.get(channel) ?? error;
    } finally {
      this.#unconfirmed.delete(sent);
    }
  }

  async consume(queue: string, prefetch: number, deliver: (delivery: Delivery) => void): Promise<Consumer> {
    const channel = this.#watched(await this.#model.createChannel());
    let isHeld = true;
    let end: (reason: unknown) => void;
    const ended = new Promise((resolve) => (end = resolve));
    channel.on('close', () => {
      isHeld = false;
      end(this.#faults.get(channel) ?? 'its channel was closed');
    });
    const settle = (action: () => void): void => {
      try {
        action();
      } catch {
        // The channel is closing or closed, and so the broker takes the message back.
      }
    };
    await channel.prefetch(prefetch);
    const { consumerTag } = await channel.consume(queue, (message) => {
      if (!message) return end('the queue was deleted');
      deliver({
        envelope: envelopeOf(message),
        sentTo: message.fields.routingKey,
        redelivered: message.fields.redelivered,
        link: this,
        isHeld: () => isHeld,
        acknowledge: () => settle(() => channel.ack(message)),
        // A channel works in order, so any answer on it will do.
        flush: () => this.#briefly(() => channel.prefetch(prefetch)),
        giveBack: () => settle(() => channel.nack(message)),
      });
    });
    return {
      ended,
      cancel: () => this.#briefly(() => channel.cancel(consumerTag)),
      close: () => this.#briefly(() => channel.close()),
    };
  }

  async close(): Promise<void> {
    await this.#briefly(() => this.#model.close());
    this.#socket.abort();
  }

  /** For taking leave, which must neither fail nor wait for a broker that has gone silent. */
  async #briefly(work: () => Promise<unknown>): Promise<void> {
    if (this.isOpen) await within(CLOSE_TIMEOUT, work().then(ignore, ignore), ignore);
  }

  async #openPublisher(): Promise<Amqp.ConfirmChannel> {
    const forget = (): void => (this.#publisher = undefined);
    const opening = this.#model.createConfirmChannel();
    opening.catch(forget);
    const channel = this.#watched(await opening);
    channel.on('close', forget);
    // A message that no queue takes comes back before its confirm.
    channel.on('return', ({ fields, properties }: Amqp.Message) => {
      const key = keyOf(fields.exchange, fields.routingKey, properties.messageId);
      for (const sent of this.#unconfirmed) if (sent.key === key) sent.isRouted = false;
    });
    return channel;
  }

  async #declare(queue: Queue): Promise<void> {
    const { name, topic, maxPriority, temporary, delay } = queue;
    // Looking at a temporary queue would not prolong its life.
    if (maxPriority || temporary || delay || !(await this.#exists(name)))
      await this.#aside((channel) => channel.assertQueue(name, optionsOf(queue)));
    if (topic !== undefined) await this.#aside((channel) => channel.bindQueue(name, TOPICS, topic));
  }

  async #exists(queue: string): Promise<boolean> {
    try {
      await this.#aside((channel) => channel.checkQueue(queue));
      return true;
    } catch (error) {
      if ((error as { code?: unknown }).code === NOT_FOUND) return false;
      throw error;
    }
  }

  /** On a channel of its own, since a refusal closes the channel. */
  async #aside(work: (channel: Amqp.Channel) => Promise<unknown>): Promise<void> {
    const channel = this.#watched(await this.#model.createChannel());
    await work(channel);
    await this.#briefly(() => channel.close());
  }

  #watched<Channel extends Amqp.Channel>(channel: Channel): Channel {
    channel.on('error', (error) => this.#faults.set(channel, error));
    return channel;
  }
}

/**
 * Whoever waits for the broker has a timer that keeps the process alive. amqplib has no public way to do this, so with
 * a version that has other fields the process just lives until its context is closed.
 */
function letProcessEnd({ connection }: Amqp.ChannelModel): void {
  type Handle = { unref?(): void } | undefined;
  const { stream, heartbeater } = Object(connection) as {
    stream?: Handle;
    heartbeater?: Record<string, Handle>;
  };
  for (const handle of [stream, heartbeater?.sendTimer, heartbeater?.recvTimer]) handle?.unref?.();
}

function keyOf(exchange: string, routingKey: string, id: unknown): string {
  return JSON.stringify([exchange, routingKey, id]);
}

function optionsOf({ maxPriority, temporary, delay }: Queue): Amqp.Options.AssertQueue {
  return {
    durable: true,
    maxPriority,
    expires: temporary ? TEMPORARY_LIFE + (delay?.milliseconds ?? 0) : undefined,
    ...(delay && {
      messageTtl: delay.milliseconds,
      deadLetterExchange: '',
      deadLetterRoutingKey: delay.target,
    }),
  };
}

/** The user's id is left out: the broker would refuse a copy that is sent in another's name. */
function envelopeOf({ content, properties: all }: Amqp.Message): Envelope {
  const { headers = {}, deliveryMode, expiration: _expiration, userId: _userId, ...properties } = all;
  return { body: content, headers, persistent: deliveryMode === 2, properties };
}
