import type { Collection, EntityManager } from '@mikro-orm/core';
import { type Entity, type Metadata, isToMany } from './library.js';
import type { PersistenceUnit } from './persistence-unit.js';

const ENTITIES_AT_A_TIME = 500;

export function managedBy(em: EntityManager | undefined): Entity[] {
  return em ? [...em.getUnitOfWork().getIdentityMap()] : [];
}

/**
 * After a rollback to a savepoint: forgets what came after it, and reads the entities from before it again.
 * They stay managed, so the caller's later changes to them are still written.
 */
export async function restore(
  before: readonly Entity[],
  em: EntityManager,
  { library }: PersistenceUnit,
): Promise<void> {
  const loaded = new Map<Metadata, Entity[]>();
  em.clear();
  for (const entity of before) {
    const wrapped = library.wrap(entity, true);
    em.getUnitOfWork().register(entity);
    if (!wrapped.isInitialized()) continue;
    if (!loaded.has(wrapped.__meta)) loaded.set(wrapped.__meta, []);
    loaded.get(wrapped.__meta)!.push(entity);
  }

  const options = { refresh: true, filters: false, flushMode: library.FlushMode.COMMIT };
  for (const [meta, entities] of loaded) {
    const ids = entities.map((entity) => library.wrap(entity, true).getPrimaryKey());
    for (let start = 0; start < ids.length; start += ENTITIES_AT_A_TIME)
      await em.find(meta.class, ids.slice(start, start + ENTITIES_AT_A_TIME) as never, options);
  }
  for (const [meta, entities] of loaded) {
    for (const { name } of meta.relations.filter(isToMany)) {
      const holders = entities.filter((entity) =>
        (entity[name] as Collection<object> | undefined)?.isInitialized(),
      );
      for (const holder of holders) (holder[name] as Collection<object>).setDirty(false);
      await em.populate(holders, [name] as never, options);
    }
  }
}
