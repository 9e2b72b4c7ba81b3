import { type Isolation, type Propagation, type TransactionDefinition, checked } from './definition.js';
import { TransactionUsageError } from './errors.js';
import type { TransactionCallback } from './propagation.js';

export interface PlatformTransactionManager {
  /** Runs `work` as `definition` says, and gives its result once the transaction has ended. */
  execute<Result>(definition: TransactionDefinition, work: TransactionCallback<Result>): Promise<Result>;
}

/**
 * Runs callbacks in transactions. It keeps no state, so one can be shared.
 *
 * ```ts
 * const template = new TransactionTemplate(manager, { propagation: 'REQUIRES_NEW' });
 * await template.execute(async (status) => {
 *   if (!(await stock.reserve(order))) status.setRollbackOnly();
 * });
 * ```
 */
export class TransactionTemplate {
  #manager: PlatformTransactionManager | undefined;
  #definition: TransactionDefinition;

  constructor(transactionManager?: PlatformTransactionManager, definition: TransactionDefinition = {}) {
    this.#manager = transactionManager;
    this.#definition = checked({ ...definition });
  }

  execute<Result>(work: TransactionCallback<Result>): Promise<Result> {
    return this.#requireManager().execute(this.#definition, work);
  }

  // Spring's documents set a template up through these.

  setTransactionManager(transactionManager: PlatformTransactionManager): void {
    this.#manager = transactionManager;
  }

  /** Such as `PROPAGATION_REQUIRES_NEW`. */
  setPropagationBehaviorName(name: string): void {
    this.#set({ propagation: name.replace(/^PROPAGATION_/, '') as Propagation });
  }

  /** Such as `ISOLATION_SERIALIZABLE`. */
  setIsolationLevelName(name: string): void {
    this.#set({ isolation: name.replace(/^ISOLATION_/, '') as Isolation });
  }

  setTimeout(seconds: number): void {
    this.#set({ timeout: seconds });
  }

  setReadOnly(readOnly: boolean): void {
    this.#set({ readOnly });
  }

  afterPropertiesSet(): void {
    this.#requireManager();
  }

  #set(change: TransactionDefinition): void {
    this.#definition = { ...this.#definition, ...checked(change) };
  }

  #requireManager(): PlatformTransactionManager {
    if (typeof this.#manager?.execute === 'function') return this.#manager;
    throw new TransactionUsageError(
      'A TransactionTemplate needs a transaction manager. Pass one to its constructor.',
    );
  }
}
