import { type TransactionDefinition, subjectOf } from '../tx/definition.js';
import {
  CannotCreateTransactionError,
  TransactionSystemError,
  UnexpectedRollbackError,
} from '../tx/errors.js';
import type { ResourceTransaction, TransactionalResource } from '../tx/resource.js';
import { DataAccessResourceFailureError } from './errors.js';
import { messageOf } from './messages.js';
import type { Pool } from './pool.js';
import { Session, type SessionOwner } from './session.js';
import { verbatim } from './sql/bind.js';

export function resourceOf(pool: Pool): TransactionalResource {
  return { key: pool, begin: (definition) => SqlTransaction.begin(pool, definition) };
}

/** A transaction on one pooled connection. */
export class SqlTransaction implements ResourceTransaction, SessionOwner {
  readonly session: Session;
  readonly #definition: TransactionDefinition;

  private constructor(session: Session, definition: TransactionDefinition) {
    this.session = session;
    this.#definition = definition;
  }

  static async begin(pool: Pool, definition: TransactionDefinition): Promise<SqlTransaction> {
    for (let attempt = 0; ; attempt++) {
      let session: Session | undefined;
      try {
        session = await Session.open(pool, !definition.readOnly);
        await session.call('BEGIN', (connection) => connection.begin(definition));
        return new SqlTransaction(session, definition);
      } catch (cause) {
        // An idle connection can die unnoticed, and so can all the others. Nothing has been done yet.
        const wasDead = session?.connection.isBroken;
        session?.release(true);
        if (wasDead && attempt < pool.size) continue;
        throw new CannotCreateTransactionError(
          `${subjectOf(definition)} could not begin. ${messageOf(cause)}`,
          { cause },
        );
      }
    }
  }

  async commit(): Promise<void> {
    const { session } = this;
    if (session.connection.isBroken) throw this.#rolledBack('its connection was lost');
    try {
      if (!(await session.call('COMMIT', (connection) => connection.commit())))
        throw this.#rolledBack('the database had aborted it');
    } catch (cause) {
      if (!(cause instanceof DataAccessResourceFailureError && session.connection.isBroken)) throw cause;
      const message = `${subjectOf(this.#definition)} lost its connection during the commit, which may or may not have taken effect.`;
      throw new TransactionSystemError(message, { cause });
    }
    session.release();
  }

  async rollback(): Promise<void> {
    const { connection } = this.session;
    try {
      if (!connection.isBroken) await connection.rollback();
      this.session.release();
    } catch {
      // Closing the connection rolls back just as well.
      this.session.release(true);
    }
  }

  createSavepoint(name: string): Promise<unknown> {
    return this.session.query(verbatim(`SAVEPOINT ${name}`));
  }

  rollbackToSavepoint(name: string): Promise<unknown> {
    return this.session.query(verbatim(`ROLLBACK TO SAVEPOINT ${name}`));
  }

  releaseSavepoint(name: string): Promise<unknown> {
    return this.session.query(verbatim(`RELEASE SAVEPOINT ${name}`));
  }

  interrupt(reason: Error): void {
    this.session.interrupt(reason);
  }

  #rolledBack(reason: string): Error {
    return new UnexpectedRollbackError(`${subjectOf(this.#definition)} was rolled back, because ${reason}.`);
  }
}
