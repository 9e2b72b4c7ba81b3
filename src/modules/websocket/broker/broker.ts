import type { Frame, Headers } from '../stomp/frames.js';

export interface Message {
  readonly destination: string;
  readonly headers: Headers;
  readonly body: Buffer;
}

export interface Subscription {
  readonly id: string;
  /** As the client wrote it. */
  readonly destination: string;
  /** `ack` is what a broker that wants an acknowledgement knows the message by. */
  deliver(message: Message, ack?: string): void;
}

/** One client's line to the broker. If a frame asks for a receipt, its promise waits until the broker has it. */
export interface Link {
  subscribe(subscription: Subscription, frame: Frame): Promise<void> | void;
  unsubscribe(subscription: Subscription, frame: Frame): Promise<void> | void;
  send(message: Message, frame: Frame): Promise<void> | void;
  /** An acknowledgement, or the beginning or end of a transaction. */
  control(frame: Frame): Promise<void> | void;
  close(): Promise<void> | void;
}

export interface Broker {
  start?(): Promise<void>;
  stop?(): Promise<void>;
  /** `onLoss` takes what the client may be told. */
  connect(onLoss: (reason: string) => void): Promise<Link> | Link;
  publish(message: Message): Promise<void> | void;
  publishToUser(user: string, message: Message): Promise<void> | void;
}

/** Clients drop spaces, a CR or a BOM around a name. With a false length, they would read a body as further frames. */
const OF_THE_PROTOCOL =
  /^\W*(?:destination|subscription|message-id|ack|receipt|transaction|content-length)\W*$/i;

/** Those that travel with a message from its sender to its subscribers. */
export function contentHeaders(headers: Headers): Headers {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_THE_PROTOCOL.test(name)));
}
