import type { Message } from './broker.js';
import type { Subscriptions } from './subscriptions.js';

/**
 * The sessions of each user in this process. A session's subscriptions to user destinations are in a table of
 * its own, and not in the broker under some name, so there is nothing that another could guess or match.
 */
export class Users {
  readonly #inboxes = new Map<string, Set<Subscriptions>>();

  /** Returns what undoes it. */
  add(user: string, inbox: Subscriptions): () => void {
    const inboxes = this.#inboxes.get(user) ?? new Set();
    this.#inboxes.set(user, inboxes.add(inbox));
    return () => {
      if (inboxes.delete(inbox) && inboxes.size === 0) this.#inboxes.delete(user);
    };
  }

  deliver(user: string, message: Message): void {
    for (const inbox of this.#inboxes.get(user) ?? []) inbox.deliver(message);
  }
}
