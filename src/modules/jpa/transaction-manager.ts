import { DataSourceTransactionManager } from '../jdbc/transaction-manager.js';
import type { TransactionDefinition } from '../tx/definition.js';
import type { TransactionCallback } from '../tx/propagation.js';
import { rollsBackOn } from '../tx/rollback-rules.js';
import { currentTransaction } from '../tx/scope.js';
import { EntityManagerFactory } from './entity-manager-factory.js';
import { misuse } from './errors.js';
import type { Entity } from './orm/library.js';
import type { PersistenceUnit } from './orm/persistence-unit.js';
import { managedBy, restore } from './orm/savepoints.js';

/** Runs transactions for an entity manager factory, and for every JdbcTemplate on its data source. */
export class JpaTransactionManager extends DataSourceTransactionManager {
  #factory: EntityManagerFactory | undefined;

  constructor(entityManagerFactory?: EntityManagerFactory) {
    super();
    if (entityManagerFactory) this.setEntityManagerFactory(entityManagerFactory);
  }

  setEntityManagerFactory(entityManagerFactory: EntityManagerFactory): void {
    this.#factory = entityManagerFactory;
    this.setDataSource(this.getEntityManagerFactory().getDataSource());
  }

  getEntityManagerFactory(): EntityManagerFactory {
    if (this.#factory instanceof EntityManagerFactory) return this.#factory;
    throw misuse('A JpaTransactionManager needs an EntityManagerFactory. Pass one to its constructor.');
  }

  override afterPropertiesSet(): void {
    if (this.getEntityManagerFactory().getDataSource() !== this.getDataSource())
      throw misuse('A JpaTransactionManager must have the data source of its factory. Leave dataSource out.');
  }

  override execute<Result>(
    definition: TransactionDefinition,
    work: TransactionCallback<Result>,
  ): Promise<Result> {
    const { unit } = this.getEntityManagerFactory();
    const isNested = definition.propagation === 'NESTED' && unit.isInTransaction;
    return isNested ? this.#nest(unit, definition, work) : super.execute(definition, work);
  }

  /** Flushing on both sides of the savepoint keeps each change with the call that made it. */
  async #nest<Result>(
    unit: PersistenceUnit,
    definition: TransactionDefinition,
    work: TransactionCallback<Result>,
  ): Promise<Result> {
    const outer = currentTransaction(unit.pool)!;
    let before: Entity[] | undefined;
    let isKept = false;
    const flushed: TransactionCallback<Result> = async (status) => {
      before = managedBy(unit.existing());
      const keep = async (): Promise<void> => {
        if (!status.isRollbackOnly()) await unit.flush();
        isKept = !status.isRollbackOnly();
      };
      try {
        const result = await work(status);
        await keep();
        return result;
      } catch (error) {
        if (!rollsBackOn(error, definition)) await keep();
        throw error;
      }
    };

    // An outer call that does not wait for this one must not commit meanwhile.
    outer.participants++;
    try {
      await unit.flush();
      return await super.execute(definition, flushed);
    } finally {
      const em = unit.existing();
      if (em && before && !isKept && !outer.isRollbackOnly) {
        const reason = 'its entities could not be read again after a NESTED call failed';
        await restore(before, em, unit).catch((cause: unknown) => outer.setRollbackOnly({ reason, cause }));
      }
      outer.participants--;
    }
  }
}
