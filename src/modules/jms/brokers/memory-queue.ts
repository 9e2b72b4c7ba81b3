import type { Envelope, Queue } from './link.js';

export interface Stored {
  readonly envelope: Envelope;
  readonly sentTo: string;
  readonly serial: number;
  readonly expiry: number;
  redelivered: boolean;
}

export interface Taker {
  hasRoom(): boolean;
  take(stored: Stored): void;
}

/** A queue of the in-process broker: by priority, then in order of arrival, to its consumers in turns. */
export class MemoryQueue {
  readonly settings: Queue;
  readonly topics = new Set<string>();
  readonly takers = new Set<Taker>();
  readonly #waiting: Stored[] = [];
  #serial = 0;

  constructor(settings: Queue) {
    this.settings = settings;
  }

  add(envelope: Envelope, sentTo: string): void {
    const expiry = Date.now() + (envelope.timeToLive ?? Infinity);
    this.#insert({ envelope, sentTo, expiry, serial: this.#serial++, redelivered: false });
  }

  giveBack(stored: Stored): void {
    stored.redelivered = true;
    this.#insert(stored);
  }

  dispatch(): void {
    while (this.#waiting.length > 0) {
      const taker = [...this.takers].find((each) => each.hasRoom());
      if (!taker) return;
      const stored = this.#waiting.shift()!;
      if (stored.expiry <= Date.now()) continue;
      this.takers.delete(taker);
      this.takers.add(taker);
      taker.take(stored);
    }
  }

  #insert(stored: Stored): void {
    const isAhead = (other: Stored): boolean =>
      (this.#priorityOf(other) - this.#priorityOf(stored) || stored.serial - other.serial) > 0;
    this.#waiting.splice(this.#waiting.findLastIndex(isAhead) + 1, 0, stored);
    this.dispatch();
  }

  #priorityOf({ envelope }: Stored): number {
    return Math.min(envelope.properties.priority ?? 0, this.settings.maxPriority ?? 0);
  }
}

/** As an AMQP topic exchange matches. */
export function matchesTopic(pattern: string, topic: string): boolean {
  const words = topic.split('.');
  // For each number of words, whether the pattern so far can stand for them.
  let reached = [true, ...words.map(() => false)];
  for (const part of pattern.split('.')) {
    const before = reached;
    reached = before.map((_, count) =>
      part === '#'
        ? before.slice(0, count + 1).includes(true)
        : before[count - 1] === true && (part === '*' || part === words[count - 1]),
    );
  }
  return reached.at(-1)!;
}
