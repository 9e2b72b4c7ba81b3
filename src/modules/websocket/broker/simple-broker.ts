import { StompError } from '../failures.js';
import type { Broker, Link, Message, Subscription } from './broker.js';
import { Subscriptions } from './subscriptions.js';
import type { Users } from './users.js';

/** Gives each message to all who subscribe to it in this process, and keeps none. */
export class SimpleBroker implements Broker {
  readonly #subscriptions = new Subscriptions();
  readonly #users: Users;

  constructor(users: Users) {
    this.#users = users;
  }

  connect(): Link {
    const all = this.#subscriptions;
    const own = new Set<Subscription>();
    return {
      subscribe(subscription) {
        all.add(subscription);
        own.add(subscription);
      },
      unsubscribe(subscription) {
        all.remove(subscription);
        own.delete(subscription);
      },
      send: (message, { headers }) => (headers['transaction'] ? refuseTransaction() : all.deliver(message)),
      control: ({ command }) => (command.endsWith('ACK') ? undefined : refuseTransaction()),
      close: () => own.forEach((subscription) => all.remove(subscription)),
    };
  }

  publish(message: Message): void {
    this.#subscriptions.deliver(message);
  }

  publishToUser(user: string, message: Message): void {
    this.#users.deliver(user, message);
  }
}

function refuseTransaction(): never {
  throw new StompError('This broker has no transactions.');
}
