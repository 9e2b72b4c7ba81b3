import { inspect } from 'node:util';
import type { EntityManager } from '@mikro-orm/core';
import type { Order } from '../domain/sort.js';
import { misuse, unsortable } from '../errors.js';
import type { Entity, Metadata } from '../orm/library.js';
import type { PersistenceUnit } from '../orm/persistence-unit.js';
import type { QuerySettings } from '../repositories/declaration.js';
import { checkedTarget, nested } from './metadata.js';
import type { Projector } from './projections.js';
import type { Source } from './results.js';

const ENTITIES_AT_A_TIME = 500;

/** What stays the same for all calls of one method. */
export interface Site {
  readonly unit: PersistenceUnit;
  readonly meta: Metadata;
  /** Such as `OwnerRepository.findByCity`. */
  readonly subject: string;
  readonly settings: QuerySettings;
}

export interface Search {
  /** Makes the filter anew for each query. */
  readonly where: () => object;
  readonly orders?: readonly Order[];
  readonly projector?: Projector | undefined;
}

/** The parts of the SQL drivers' query builder that are used here. */
interface QueryBuilder {
  select(fields: string[]): QueryBuilder;
  where(filter: object): QueryBuilder;
  orderBy(orders: object[]): QueryBuilder;
  execute(): Promise<Entity[]>;
}

/** The entities that meet a filter, or projections of them. */
export class EntitySource implements Source {
  readonly #site: Site;
  readonly #search: Search;

  constructor(site: Site, search: Search) {
    this.#site = site;
    this.#search = search;
  }

  fetch(limit?: number, offset?: number): Promise<unknown[]> {
    return this.#find(this.#search.where, limit, offset);
  }

  async count(): Promise<number> {
    const { unit, meta } = this.#site;
    await unit.flush();
    return await unit.current().count(meta.class, this.#search.where()).catch(unit.rethrow);
  }

  async exists(): Promise<boolean> {
    const { unit, meta } = this.#site;
    await unit.flush();
    const options = { limit: 1, fields: meta.primaryKeys as never };
    return (await unit.fork().find(meta.class, this.#search.where(), options).catch(unit.rethrow)).length > 0;
  }

  /** Reads the ids first, and then the entities in batches, so no connection is held between those. */
  async *stream(): AsyncGenerator<unknown> {
    const { unit, meta } = this.#site;
    await unit.flush();
    const em = unit.current() as EntityManager & { createQueryBuilder(entity: unknown): QueryBuilder };
    const builder = em.createQueryBuilder(meta.class).select(meta.primaryKeys);
    const rows = await builder.where(this.#search.where()).orderBy(this.#orderBy(true)).execute();
    const keys = [...new Map(rows.map((row) => [identityOf(row), row])).values()];
    const [key] = meta.primaryKeys as [string];
    for (let start = 0; start < keys.length; start += ENTITIES_AT_A_TIME) {
      const batch = keys.slice(start, start + ENTITIES_AT_A_TIME);
      const ids = batch.map(
        (row) => meta.properties[key]!.customType?.convertToJSValue(row[key], em.getPlatform()) ?? row[key],
      );
      yield* await this.#find(() => (meta.compositePK ? { $or: batch } : { [key]: { $in: ids } }));
    }
  }

  async #find(where: () => object, limit?: number, offset?: number): Promise<unknown[]> {
    const { unit, meta, subject, settings } = this.#site;
    const { projector } = this.#search;
    const options: Record<string, unknown> = { orderBy: this.#orderBy(offset !== undefined), limit, offset };
    if (settings.graph) options['populate'] = [...settings.graph];
    if (settings.lock) Object.assign(options, this.#locking());
    if (projector) options['fields'] = projector.pathsIn(meta, subject);
    if (unit.isInTransaction) await unit.flush();
    // The partial entities behind a projection must stay out of the transaction's identity map.
    const em = projector ? unit.current().fork({ keepTransactionContext: true }) : unit.current();
    try {
      const entities = await em.find(meta.class, where(), options);
      return projector ? entities.map((entity) => projector.fromEntity(entity, meta)) : entities;
    } catch (error) {
      return unit.rethrow(error);
    }
  }

  /** With the id as the last key, pages neither overlap nor leave rows out. */
  #orderBy(mustBeTotal: boolean): object[] {
    const { meta, subject } = this.#site;
    const { orders = [] } = this.#search;
    const keys = orders.map(({ property, direction }) => {
      const target = checkedTarget(property, meta, `The order of ${subject}`, (message) =>
        unsortable(property, message),
      );
      if (target.passesCollection)
        throw unsortable(
          property,
          `${subject} cannot sort by '${property}', which has many values for one entity.`,
        );
      return nested(target.path, direction);
    });
    const ties = mustBeTotal
      ? meta.primaryKeys.filter((key) => !orders.some(({ property }) => property === key))
      : [];
    return [...keys, ...ties.map((key) => ({ [key]: 'ASC' }))];
  }

  #locking(): object {
    const { unit, meta, subject, settings } = this.#site;
    if (!unit.isInTransaction)
      throw misuse(
        `${subject} takes a lock, and so needs a transaction. Call it from a @Transactional method.`,
      );
    // A transaction that may write has all of SQLite to itself.
    if (unit.pool.database.dialect === 'sqlite') return { refresh: true };
    // PostgreSQL cannot lock the optional side of a join.
    const alias = unit.orm.config.getNamingStrategy().aliasName(meta.className, 0);
    const lockTableAliases = unit.pool.database.dialect === 'postgres' ? [alias] : undefined;
    // What was read before the lock may be out of date.
    return { lockMode: unit.library.LockMode[settings.lock!], lockTableAliases, refresh: true };
  }
}

/** Entities are distinct as they are. Projections are compared here, by all their values. */
export function withoutDuplicates(source: Source): Source {
  let distinct: Promise<unknown[]> | undefined;
  const all = (): Promise<unknown[]> =>
    (distinct ??= source
      .fetch()
      .then((items) => [...new Map(items.map((item) => [identityOf(item), item])).values()]));
  return {
    fetch: async (limit = Infinity, offset = 0) => (await all()).slice(offset, offset + limit),
    count: async () => (await all()).length,
    async *stream() {
      yield* await all();
    },
  };
}

function identityOf(value: unknown): string {
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });
}
