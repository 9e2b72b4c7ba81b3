// Planning reads this from source. At run time it does nothing.
import { type OnMethod, inertFactory } from '../../decorators/inert.js';

export interface JmsListenerOptions {
  readonly destination: string;
  /** By default that of the container factory, or `durableTopic` if there is a `subscription`, or `queue`. */
  readonly destinationType?: 'queue' | 'topic' | 'durableTopic';
  /** The name of a durable subscription. */
  readonly subscription?: string;
  /** How many messages are handled at once. */
  readonly concurrency?: number | string;
  /** Where results go when the message names no queue for the reply. */
  readonly responseDestination?: string;
  /** The `factory-id` of the `<jms:listener-container>` that has the other settings. */
  readonly containerFactory?: string;
  /** The name of the listener's container as a bean, by which it can be stopped and started. */
  readonly id?: string;
}

/**
 * Calls a method with each message of a destination. `<jms:annotation-driven/>` switches it on.
 *
 * ```ts
 * @JmsListener({ destination: 'orders', concurrency: 4 })
 * async place(order: Order, headers: MessageHeaders) {}
 * ```
 */
export const JmsListener: (destination: string | JmsListenerOptions) => OnMethod = inertFactory;
