import type { EntityManager } from '@mikro-orm/core';
import { Example } from '../domain/example.js';
import { Sort } from '../domain/sort.js';
import { Specification } from '../domain/specification.js';
import { misuse } from '../errors.js';
import type { Entity } from '../orm/library.js';
import { filterOfExample } from '../queries/by-example.js';
import { listIn } from '../queries/conditions.js';
import { EntitySource, type Site } from '../queries/entity-source.js';
import { isPageable, resultOf } from '../queries/results.js';
import { faultOf, mismatchOf } from '../queries/value-faults.js';
import type { BaseMethod } from './declaration.js';
import { type Publish, publishEvents } from './domain-events.js';
import { Merger } from './merge.js';
import { removeAll } from './remove.js';

/** The methods of `JpaRepository`. An argument that is left out differs from one that is undefined. */
export class SimpleRepository implements Record<BaseMethod, Function> {
  readonly #site: Site;
  readonly #publish: Publish;

  constructor(site: Site, publish: Publish) {
    this.#site = site;
    this.#publish = publish;
  }

  async save(entity: unknown): Promise<Entity> {
    return (await this.saveAll([entity]))[0]!;
  }

  saveAndFlush(entity: unknown): Promise<Entity> {
    return this.save(entity);
  }

  saveAll(given: unknown): Promise<Entity[]> {
    return this.#write(async (em) => {
      const entities = this.#entitiesIn(given, em);
      const merger = new Merger(em, this.#site.unit.library);
      const saved: Entity[] = [];
      for (const entity of entities) saved.push(await merger.merge(entity));
      await em.flush();
      await publishEvents(entities, this.#publish);
      return saved;
    });
  }

  flush(): Promise<void> {
    return this.#site.unit.flush();
  }

  async findById(id: unknown): Promise<unknown> {
    const { unit, meta, settings } = this.#site;
    if (settings.lock || settings.graph) return (await this.findAllById([id]))[0] ?? null;
    const key = this.#checkedId(id);
    await unit.flush();
    return await unit
      .current()
      .findOne(meta.class, key as never)
      .catch(unit.rethrow);
  }

  async findAllById(ids: unknown): Promise<unknown[]> {
    return await this.#withIds(ids).fetch();
  }

  async existsById(id: unknown): Promise<boolean> {
    return await this.#withIds([id]).exists();
  }

  getReferenceById(id: unknown): Entity {
    const { unit, meta } = this.#site;
    return unit.current().getReference(meta.class, this.#checkedId(id) as never);
  }

  async findAll(...args: unknown[]): Promise<unknown> {
    const { subject } = this.#site;
    const isOrdering = (value: unknown): boolean => value instanceof Sort || isPageable(value);
    const hasCriteria = args.length > 0 && !isOrdering(args[0]);
    const ordering = args[hasCriteria ? 1 : 0];
    if (ordering !== undefined && !isOrdering(ordering))
      throw misuse(`${subject} needs a Sort or a PageRequest as its argument 2.`);
    const pageable = isPageable(ordering) ? ordering : undefined;
    const orders = (pageable?.sort ?? (ordering as Sort | undefined))?.orders;
    const source = new EntitySource(this.#site, {
      where: hasCriteria ? this.#filterOf(args[0]) : () => ({}),
      orders,
    });
    return await resultOf(source, { result: pageable ? 'page' : 'array', subject, pageable });
  }

  async findOne(criteria: unknown): Promise<unknown> {
    return await resultOf(this.#matching(criteria), { result: 'null', subject: this.#site.subject });
  }

  async count(...criteria: unknown[]): Promise<number> {
    return await this.#matching(criteria.length > 0 ? criteria[0] : Specification.allOf()).count();
  }

  async exists(criteria: unknown): Promise<boolean> {
    return await this.#matching(criteria).exists();
  }

  delete(entity: unknown): Promise<void> {
    return this.deleteAll([entity]);
  }

  deleteById(id: unknown): Promise<void> {
    return this.deleteAllById([id]);
  }

  deleteAllById(ids: unknown): Promise<void> {
    return this.#write(async () => await this.deleteAll(await this.findAllById(ids)));
  }

  deleteAll(...given: unknown[]): Promise<void> {
    return this.#write(async (em) => {
      const entities = this.#entitiesIn(given.length > 0 ? given[0] : await this.findAll(), em);
      const { unit, meta } = this.#site;
      const merger = new Merger(em, unit.library);
      const stored: (Entity | null)[] = [];
      for (const entity of entities) stored.push(await merger.stored(entity));
      await removeAll(
        stored.filter((entity) => entity !== null),
        meta,
        em,
        unit.library,
      );
      await publishEvents(entities, this.#publish);
    });
  }

  deleteAllInBatch(...given: unknown[]): Promise<void> {
    const { unit, meta } = this.#site;
    return this.#write(async (em) => {
      await unit.flush();
      const entities = given.length > 0 ? this.#entitiesIn(given[0], em) : undefined;
      const ids = entities?.map((entity) => unit.library.wrap(entity, true).getPrimaryKey());
      await em.nativeDelete(meta.class, ids ? this.#filterOfIds(ids)() : {});
    });
  }

  #write<Result>(work: (em: EntityManager) => Promise<Result>): Promise<Result> {
    return this.#site.unit.write(this.#site.subject, work);
  }

  /** A plain object stands for a new instance with its values. */
  #entitiesIn(given: unknown, em: EntityManager): Entity[] {
    const { unit, meta, subject } = this.#site;
    return listIn(given, subject).map((value) => {
      const isEntity = value instanceof meta.class;
      if (!isEntity && !unit.library.Utils.isPlainObject(value))
        throw misuse(
          `${subject} was given ${value == null ? value : 'something else'} in the place of an entity ${meta.className}.`,
        );
      this.#refuseMismatch(meta.primaryKeys.map((key) => (value as Entity)[key]));
      return isEntity ? (value as Entity) : em.fork().create(meta.class, value as never, { persist: false });
    });
  }

  #checkedId(id: unknown): unknown {
    const { unit, meta, subject } = this.#site;
    const fault = id === null ? 'null' : faultOf(id, meta.compositePK, unit.library);
    if (fault) throw misuse(`${subject} was given ${fault} in the place of an id.`);
    const values = !meta.compositePK
      ? [id]
      : Array.isArray(id)
        ? id
        : meta.primaryKeys.map((key) => (id as Entity)[key]);
    if (values.length !== meta.primaryKeys.length || values.includes(undefined))
      throw misuse(`${subject} needs an id that has ${meta.primaryKeys.join(' and ')}.`);
    this.#refuseMismatch(values);
    if (!meta.compositePK) return id;
    return Object.fromEntries(meta.primaryKeys.map((key, index) => [key, values[index]]));
  }

  #refuseMismatch(id: readonly unknown[]): void {
    const { meta, subject } = this.#site;
    for (const [index, property] of meta.getPrimaryProps().entries()) {
      const mismatch = mismatchOf(id[index], property);
      if (mismatch) throw misuse(`${subject} was given ${mismatch} for '${property.name}'. Give a string.`);
    }
  }

  #filterOfIds(given: unknown): () => object {
    const { meta, subject } = this.#site;
    const ids = listIn(given, subject).map((id) => this.#checkedId(id));
    return () =>
      meta.compositePK && ids.length > 0 ? { $or: ids } : { [meta.primaryKeys[0]!]: { $in: ids } };
  }

  #withIds(ids: unknown): EntitySource {
    return new EntitySource(this.#site, { where: this.#filterOfIds(ids) });
  }

  #matching(criteria: unknown): EntitySource {
    return new EntitySource(this.#site, { where: this.#filterOf(criteria) });
  }

  #filterOf(criteria: unknown): () => object {
    const { unit, meta, subject } = this.#site;
    if (criteria instanceof Specification)
      return () => criteria.toPredicate(this.#filterOfIds([])()) as object;
    if (criteria instanceof Example) return () => filterOfExample(criteria, meta, unit);
    throw misuse(
      `${subject} was given ${criteria == null ? criteria : 'something else'} in the place of a Specification or an Example.`,
    );
  }
}
