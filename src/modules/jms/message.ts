import type { Duration } from '../../conversion/quantities.js';

/** A plain name is a queue's, unless the template has `pub-sub-domain`. */
export type Destination = string | { readonly queue: string } | { readonly topic: string };

export interface MessageHeaders {
  readonly [name: string]: unknown;
  /** On a dead letter. A named member also lets planning tell this type from a payload that is a record. */
  readonly 'dead-letter-reason'?: unknown;
}

/** What a converter makes of a payload. */
export interface MessageContent {
  readonly body: Uint8Array | string;
  readonly contentType?: string;
}

export interface SendOptions {
  /** Strings, numbers and booleans. */
  readonly headers?: MessageHeaders;
  /** A random UUID by default. */
  readonly id?: string;
  readonly correlationId?: string;
  /** The queue for the reply. */
  readonly replyTo?: string;
  /** From 0 to 255. It counts in a queue that has a `max-priority`. */
  readonly priority?: number;
  /** How long it may wait in a queue before it is dropped. 0 is for ever. */
  readonly timeToLive?: Duration;
  /** Whether the broker writes it to disk; true by default. */
  readonly persistent?: boolean;
  /** Whether it is an error that no queue takes it; true by default. */
  readonly mandatory?: boolean;
}

/** A message that was received. */
export interface JmsMessage {
  readonly body: Buffer;
  readonly contentType?: string;
  readonly headers: MessageHeaders;
  /** The same in every attempt and redelivery. Other clients may send none. */
  readonly id?: string;
  readonly correlationId?: string;
  readonly replyTo?: string;
  readonly priority?: number;
  /** The queue or topic that it was sent to. */
  readonly destination: string;
  /** 1, and one more after each failure of the listener. */
  readonly attempt: number;
  /** Whether an earlier consumer had it and never said how that ended. */
  readonly redelivered: boolean;
}

export interface MessageConverter {
  toMessage(payload: unknown): MessageContent | Promise<MessageContent>;
  fromMessage(message: JmsMessage): unknown;
}
