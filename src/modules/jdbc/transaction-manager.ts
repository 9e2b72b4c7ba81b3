import { type TransactionDefinition, checked, misuseOf } from '../tx/definition.js';
import { type TransactionCallback, runTransactional } from '../tx/propagation.js';
import type { PlatformTransactionManager } from '../tx/transaction-template.js';
import { type DataSource, required } from './data-source.js';
import { resourceOf } from './sql-transaction.js';

/** Runs transactions on a data source. Every JdbcTemplate on that data source takes part in them. */
export class DataSourceTransactionManager implements PlatformTransactionManager {
  #dataSource: DataSource | undefined;
  #defaultTimeout: number | undefined;

  constructor(dataSource?: DataSource) {
    this.#dataSource = dataSource;
  }

  setDataSource(dataSource: DataSource): void {
    this.#dataSource = dataSource;
  }

  getDataSource(): DataSource {
    return required(this.#dataSource, 'DataSourceTransactionManager');
  }

  /** For transactions that have no time-out of their own. */
  setDefaultTimeout(seconds: number): void {
    this.#defaultTimeout = checked({ timeout: seconds }).timeout;
  }

  afterPropertiesSet(): void {
    this.getDataSource();
  }

  execute<Result>(definition: TransactionDefinition, work: TransactionCallback<Result>): Promise<Result> {
    const misuse = misuseOf(definition, work);
    if (misuse) return Promise.reject(misuse);
    const takesDefault = this.#defaultTimeout !== undefined && (definition.timeout ?? -1) === -1;
    const settings = takesDefault ? { ...definition, timeout: this.#defaultTimeout } : definition;
    return runTransactional(resourceOf(this.getDataSource().pool), settings, work);
  }
}
