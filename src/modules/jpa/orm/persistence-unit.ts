import type { EntityManager, MikroORM } from '@mikro-orm/core';
import { didYouMean } from '../../../diagnostics/suggest.js';
import type { Pool } from '../../jdbc/pool.js';
import { resourceOf } from '../../jdbc/sql-transaction.js';
import { runTransactional } from '../../tx/propagation.js';
import { currentTransaction } from '../../tx/scope.js';
import type { Transaction } from '../../tx/transaction.js';
import { misuse } from '../errors.js';
import { keepCalendarDatesAsText } from './calendar-dates.js';
import { IN_TRANSACTION, routeThrough } from './connection.js';
import { type Library, type Metadata, loadOrm, translated } from './library.js';

/** The identity map and unit of work of one transaction, savepoints included. */
interface PersistenceContext {
  readonly em: EntityManager;
  willFlush: boolean;
}

/** A started MikroORM, which has an entity manager for each transaction on its data source. */
export class PersistenceUnit {
  readonly library: Library;
  readonly orm: MikroORM;
  readonly pool: Pool;
  readonly entities: readonly Metadata[];
  readonly #contexts = new WeakMap<object, PersistenceContext>();

  private constructor(library: Library, orm: MikroORM, pool: Pool) {
    this.library = library;
    this.orm = orm;
    this.pool = pool;
    this.entities = [...orm.getMetadata()];
  }

  /** Whatever among `exported` is no entity is passed over. */
  static async open(pool: Pool, exported: readonly unknown[], settings: object): Promise<PersistenceUnit> {
    const { dialect } = pool.database;
    const library = await loadOrm(dialect);
    const entities = [...new Set(exported.flatMap((value) => mappingOf(value, library) ?? []))];
    if (entities.length === 0)
      throw misuse(
        'There are no entities. Export an EntitySchema, or a class with @Entity, from one of the modules.',
      );
    const options = {
      // Times are local, as they are for a JdbcTemplate.
      forceUtcTimezone: false,
      schemaGenerator: { disableForeignKeys: dialect === 'sqlite' },
      ...settings,
      entities,
      dbName: 'beanwire',
      connect: false,
    };
    const orm = await library.MikroORM.init(options as never).catch((error: unknown) => {
      throw translated(error, library);
    });
    const unit = new PersistenceUnit(library, orm, pool);
    routeThrough(pool, orm);
    if (dialect !== 'sqlite') keepCalendarDatesAsText(orm, unit.entities);
    return unit;
  }

  get isInTransaction(): boolean {
    return currentTransaction(this.pool) !== undefined;
  }

  metadataOf(name: string): Metadata {
    const meta = this.entities.find(({ className }) => className === name);
    if (meta) return meta;
    const names = this.entities.map(({ className }) => className);
    throw misuse(
      `'${name}' is no entity. ${didYouMean(name, names, 'Add its module to the entities of the factory.')}`,
    );
  }

  fork(): EntityManager {
    return this.orm.em.fork({ disableContextResolution: true });
  }

  /** That of the transaction, or without one a new one. */
  current(): EntityManager {
    const transaction = currentTransaction(this.pool);
    return transaction ? this.#contextOf(transaction).em : this.fork();
  }

  /** That of the transaction, if it has been used. */
  existing(): EntityManager | undefined {
    const transaction = currentTransaction(this.pool);
    return transaction && this.#contexts.get(transaction.resource)?.em;
  }

  /** Writes the pending changes of the current transaction, so that a query sees them. */
  async flush(): Promise<void> {
    const em = this.existing();
    if (!em || currentTransaction(this.pool)!.definition.readOnly) return;
    await em.flush().catch((error: unknown) => {
      // A hook that runs a query is in the middle of a flush already.
      if ((error as Error)?.message !== this.library.ValidationError.cannotCommit().message)
        this.rethrow(error);
    });
  }

  /** Runs `work` in the current transaction, or else in a new one. */
  write<Result>(name: string, work: (em: EntityManager) => Promise<Result>): Promise<Result> {
    return runTransactional(resourceOf(this.pool), { name }, () => work(this.current()).catch(this.rethrow));
  }

  readonly rethrow = (error: unknown): never => {
    throw translated(error, this.library);
  };

  #contextOf(transaction: Transaction): PersistenceContext {
    const refusal = transaction.refusal();
    if (refusal) throw refusal;
    const context = this.#contexts.get(transaction.resource) ?? this.#begin(transaction);
    if (context.willFlush || transaction.definition.readOnly) return context;
    context.willFlush = true;
    transaction.synchronizations.add({
      // Last, as the other callbacks may change entities. One that comes later still brings about another flush.
      getOrder: () => Infinity,
      beforeCommit: () => this.flush().then(() => (context.willFlush = false)),
    });
    return context;
  }

  #begin({ resource, definition }: Transaction): PersistenceContext {
    const context = { em: this.fork(), willFlush: false };
    context.em.setTransactionContext(IN_TRANSACTION);
    if (definition.readOnly) context.em.setFlushMode(this.library.FlushMode.COMMIT);
    this.#contexts.set(resource, context);
    return context;
  }
}

function mappingOf(value: unknown, { EntitySchema, MetadataStorage }: Library): unknown {
  if (value instanceof EntitySchema) return value;
  if (typeof value !== 'function') return undefined;
  const isDecorated = Object.hasOwn(value, MetadataStorage.PATH_SYMBOL);
  return EntitySchema.REGISTRY.get(value as never) ?? (isDecorated ? value : undefined);
}
