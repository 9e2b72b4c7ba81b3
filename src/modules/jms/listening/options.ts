import type { Duration } from '../../../conversion/quantities.js';
import type { JmsMessage, MessageConverter } from '../message.js';

/** The attributes of a listener and of its container. Compiled modules hold them, so they may only grow. */
export interface ListenerOptions {
  readonly destination: string;
  readonly destinationType?: 'queue' | 'topic' | 'durableTopic' | 'sharedDurableTopic';
  readonly subscription?: string;
  readonly clientId?: string;
  readonly responseDestination?: string;
  readonly responseDestinationType?: 'queue' | 'topic';
  readonly concurrency?: string;
  readonly prefetch?: number;
  readonly maxAttempts?: number;
  readonly retryDelay?: Duration;
  readonly retryMultiplier?: number;
  readonly maxRetryDelay?: Duration;
  readonly maxRedeliveries?: number;
  readonly deadLetterQueue?: string;
  readonly autoStartup?: boolean;
  readonly phase?: number;
  readonly messageConverter?: MessageConverter;
  readonly transactionManager?: { execute(definition: never, work: never): unknown };
  readonly errorHandler?: { handleError(error: unknown, message: JmsMessage): unknown };
}
