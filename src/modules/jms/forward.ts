import type { Delivery, Envelope, Queue } from './brokers/link.js';
import { JmsError } from './errors.js';

/** Puts a copy of a message in another queue, and lets go of the original only when the broker has confirmed that. */
export async function forward(delivery: Delivery, queue: Queue, copy: Envelope): Promise<void> {
  const { link } = delivery;
  await link.declare(queue);
  if (!(await link.publish({ kind: 'queue', name: queue.name }, copy)))
    throw new JmsError(`The queue '${queue.name}' has been deleted.`);
  delivery.acknowledge();
  await delivery.flush();
}

export function deadLetterQueueOf(source: string): string {
  return `${source}.dead`;
}
