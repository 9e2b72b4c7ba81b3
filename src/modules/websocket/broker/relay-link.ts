import { unescape } from 'node:querystring';
import { StompError } from '../failures.js';
import type { Frame, Headers } from '../stomp/frames.js';
import { type Link, type Message, type Subscription, contentHeaders } from './broker.js';
import { type Account, RefusalError, Upstream } from './upstream.js';

export const UNAVAILABLE = 'The broker is not available.';
/** Starts the routing keys under which processes pass on their users' messages. */
export const USER_CHANNELS = 'beanwire.users';

/** With these, a sender would declare queues, or route to other destinations than the one that was checked. */
const STEERING = /^(?:x-.*|amqp-.*|reply-to|user-id|b?cc|durable|auto-delete|exclusive)$/is;

/** One client's own connection to the broker, so that its errors, transactions and acknowledgements are its own. */
export class RelayLink implements Link {
  readonly opened: Promise<void>;
  readonly #upstream: Upstream;
  readonly #onClose: () => void;
  readonly #subscriptions = new Map<string | undefined, Subscription>();

  constructor(account: Account, onLoss: (reason: string) => void, onClose: () => void) {
    this.#onClose = onClose;
    this.#upstream = new Upstream(account, {
      onMessage: (frame) => this.#deliver(frame),
      onLoss: (error) => onLoss(reasonFor(error)),
    });
    this.opened = this.#upstream.opened;
  }

  subscribe(subscription: Subscription, frame: Frame): Promise<void> {
    const { id, destination } = subscription;
    const { ack, 'prefetch-count': prefetch } = frame.headers;
    this.#subscriptions.set(id, subscription);
    return this.#forward(frame, { id, destination: permitted(destination), ack, 'prefetch-count': prefetch });
  }

  unsubscribe({ id }: Subscription, frame: Frame): Promise<void> {
    this.#subscriptions.delete(id);
    return this.#forward(frame, { id });
  }

  send({ destination, headers, body }: Message, frame: Frame): Promise<void> {
    const harmless = Object.fromEntries(Object.entries(headers).filter(([name]) => !STEERING.test(name)));
    const { transaction } = frame.headers;
    return this.#forward(frame, { ...harmless, destination: permitted(destination), transaction }, body);
  }

  control(frame: Frame): Promise<void> {
    const { id, transaction, requeue } = frame.headers;
    return this.#forward(frame, { id, transaction, requeue });
  }

  close(): Promise<void> {
    this.#onClose();
    return this.#upstream.close();
  }

  async #forward({ command, headers: { receipt } }: Frame, headers: Headers, body?: Buffer): Promise<void> {
    try {
      await this.#upstream[receipt === undefined ? 'send' : 'request'](command, headers, body);
    } catch (error) {
      throw new StompError(reasonFor(error));
    }
  }

  #deliver({ headers, body }: Frame): void {
    const message = { destination: headers['destination'] ?? '', headers: contentHeaders(headers), body };
    this.#subscriptions.get(headers['subscription'])?.deliver(message, headers['ack']);
  }
}

function reasonFor(error: unknown): string {
  return error instanceof RefusalError ? 'The broker refused a frame.' : UNAVAILABLE;
}

/** The channels are on a direct exchange, which has no wildcards: only their names lead there. */
function permitted(destination: string): string {
  if (unescape(destination).includes(USER_CHANNELS)) throw new StompError('Access is denied.');
  return destination;
}
