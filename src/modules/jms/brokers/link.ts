// The little that is asked of a broker. Retries, replies and reconnection are built on it once, for both.
import type { MessageHeaders } from '../message.js';

export interface Address {
  readonly kind: 'queue' | 'topic';
  readonly name: string;
}

export interface Queue {
  readonly name: string;
  /** The topics that it gets a copy of: `*` stands for one word between dots, and `#` for any number. */
  readonly topic?: string;
  readonly maxPriority?: number;
  /** Whether the broker deletes it once nobody has used it for a while. */
  readonly temporary?: boolean;
  /** Makes it a waiting room, whose messages move on to another queue. */
  readonly delay?: { readonly milliseconds: number; readonly target: string };
}

/** A message as a broker keeps it. */
export interface Envelope {
  readonly body: Buffer;
  readonly headers: MessageHeaders;
  readonly persistent: boolean;
  readonly timeToLive?: number;
  /** By AMQP's names. A message from another client may have more, which its copies keep. */
  readonly properties: {
    readonly contentType?: string;
    readonly messageId?: string;
    readonly correlationId?: string;
    readonly replyTo?: string;
    readonly priority?: number;
  };
}

export interface Delivery {
  readonly envelope: Envelope;
  readonly sentTo: string;
  readonly redelivered: boolean;
  readonly link: Link;
  /** False once its consumer is closed or lost. The broker then has it back, and settling it does nothing. */
  isHeld(): boolean;
  acknowledge(): void;
  /** Resolves once the broker has the acknowledgement. */
  flush(): Promise<void>;
  giveBack(): void;
}

export interface Consumer {
  /** Gives the reason when no more will be delivered, as when the queue is deleted or the link is lost. */
  readonly ended: Promise<unknown>;
  /** Stops deliveries. Those that were made can still be settled. */
  cancel(): Promise<void>;
  /** Gives back what is not settled. */
  close(): Promise<void>;
}

/** One connection, which is never opened again. */
export interface Link {
  readonly isOpen: boolean;
  /** Why the broker takes no messages for now. */
  readonly blockage?: string;
  /** Gives the reason. */
  readonly closed: Promise<unknown>;
  /** A queue that exists is used as it is, unless it is to have a priority. */
  declare(queue: Queue): Promise<void>;
  delete(queue: string): Promise<void>;
  /** Resolves once the broker answers for the message, to whether any queue took it. */
  publish(address: Address, envelope: Envelope): Promise<boolean>;
  consume(queue: string, prefetch: number, deliver: (delivery: Delivery) => void): Promise<Consumer>;
  close(): Promise<void>;
}
