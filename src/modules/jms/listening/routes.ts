import { randomUUID } from 'node:crypto';
import type { Address, Queue } from '../brokers/link.js';
import { deadLetterQueueOf } from '../forward.js';
import { checked } from '../settings.js';
import type { ListenerOptions } from './options.js';

/** The queues of one listener. Messages wait in them across releases, so their names never change. */
export class Routes {
  readonly source: Queue;
  /** For messages whose consumer vanished. They are taken one at a time, so one that kills its process harms no others. */
  readonly redelivered: Queue;
  /** For retries whose wait is over. The broker moves them unconfirmed, so a source with a length limit would drop them. */
  readonly due: Queue;
  readonly dead: Queue;
  readonly response: Address | undefined;
  readonly #options: ListenerOptions;

  constructor(options: ListenerOptions) {
    const { destination, subscription, clientId, responseDestination, deadLetterQueue } = options;
    const { destinationType = subscription ? 'durableTopic' : 'queue' } = options;
    const isQueue = destinationType === 'queue';
    const temporary = destinationType === 'topic';
    const lasting = isQueue ? destination : [destination, clientId, subscription].filter(Boolean).join('.');
    const name = temporary ? `beanwire.subscriber.${randomUUID()}` : lasting;

    this.#options = options;
    this.source = checked({ name, temporary, topic: isQueue ? undefined : destination });
    this.redelivered = { name: `${name}.redelivered`, temporary };
    this.due = { name: `${name}.retry.due`, temporary };
    // A listener to its container's dead letters would else fail on one message for ever.
    const shared = deadLetterQueue === name ? undefined : deadLetterQueue;
    this.dead = { name: shared ?? deadLetterQueueOf(temporary ? destination : name) };
    const { responseDestinationType: kind = isQueue ? 'queue' : 'topic' } = options;
    this.response = responseDestination === undefined ? undefined : { kind, name: responseDestination };
  }

  /** Those that should take messages even before the listener starts. */
  get lasting(): Queue[] {
    const responses = this.response?.kind === 'queue' ? [{ name: this.response.name }] : [];
    return this.source.temporary ? responses : [this.source, ...responses];
  }

  /** Each delay has a queue of its own, since only the message at the head of a queue can expire. */
  retryAfter(failures: number): Required<Pick<Queue, 'delay'>> & Queue {
    const {
      retryDelay = 1000,
      retryMultiplier = 2,
      maxRetryDelay = Math.max(retryDelay, 60_000),
    } = this.#options;
    const grown = retryDelay && retryDelay * retryMultiplier ** (failures - 1);
    const milliseconds = Math.round(Math.min(grown, maxRetryDelay));
    const { name, temporary } = this.source;
    return {
      name: `${name}.retry.${milliseconds}`,
      temporary,
      delay: { milliseconds, target: this.due.name },
    };
  }
}
