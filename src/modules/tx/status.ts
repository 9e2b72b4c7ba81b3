import { IllegalTransactionStateError } from './errors.js';
import type { Transaction } from './transaction.js';

/** What one transactional call knows of its transaction. */
export interface TransactionStatus {
  /** Whether this call began the transaction. */
  isNewTransaction(): boolean;
  /** Whether this call runs behind a savepoint, as NESTED does. */
  hasSavepoint(): boolean;
  /** Rolls back without an error. If this call only joined, the call that began the transaction fails. */
  setRollbackOnly(): void;
  isRollbackOnly(): boolean;
  isCompleted(): boolean;
  createSavepoint(): Promise<object>;
  rollbackToSavepoint(savepoint: object): Promise<void>;
  releaseSavepoint(savepoint: object): Promise<void>;
}

type Savepoint = Awaited<ReturnType<Transaction['createSavepoint']>>;

export class CallStatus implements TransactionStatus {
  wantsRollback = false;
  completed = false;
  readonly #transaction: Transaction | undefined;
  readonly #role: 'began' | 'nested' | 'joined' | 'none';

  constructor(role: 'began' | 'nested' | 'joined' | 'none', transaction?: Transaction) {
    this.#role = role;
    this.#transaction = transaction;
  }

  isNewTransaction(): boolean {
    return this.#role === 'began';
  }

  hasSavepoint(): boolean {
    return this.#role === 'nested';
  }

  setRollbackOnly(): void {
    if (this.completed)
      throw new IllegalTransactionStateError('It is too late to ask for a rollback: the call has ended.');
    this.wantsRollback = true;
  }

  isRollbackOnly(): boolean {
    return this.wantsRollback || (this.#transaction?.isRollbackOnly ?? false);
  }

  isCompleted(): boolean {
    return this.completed;
  }

  async createSavepoint(): Promise<object> {
    if (!this.#transaction) throw new IllegalTransactionStateError('A savepoint needs a transaction.');
    return await this.#transaction.createSavepoint();
  }

  async rollbackToSavepoint(savepoint: object): Promise<void> {
    await (savepoint as Savepoint).rollBack();
  }

  async releaseSavepoint(savepoint: object): Promise<void> {
    await (savepoint as Savepoint).release();
  }
}
