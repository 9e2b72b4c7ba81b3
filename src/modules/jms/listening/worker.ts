import type { RunningContext } from '../../../context/running-context.js';
import type { Delivery, Envelope, Queue } from '../brokers/link.js';
import type { JmsConnection } from '../connection.js';
import { deadLetterOf, historyOf, messageOf, withHistory } from '../envelopes.js';
import { DeadLetterError, JmsError, UnroutableMessageError } from '../errors.js';
import { forward } from '../forward.js';
import type { JmsMessage } from '../message.js';
import type { Handler } from './handler.js';
import type { ListenerOptions } from './options.js';
import type { Routes } from './routes.js';

export interface WorkerParts {
  readonly connection: JmsConnection;
  readonly context: RunningContext;
  readonly handler: Handler;
  readonly routes: Routes;
  readonly options: ListenerOptions;
}

/** Decides what becomes of each message. It is acknowledged only when it is done with, or safe in another queue. */
export class Worker {
  readonly #parts: WorkerParts;

  constructor(parts: WorkerParts) {
    this.#parts = parts;
  }

  /** Rejects only if the broker does not take a reply or a copy. */
  async process(delivery: Delivery): Promise<void> {
    if (delivery.redelivered) return this.#countRedelivery(delivery);
    const { connection, handler, context, options } = this.#parts;
    const message = messageOf(delivery);
    let args: unknown[] | undefined;
    let reply: Envelope | undefined;
    try {
      args = await handler.argumentsFor(message);
      reply = await handler.call(args, message, context);
    } catch (error) {
      const isLast = message.attempt >= (options.maxAttempts ?? 5) || error instanceof DeadLetterError;
      if (!args) return this.#bury(delivery, 'cannot read', error);
      return isLast ? this.#bury(delivery, 'failed on', error) : this.#retry(delivery, error);
    }
    if (reply && delivery.isHeld()) await connection.inTime('A reply', this.#reply(delivery, message, reply));
    delivery.acknowledge();
  }

  /** A broker tells that a message was delivered before, but not how often. So the count goes into a copy. */
  async #countRedelivery(delivery: Delivery): Promise<void> {
    const { failures, redeliveries } = historyOf(delivery);
    const { routes, options } = this.#parts;
    if (redeliveries < (options.maxRedeliveries ?? 5))
      return this.#forward(
        delivery,
        routes.redelivered,
        withHistory(delivery, { failures, redeliveries: redeliveries + 1 }),
      );
    const reason = `It was delivered ${redeliveries + 1} times, and each time its consumer ended or lost the connection.`;
    return this.#bury(delivery, 'gave up on', new JmsError(reason));
  }

  async #retry(delivery: Delivery, error: unknown): Promise<void> {
    const history = historyOf(delivery);
    const failures = history.failures + 1;
    const queue = this.#parts.routes.retryAfter(failures);
    await this.#tell(delivery, 'failed on', `It is tried again in ${queue.delay.milliseconds} ms.`, error);
    await this.#forward(delivery, queue, withHistory(delivery, { ...history, failures }));
  }

  async #bury(delivery: Delivery, verb: string, error: unknown): Promise<void> {
    const { routes, connection } = this.#parts;
    await this.#tell(delivery, verb, `It goes to the queue '${routes.dead.name}'.`, error);
    const letter = deadLetterOf(delivery, routes.source.name, connection.describe(error));
    await this.#forward(delivery, routes.dead, letter);
  }

  async #forward(delivery: Delivery, queue: Queue, copy: Envelope): Promise<void> {
    if (delivery.isHeld())
      await this.#parts.connection.inTime(`A copy for '${queue.name}'`, forward(delivery, queue, copy));
  }

  /** A requester that has gone, or a topic without subscribers, is no failure of the listener. */
  async #reply({ link }: Delivery, { replyTo }: JmsMessage, reply: Envelope): Promise<void> {
    const address = replyTo ? ({ kind: 'queue', name: replyTo } as const) : this.#parts.routes.response!;
    if ((await link.publish(address, reply)) || replyTo || address.kind === 'topic') return;
    await link.declare({ name: address.name });
    if (!(await link.publish(address, reply)))
      throw new UnroutableMessageError(`There is no queue '${address.name}'.`);
  }

  async #tell(delivery: Delivery, verb: string, outcome: string, error: unknown): Promise<void> {
    const { connection, handler, options } = this.#parts;
    const message = messageOf(delivery);
    const subject = `${handler.name} ${verb} a message from '${options.destination}' (attempt ${message.attempt})`;
    if (!options.errorHandler) return connection.report(subject, outcome, error);
    try {
      await options.errorHandler.handleError(error, message);
    } catch (failure) {
      connection.report(`${subject}, and so did the error handler`, outcome, failure);
    }
  }
}
