import { currentScope, enclosingTransactions } from '../tx/scope.js';
import type { Transaction } from '../tx/transaction.js';
import type { Connection, Result } from './drivers/driver.js';
import { InvalidDataAccessApiUsageError, QueryTimeoutError } from './errors.js';
import { inSql } from './messages.js';
import type { Pool } from './pool.js';
import type { Statement } from './sql/bind.js';

const CANCEL_MILLISECONDS = 5000;

/** What the resource of a transaction on a pool has, whichever manager began it. */
export interface SessionOwner {
  readonly session: Session;
}

/** A borrowed connection, whose errors are translated and whose statements can be stopped. */
export class Session {
  connection!: Connection;
  readonly #pool: Pool;
  #running: Promise<unknown> | undefined;
  #interruption: { readonly reason: Error; readonly done: Promise<unknown> } | undefined;

  private constructor(pool: Pool) {
    this.#pool = pool;
  }

  static async open(pool: Pool, writes: boolean): Promise<Session> {
    const session = new Session(pool);
    session.connection = await pool.acquire(session, writes, enclosingTransactions(pool).map(sessionOf));
    return session;
  }

  release(discard = false): void {
    this.#pool.release(this, discard);
  }

  query(statement: Statement, timeoutSeconds?: number): Promise<Result> {
    return this.call(statement.written, (connection) => connection.query(statement), timeoutSeconds);
  }

  /** `sql` is for messages. */
  async call<Value>(
    sql: string,
    action: (connection: Connection) => Promise<Value>,
    timeoutSeconds?: number,
  ): Promise<Value> {
    const timeOut = (): void =>
      this.interrupt(
        new QueryTimeoutError(inSql(`The statement ran past its time-out of ${timeoutSeconds} s.`, sql)),
      );
    const timer = timeoutSeconds ? setTimeout(timeOut, timeoutSeconds * 1000) : undefined;
    try {
      return await (this.#running = action(this.connection));
    } catch (cause) {
      const reason = this.#interruption?.reason;
      throw reason ? Object.assign(reason, { cause }) : this.#pool.translate(cause, sql, this.connection);
    } finally {
      clearTimeout(timer);
      this.#running = undefined;
      // A request to cancel that is still on its way would hit the next statement.
      if (this.#interruption) await this.#interruption.done;
      this.#interruption = undefined;
    }
  }

  /** A statement that gets done first succeeds. If the server does not answer, the connection is cut. */
  interrupt(reason: Error): void {
    if (!this.#running || this.#interruption) return;
    const stopped = Promise.allSettled([this.connection.cancel(), this.#running]);
    const done = new Promise<void>((resolve) => {
      const timer = setTimeout(() => resolve(void this.connection.close()), CANCEL_MILLISECONDS);
      void stopped.then(() => resolve(clearTimeout(timer)));
    });
    this.#interruption = { reason, done };
  }
}

/** Runs `action` in the current transaction, or else on a connection of its own, where each statement commits. */
export function withSession<Value>(
  pool: Pool,
  writes: boolean,
  action: (session: Session) => Promise<Value>,
): Promise<Value> {
  const scope = currentScope(pool);
  const transaction = scope?.transaction;
  if (writes) scope?.onWrite?.();
  return transaction ? inTransaction(transaction, action) : withOwnSession(pool, writes, action);
}

export function inTransaction<Value>(
  transaction: Transaction,
  action: (session: Session) => Promise<Value>,
): Promise<Value> {
  const session = sessionOf(transaction);
  return transaction.run(() =>
    action(session).catch(async (error: unknown) => {
      await noteFailure(transaction, session.connection, error);
      throw error;
    }),
  );
}

async function withOwnSession<Value>(
  pool: Pool,
  writes: boolean,
  action: (session: Session) => Promise<Value>,
): Promise<Value> {
  const session = await Session.open(pool, writes);
  try {
    const value = await action(session);
    if (!session.connection.holdsWorkBack) return value;
    throw new InvalidDataAccessApiUsageError(
      'The statement left a transaction open or switched autocommit off, and that was undone. Use a TransactionTemplate.',
    );
  } catch (error) {
    // A procedure can fail between its own START TRANSACTION and COMMIT.
    if (writes && !session.connection.isBroken) await session.connection.lossAfter(error).catch(() => {});
    throw error;
  } finally {
    session.release();
  }
}

/** The work may catch the error and go on, so the transaction itself has to know what it cost. */
async function noteFailure(transaction: Transaction, connection: Connection, cause: unknown): Promise<void> {
  const original = (cause as Error).cause ?? cause;
  const loss = connection.isBroken ? undefined : await connection.lossAfter(original).catch(() => undefined);
  if (loss === undefined) transaction.abort({ reason: 'its connection was lost', cause });
  else if (loss === 'transaction')
    transaction.abort({ reason: 'the database ended it when a statement failed', cause });
  else if (loss === 'savepoint') {
    const reason =
      'PostgreSQL aborted it when a statement failed. To go on after an error, run that statement in a NESTED call';
    transaction.setRollbackOnly({ reason, cause });
  }
}

function sessionOf(transaction: Transaction): Session {
  return (transaction.resource as Partial<SessionOwner>).session!;
}
