import type { Collection, EntityManager } from '@mikro-orm/core';
import { type Entity, type Library, type Metadata, type Property, isToMany } from '../orm/library.js';

/** Deletes managed entities. MikroORM cascades only to what is loaded, so that is loaded first. */
export async function removeAll(
  entities: Entity[],
  meta: Metadata,
  em: EntityManager,
  library: Library,
): Promise<void> {
  const seen = new Set<Entity>();
  async function loadDependants(given: Entity[], { relations }: Metadata): Promise<void> {
    const owners = given.filter((entity) => !seen.has(entity) && seen.add(entity));
    if (owners.length === 0) return;
    for (const property of relations.filter(cascadesRemoval)) {
      await em.populate(owners, [property.name] as never, { filters: false });
      const dependants = owners.flatMap<Entity>((owner) => {
        const value = owner[property.name];
        if (!value) return [];
        return isToMany(property)
          ? (value as Collection<Entity>).getItems()
          : (library.Reference.unwrapReference(value as Entity) as Entity);
      });
      await loadDependants(dependants, property.targetMeta!);
    }
  }
  await loadDependants(entities, meta);
  await em.remove(entities).flush();
}

function cascadesRemoval({ orphanRemoval, cascade = [] }: Property): boolean {
  return Boolean(orphanRemoval) || cascade.some((each: string) => each === 'remove' || each === 'all');
}
