import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Address, Consumer, Delivery, Envelope, Link, Queue } from './link.js';
import { MemoryQueue, type Stored, type Taker, matchesTopic } from './memory-queue.js';

type Queues = Map<string, MemoryQueue>;

/** A broker with a name lasts as long as the process, and all who give that name share it. */
const brokers = new Map<string, Queues>();

/** A connection to the in-process broker. Like a real one, it never answers in the turn in which it is asked. */
export class MemoryLink implements Link {
  isOpen = true;
  readonly closed = new Promise<never>(() => {});
  readonly #queues: Queues;
  readonly #consumers = new Set<Consumer>();

  constructor(name: string) {
    this.#queues = brokers.get(name) ?? new Map();
    if (name !== '') brokers.set(name, this.#queues);
  }

  async declare(settings: Queue): Promise<void> {
    const { name, topic, maxPriority } = settings;
    const queue = this.#queues.get(name) ?? new MemoryQueue(settings);
    if (maxPriority && maxPriority !== queue.settings.maxPriority)
      throw new Error(`the queue '${name}' exists with another x-max-priority`);
    this.#queues.set(name, queue);
    if (topic !== undefined) queue.topics.add(topic);
  }

  async delete(queue: string): Promise<void> {
    this.#queues.delete(queue);
  }

  async publish({ kind, name }: Address, envelope: Envelope): Promise<boolean> {
    const queues =
      kind === 'queue'
        ? [this.#queues.get(name) ?? []].flat()
        : [...this.#queues.values()].filter(({ topics }) =>
            [...topics].some((each) => matchesTopic(each, name)),
          );
    for (const queue of queues) {
      const { delay } = queue.settings;
      if (!delay) queue.add(envelope, name);
      else setTimeout(() => this.#queues.get(delay.target)?.add(envelope, name), delay.milliseconds).unref();
    }
    await nextTurn();
    return queues.length > 0;
  }

  async consume(name: string, prefetch: number, deliver: (delivery: Delivery) => void): Promise<Consumer> {
    const queue = this.#queues.get(name);
    if (!queue) throw new Error(`there is no queue '${name}'`);
    const held = new Set<Stored>();
    const deliveryOf = (stored: Stored): Delivery => ({
      ...stored,
      link: this,
      isHeld: () => held.has(stored),
      acknowledge: () => void (held.delete(stored) && queue.dispatch()),
      flush: async () => {},
      giveBack: () => void (held.delete(stored) && queue.giveBack(stored)),
    });
    const taker: Taker = {
      hasRoom: () => held.size < prefetch,
      take(stored) {
        held.add(stored);
        setImmediate(deliver, deliveryOf(stored));
      },
    };
    const consumer: Consumer = {
      ended: new Promise(() => {}),
      async cancel() {
        queue.takers.delete(taker);
        await nextTurn();
      },
      close: async () => {
        this.#consumers.delete(consumer);
        await consumer.cancel();
        for (const stored of held) deliveryOf(stored).giveBack();
      },
    };
    this.#consumers.add(consumer);
    queue.takers.add(taker);
    queue.dispatch();
    return consumer;
  }

  async close(): Promise<void> {
    this.isOpen = false;
    for (const consumer of this.#consumers) await consumer.close();
  }
}
