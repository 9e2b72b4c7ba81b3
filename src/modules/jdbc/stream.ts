import { currentTransaction } from '../tx/scope.js';
import { Transaction } from '../tx/transaction.js';
import type { Connection, Row } from './drivers/driver.js';
import type { Pool } from './pool.js';
import { inTransaction } from './session.js';
import { SqlTransaction } from './sql-transaction.js';
import type { Statement } from './sql/bind.js';

/** The rows belong to the transaction in which they were asked for, wherever they are read. */
export function streamRows(pool: Pool, statement: Statement, timeoutSeconds?: number): AsyncGenerator<Row> {
  const transaction = currentTransaction(pool);
  return transaction
    ? rowsIn(pool, transaction, statement, timeoutSeconds)
    : rowsAlone(pool, statement, timeoutSeconds);
}

/** A cursor needs a transaction. This one is not the current one, so the reader's own statements stay outside it. */
async function* rowsAlone(pool: Pool, statement: Statement, timeoutSeconds?: number): AsyncGenerator<Row> {
  const definition = { readOnly: true };
  const resource = await SqlTransaction.begin(pool, definition).catch((error: Error) => {
    throw error.cause;
  });
  const transaction = new Transaction(resource, definition);
  let isRead = false;
  try {
    yield* rowsIn(pool, transaction, statement, timeoutSeconds);
    isRead = true;
  } finally {
    // MySQL would first send all the rows that nobody wants.
    if (!isRead && pool.database.dialect === 'mysql') resource.session.release(true);
    await transaction.rollback();
  }
}

async function* rowsIn(
  pool: Pool,
  transaction: Transaction,
  statement: Statement,
  timeoutSeconds?: number,
): AsyncGenerator<Row> {
  const step = <Value>(action: (connection: Connection) => Promise<Value>): Promise<Value> =>
    inTransaction(levelOfReader(pool, transaction), (session) =>
      session.call(statement.written, action, timeoutSeconds),
    );
  const cursor = await step((connection) => connection.openCursor(statement));
  try {
    for (let rows = await step(() => cursor.read()); rows.length > 0; rows = await step(() => cursor.read()))
      yield* rows;
  } finally {
    // If the transaction is over or aborted, that has closed it.
    await step(() => cursor.close()).catch(() => {});
  }
}

/** While a NESTED call runs only it has turns, so a reader inside it must use those. */
function levelOfReader(pool: Pool, transaction: Transaction): Transaction {
  const current = currentTransaction(pool);
  return current?.isInside(transaction) && !current.refusal() ? current : transaction;
}
