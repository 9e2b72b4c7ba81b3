import type { Collection, EntityManager } from '@mikro-orm/core';
import { OptimisticLockingFailureError } from '../errors.js';
import {
  type Entity,
  type Library,
  type Metadata,
  type Property,
  declaredProperties,
  isToMany,
  isToOne,
} from '../orm/library.js';

/** Brings new and detached entities into the persistence context of a transaction. */
export class Merger {
  readonly #em: EntityManager;
  readonly #library: Library;
  readonly #merged = new Map<Entity, Entity>();

  constructor(em: EntityManager, library: Library) {
    this.#em = em;
    this.#library = library;
  }

  /** Gives the managed entity: the same one if it is new or managed, and else the one that takes its values. */
  async merge(entity: Entity): Promise<Entity> {
    const known = this.#merged.get(entity);
    if (known) return known;
    const wrapped = this.#library.wrap(entity, true);
    const stored = this.#isNew(entity) ? null : await this.stored(entity);
    if (!stored && wrapped.__originalEntityData) throw conflict(wrapped.__meta, 'deleted');
    const managed = stored ?? entity;
    this.#merged.set(entity, managed);
    if (!wrapped.isInitialized()) return managed;
    for (const property of declaredProperties(wrapped.__meta)) await this.#copy(property, entity, managed);
    this.#em.persist(managed);
    return managed;
  }

  /** The managed entity with the same id. Fails if its row has changed since this one was read. */
  async stored(entity: Entity): Promise<Entity | null> {
    const stored = await this.#load(entity);
    const meta = this.#library.wrap(entity, true).__meta;
    const version = stored && entity[meta.versionProperty];
    if (version != null && Number(version) !== Number(stored![meta.versionProperty]))
      throw conflict(meta, 'changed');
    return stored;
  }

  #isNew(entity: Entity): boolean {
    const wrapped = this.#library.wrap(entity, true);
    if (!wrapped.hasPrimaryKey()) return true;
    return (
      !wrapped.__originalEntityData && typeof entity['isNew'] === 'function' && Boolean(entity['isNew']())
    );
  }

  async #load(entity: Entity): Promise<Entity | null> {
    const wrapped = this.#library.wrap(entity, true);
    if (!wrapped.hasPrimaryKey()) return null;
    if (wrapped.__em === this.#em && !wrapped.isInitialized()) return entity;
    // A flush now would write what is only half merged.
    const options = { flushMode: this.#library.FlushMode.COMMIT, filters: false };
    return await this.#em.findOne(wrapped.__meta.class, wrapped.getPrimaryKey() as never, options);
  }

  async #copy(property: Property, from: Entity, to: Entity): Promise<void> {
    const { name, primary, version, persist, formula, ref } = property;
    const value = from[name];
    if (value === undefined || version || persist === false || formula || (primary && from !== to)) return;
    if (isToMany(property))
      return await this.#copyItems(property, value as Collection<Entity>, to[name] as Collection<Entity>);
    if (isToOne(property) && this.#library.Utils.isEntity(value, true)) {
      const { Reference } = this.#library;
      const given = Reference.unwrapReference(value as Entity) as Entity;
      const related = await this.#related(given, property);
      if (from !== to || related !== given) to[name] = ref ? Reference.create(related) : related;
    } else if (from !== to) {
      to[name] = value;
    }
  }

  async #copyItems(property: Property, from: Collection<Entity>, to: Collection<Entity>): Promise<void> {
    if (!from.isInitialized() || !(from.isDirty() || cascades(property))) return;
    const given = from.getItems();
    if (!to.isInitialized()) await to.init({ flushMode: this.#library.FlushMode.COMMIT } as never);
    const items: Entity[] = [];
    for (const item of given) items.push(await this.#related(item, property));
    const kept = new Set(items);
    to.remove(to.getItems().filter((item) => !kept.has(item)));
    to.add(items);
  }

  /** The changes to a detached entity come along only where the relation cascades merges. */
  async #related(entity: Entity, property: Property): Promise<Entity> {
    const merged = this.#merged.get(entity);
    if (merged) return merged;
    if (cascades(property) || this.#isNew(entity)) return await this.merge(entity);
    return (await this.#load(entity)) ?? (await this.merge(entity));
  }
}

function cascades({ cascade = [] }: Property): boolean {
  return cascade.some((each: string) => each === 'merge' || each === 'all');
}

function conflict({ className }: Metadata, fate: string): Error {
  return new OptimisticLockingFailureError(
    `The ${className} was ${fate} after it had been read. Read it again, and repeat the change.`,
  );
}
