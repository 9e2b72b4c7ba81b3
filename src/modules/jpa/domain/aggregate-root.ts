/** Kept outside the entities, where the ORM neither maps nor serialises them. */
const pending = new WeakMap<object, unknown[]>();

/** A base for entities whose events a repository publishes when it saves or deletes them. */
export abstract class AbstractAggregateRoot {
  domainEvents(): readonly unknown[] {
    return pending.get(this) ?? [];
  }

  clearDomainEvents(): void {
    pending.delete(this);
  }

  protected registerEvent<Event>(event: Event): Event {
    pending.set(this, [...this.domainEvents(), event]);
    return event;
  }
}
