import type { AbstractAggregateRoot } from '../domain/aggregate-root.js';

export type Publish = (event: unknown) => unknown;

/** Any entity with the two methods of an aggregate root will do. */
export async function publishEvents(entities: readonly object[], publish: Publish): Promise<void> {
  for (const root of entities as readonly Partial<AbstractAggregateRoot>[]) {
    if (typeof root.domainEvents !== 'function') continue;
    const events = [...root.domainEvents()];
    // First, or a listener that saves the entity would hear them again.
    root.clearDomainEvents?.();
    for (const event of events) await publish(event);
  }
}
