import type { RunningContext } from '../../../context/running-context.js';
import { type Link, type Message, type Subscription, contentHeaders } from '../broker/broker.js';
import type { MessageBroker } from '../broker/message-broker.js';
import { Subscriptions } from '../broker/subscriptions.js';
import { SessionSubscribeEvent, SessionUnsubscribeEvent, announce } from '../events.js';
import { StompError } from '../failures.js';
import type { Mappings } from '../mappings/mappings.js';
import type { Caller } from '../mappings/replies.js';
import type { StompMessage, WebSocketSession } from '../roles.js';
import type { Headers, Version } from './frames.js';

export interface TrafficServices {
  readonly context: RunningContext;
  readonly broker: MessageBroker;
  readonly mappings: Mappings;
}

interface Peer {
  readonly session: WebSocketSession;
  readonly version: Version;
  write(headers: Headers, body: Buffer): void;
  onLoss(reason: string): void;
}

const MAX_SUBSCRIPTIONS = 1000;
/** RabbitMQ has no longer names, and it bounds the work of matching patterns. */
const MAX_DESTINATION_BYTES = 255;
const MAX_ID_BYTES = 255;
const UNKNOWN_DESTINATION = 'Nothing takes that destination.';
/** Starts the ids of messages whose acknowledgement no broker waits for. */
const UNTRACKED = 'local-';

/** Takes each frame of a connected client to a mapping, to the broker, or to the client's own user destinations. */
export class Traffic {
  /** As it was at CONNECT. */
  readonly user: string | undefined;
  readonly #peer: Peer;
  readonly #services: TrafficServices;
  readonly #link: Link;
  readonly #subscriptions = new Map<string, Subscription>();
  readonly #inbox = new Subscriptions();
  readonly #caller: Caller;
  readonly #leave: (() => void) | undefined;
  #delivered = 0;

  static async open(peer: Peer, services: TrafficServices): Promise<Traffic> {
    const { user } = peer.session;
    if (user != null && (typeof user.name !== 'string' || user.name === ''))
      throw new TypeError("The user of a session has no name. Set it to an object such as { name: 'ann' }.");
    return new Traffic(peer, services, await services.broker.broker.connect(peer.onLoss));
  }

  private constructor(peer: Peer, services: TrafficServices, link: Link) {
    const { broker } = services;
    this.user = peer.session.user?.name;
    this.#peer = peer;
    this.#services = services;
    this.#link = link;
    this.#caller = { broker, user: this.user, deliver: (message) => this.#inbox.deliver(message) };
    this.#leave = this.user === undefined ? undefined : broker.users.add(this.user, this.#inbox);
  }

  handle(message: StompMessage): Promise<void> | void {
    switch (message.command) {
      case 'SEND':
        return this.#send(message);
      case 'SUBSCRIBE':
        return this.#subscribe(message);
      case 'UNSUBSCRIBE':
        return this.#unsubscribe(message);
      case 'ACK':
      case 'NACK':
        return this.#acknowledge(message);
      case 'BEGIN':
      case 'COMMIT':
      case 'ABORT':
        return this.#link.control(message);
      default:
        throw new StompError('The frame has an unknown command.');
    }
  }

  async close(): Promise<void> {
    this.#leave?.();
    await this.#link.close();
  }

  #send(message: StompMessage): Promise<void> | void {
    const { broker, mappings } = this.#services;
    const { headers, body } = message;
    const destination = destinationOf(message);
    if (broker.prefixes.isUsers(destination)) throw new StompError('Access is denied.');
    const handle = mappings.find(message, broker.prefixes.withinApplication(destination));
    if (handle && headers['transaction']) throw new StompError('That destination has no transactions.');
    if (handle) return handle(this.#caller);
    if (!broker.prefixes.isBrokers(destination)) throw new StompError(UNKNOWN_DESTINATION);
    return this.#link.send({ destination, headers: contentHeaders(headers), body }, message);
  }

  async #subscribe(message: StompMessage): Promise<void> {
    const { broker, mappings, context } = this.#services;
    const subscription = this.#subscriptionOf(message);
    const { id, destination } = subscription;
    const handle = mappings.find(message, broker.prefixes.withinApplication(destination));
    if (broker.prefixes.isUsers(destination)) this.#inbox.add(subscription);
    else if (broker.prefixes.isBrokers(destination)) await this.#link.subscribe(subscription, message);
    else if (!handle) throw new StompError(UNKNOWN_DESTINATION);
    this.#subscriptions.set(id, subscription);
    await handle?.({ ...this.#caller, answer: (answer) => subscription.deliver({ ...answer, destination }) });
    await announce(context, new SessionSubscribeEvent(message.session, destination));
  }

  #subscriptionOf(message: StompMessage): Subscription {
    const { version, write } = this.#peer;
    const [id, destination] = [this.#idOf(message), destinationOf(message)];
    if (Buffer.byteLength(id) > MAX_ID_BYTES) throw new StompError('The id is too long.');
    if (this.#subscriptions.has(id)) throw new StompError('That id is in use for a subscription.');
    if (this.#subscriptions.size >= MAX_SUBSCRIPTIONS)
      throw new StompError('There are too many subscriptions.');
    const acknowledges = version === '1.2' && (message.headers['ack'] ?? 'auto') !== 'auto';
    const deliver = ({ destination: sentTo, headers, body }: Message, ack?: string): void => {
      const messageId = ack ?? `${UNTRACKED}${++this.#delivered}`;
      const own = { destination: sentTo, subscription: id, 'message-id': messageId };
      write({ ...own, ack: acknowledges ? messageId : undefined, ...headers }, body);
    };
    return { id, destination, deliver };
  }

  async #unsubscribe(message: StompMessage): Promise<void> {
    const { broker, context } = this.#services;
    const subscription = this.#subscriptions.get(this.#idOf(message));
    if (!subscription) return;
    const { id, destination } = subscription;
    this.#subscriptions.delete(id);
    if (broker.prefixes.isUsers(destination)) this.#inbox.remove(subscription);
    else if (broker.prefixes.isBrokers(destination)) await this.#link.unsubscribe(subscription, message);
    await announce(context, new SessionUnsubscribeEvent(message.session, destination));
  }

  /** In 1.0 the destination may stand in for it. */
  #idOf({ headers }: StompMessage): string {
    return headers['id'] ?? required(headers, this.#peer.version === '1.0' ? 'destination' : 'id');
  }

  #acknowledge({ command, headers, body }: StompMessage): Promise<void> | void {
    const id = required(headers, this.#peer.version === '1.2' ? 'id' : 'message-id');
    if (!id.startsWith(UNTRACKED)) return this.#link.control({ command, headers: { ...headers, id }, body });
  }
}

function required(headers: Headers, name: string): string {
  if (!headers[name]) throw new StompError(`The frame lacks the header '${name}'.`);
  return headers[name];
}

function destinationOf({ headers }: StompMessage): string {
  const destination = required(headers, 'destination');
  if (Buffer.byteLength(destination) > MAX_DESTINATION_BYTES)
    throw new StompError('The destination is too long.');
  return destination;
}
