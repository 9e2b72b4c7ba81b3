import type { TransactionDefinition } from './definition.js';

/** What a transaction manager gives the propagation engine, which does everything else. */
export interface TransactionalResource {
  /** Transactions are found by this, so managers and templates that have the same key share them. */
  readonly key: object;
  begin(definition: TransactionDefinition): Promise<ResourceTransaction>;
}

/** A real transaction. The engine calls one of these methods at a time, except for `interrupt`. */
export interface ResourceTransaction {
  /** Frees the connection if it succeeds. If it fails, `rollback` follows. */
  commit(): Promise<void>;
  /** Frees the connection, and never fails. */
  rollback(): Promise<void>;
  createSavepoint(name: string): Promise<unknown>;
  rollbackToSavepoint(name: string): Promise<unknown>;
  releaseSavepoint(name: string): Promise<unknown>;
  /** Stops the statement that is running, if there is one, which then fails with `reason`. */
  interrupt(reason: Error): void;
}
