import { unescape } from 'node:querystring';
import type { RunningContext } from '../../../context/running-context.js';
import { toJson } from '../../web/converters/json.js';
import type { BrokerSettings } from '../settings.js';
import { type Broker, type Message, contentHeaders } from './broker.js';
import { Prefixes } from './prefixes.js';
import { Relay } from './relay.js';
import { SimpleBroker } from './simple-broker.js';
import { Users } from './users.js';

type GivenHeaders = Readonly<Record<string, string | number | boolean | undefined>>;

/** The bean of the broker in a `<websocket:message-broker>`. It is exported for compiled modules. */
export class MessageBroker {
  /** @internal */
  readonly prefixes: Prefixes;
  /** @internal */
  readonly users = new Users();
  /** @internal */
  broker!: Broker;
  readonly #settings: BrokerSettings;
  #isRunning = false;

  constructor(settings: BrokerSettings) {
    this.#settings = settings;
    this.prefixes = new Prefixes(settings);
  }

  setApplicationContext(context: unknown): void {
    const { relay } = this.#settings;
    this.broker = relay
      ? new Relay(relay, this.users, context as RunningContext)
      : new SimpleBroker(this.users);
  }

  isAutoStartup(): boolean {
    return true;
  }

  /** It starts before all that might send, and stops after it. */
  getPhase(): number {
    return Number.MIN_SAFE_INTEGER;
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  async start(): Promise<void> {
    this.#isRunning = true;
    await this.broker.start?.();
  }

  async stop(): Promise<void> {
    this.#isRunning = false;
    await this.broker.stop?.();
  }

  /** @internal */
  async send(message: Message): Promise<void> {
    const { destination } = message;
    const { prefixes } = this;
    if (prefixes.isUsers(destination)) {
      const [, user = '', ...rest] = destination.slice(prefixes.user.length).split('/');
      return this.sendToUser(unescape(user), { ...message, destination: rest.join('/') });
    }
    if (prefixes.isBrokers(destination)) return this.broker.publish(message);
    throw new Error(
      `Cannot send to ${destination}, which is not the broker's. Start it with one of the broker's prefixes.`,
    );
  }

  /** @internal */
  async sendToUser(user: string, message: Message): Promise<void> {
    if (typeof user !== 'string' || user === '')
      throw new TypeError('A user is given by a name that is not empty.');
    await this.broker.publishToUser(user, this.asUsers(message));
  }

  /** @internal With the destination that its user subscribes to. */
  asUsers(message: Message): Message {
    return { ...message, destination: `${this.prefixes.user}/${message.destination.replace(/^\//, '')}` };
  }
}

/**
 * Sends to STOMP clients from any bean. Its name is `brokerMessagingTemplate`. A string goes as text, bytes go as
 * they are, and anything else as JSON.
 *
 * ```ts
 * await template.convertAndSend('/topic/prices', { tea: 3 });
 * ```
 */
export class SimpMessagingTemplate {
  readonly #broker: MessageBroker;

  constructor(broker: MessageBroker) {
    this.#broker = broker;
  }

  /** Settles when the broker has the message. */
  async convertAndSend(destination: string, payload: unknown, headers?: GivenHeaders): Promise<void> {
    await this.#broker.send(messageOf(destination, payload, headers));
  }

  /** To each session of a user that subscribes to the destination with `/user` in front. */
  async convertAndSendToUser(
    user: string,
    destination: string,
    payload: unknown,
    headers?: GivenHeaders,
  ): Promise<void> {
    await this.#broker.sendToUser(user, messageOf(destination, payload, headers));
  }
}

/** @internal */
export function messageOf(destination: string, payload: unknown, given: GivenHeaders = {}): Message {
  const [type, body] = contentOf(payload);
  const texts = Object.entries(given).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  return {
    destination,
    headers: contentHeaders({ 'content-type': type, ...Object.fromEntries(texts) }),
    body,
  };
}

function contentOf(payload: unknown): [type: string, body: Buffer] {
  if (typeof payload === 'string') return ['text/plain;charset=UTF-8', Buffer.from(payload)];
  if (!ArrayBuffer.isView(payload)) return ['application/json', Buffer.from(toJson(payload))];
  return ['application/octet-stream', Buffer.from(payload.buffer, payload.byteOffset, payload.byteLength)];
}
