import type { MikroORM } from '@mikro-orm/core';
import type { Result, Row } from '../../jdbc/drivers/driver.js';
import { DataIntegrityViolationError } from '../../jdbc/errors.js';
import type { Pool } from '../../jdbc/pool.js';
import { withSession } from '../../jdbc/session.js';
import { resourceOf } from '../../jdbc/sql-transaction.js';
import type { Statement } from '../../jdbc/sql/bind.js';
import { refuseTransactionControl, writes } from '../../jdbc/sql/parse-statement.js';
import { codeOf } from '../../jdbc/sql/tokens.js';
import { streamRows } from '../../jdbc/stream.js';
import { runTransactional } from '../../tx/propagation.js';
import { misuse } from '../errors.js';

/** What MikroORM passes around as its transaction. Statements find the real one by themselves. */
export const IN_TRANSACTION = { managedBy: 'beanwire' };

type Query = string | { toSQL(): { sql: string; bindings?: unknown[] } };
type Method = 'all' | 'get' | 'run';

/** The parts of MikroORM's connection that are used here. Version 6 has `getKnex`, and 7 `prepareQuery`. */
interface SqlConnection {
  getKnex?(): { client: object };
  prepareQuery?(query: Query, values: unknown[]): { query: string; formatted: string };
  executeQuery<Value>(sql: string, run: () => Promise<Value>, context: object): Promise<Value>;
}

/**
 * Makes MikroORM send its SQL through the data source. It then has no pool and no transactions of its own, and
 * its statements take turns, time out and fail just as those of a JdbcTemplate do.
 */
export function routeThrough(pool: Pool, orm: MikroORM): void {
  const connection = orm.em.getConnection() as unknown as SqlConnection;
  const statementOf = (query: Query, values: unknown[]): Statement => {
    const { query: written, formatted: sql } =
      connection.prepareQuery?.(query, values) ?? prepare(query, values, orm);
    // MikroORM writes values into the statement, which these databases would take to end at a NUL.
    if (sql.includes('\0'))
      throw new DataIntegrityViolationError(
        'A text has a NUL character, which this database cannot hold. Remove it.',
      );
    return { sql, values: [], written, writes: mayWrite(written, pool) };
  };
  const replacements = {
    async execute(
      query: Query,
      values: unknown[] = [],
      method: Method = 'all',
      _?: unknown,
      logging?: object,
    ) {
      const statement = statementOf(query, values);
      const run = async (): Promise<unknown> =>
        answer(await withSession(pool, statement.writes, (session) => session.query(statement)), method);
      return await connection.executeQuery(statement.written, run, { query: statement.written, ...logging });
    },
    stream: (query: Query, values: unknown[] = []): AsyncIterable<Row> =>
      streamRows(pool, statementOf(query, values)),
    transactional: (work: (context: object) => Promise<unknown>, options?: { ctx?: unknown }) =>
      runTransactional(resourceOf(pool), { propagation: options?.ctx ? 'NESTED' : 'REQUIRED' }, () =>
        work(IN_TRANSACTION),
      ),
    begin: refuseOwnTransaction,
    connect: async () => {},
    ensureConnection: async () => {},
    checkConnection: async () => ({ ok: true }),
    getClient: refuseOwnClient,
  };
  Object.assign(connection, replacements);
  Object.assign(orm.em.getDriver(), { convertException: (error: unknown) => error });
  if (connection.getKnex)
    Object.assign(connection.getKnex().client, { acquireConnection: async () => refuseOwnClient() });
}

function prepare(query: Query, values: unknown[], orm: MikroORM): { query: string; formatted: string } {
  const { sql, bindings = [] } = typeof query === 'string' ? { sql: query, bindings: values } : query.toSQL();
  const written = orm.config.get('onQuery')(sql, bindings);
  return { query: written, formatted: orm.em.getPlatform().formatQuery(written, bindings) };
}

function mayWrite(sql: string, pool: Pool): boolean {
  if (/^(?:select|pragma) /.test(sql)) return false;
  if (/^(?:insert|update|delete) /.test(sql)) return true;
  const tokens = codeOf(sql, pool.database.dialect);
  refuseTransactionControl(tokens, sql);
  return writes(tokens);
}

function answer({ rows, count, insertId }: Result, method: Method): unknown {
  if (method !== 'run') return method === 'all' ? rows : rows[0];
  return { affectedRows: count, insertId: insertId ?? rows[0]?.['id'] ?? 0, row: rows[0], rows };
}

export function refuseOwnTransaction(): never {
  throw misuse(
    'An EntityManager cannot begin or end a transaction here. Use @Transactional or a TransactionTemplate.',
  );
}

function refuseOwnClient(): never {
  throw misuse(
    'Knex and Kysely have no connections here. Pass the query to em.execute(), or use a JdbcTemplate.',
  );
}
