import type { Socket } from 'node:net';
import type * as pg from 'pg';
import type { TransactionDefinition } from '../../tx/definition.js';
import * as errors from '../errors.js';
import { type Statement, verbatim } from '../sql/bind.js';
import {
  type Connection,
  type Cursor,
  type Driver,
  ROWS_AT_A_TIME,
  type Result,
  classFor,
  isolationClause,
  narrowInteger,
} from './driver.js';
import { loadLibrary } from './load-library.js';
import { type BeginningQuery, beginningQueryOf } from './postgres-begin.js';

type Library = typeof pg;

/** What pg has, and its declarations lack. */
interface Client extends pg.Client {
  readonly processID: number;
  readonly secretKey: number;
}
interface CancelChannel extends pg.Connection {
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: number, secretKey: number): void;
}

const TYPE_IDS = { bigint: 20, textArray: 1009, bigintArray: 1016, numericArray: 1231 };
/** A connection that has answered this recently needs no proof that it is alive. */
const FRESH_MILLISECONDS = 10;
const CONNECTION_LOST = /^(?:08|57P0[1-35]|25P03)/;

/** By SQLSTATE. */
const ERROR_CLASSES = [
  [/^23505/, errors.DuplicateKeyError],
  [/^(?:2[237]|44)/, errors.DataIntegrityViolationError],
  [/^(?:42501|28)/, errors.PermissionDeniedDataAccessError],
  [/^(?:42|21|0A|3F|34)/, errors.BadSqlGrammarError],
  [/^40P01/, errors.DeadlockLoserDataAccessError],
  [/^40001/, errors.CannotSerializeTransactionError],
  [/^55P03/, errors.CannotAcquireLockError],
  [/^57014/, errors.QueryTimeoutError],
  [/^(?:08|5[3478]|25P03)/, errors.DataAccessResourceFailureError],
  [/^25/, errors.InvalidDataAccessApiUsageError],
] as const;

export async function postgresDriver(url: string, connectionTimeout: number): Promise<Driver> {
  const library = await loadLibrary<Library>('pg', 'A postgres: URL');
  const config = { connectionString: url, connectionTimeoutMillis: connectionTimeout, keepAlive: true };
  const Beginning = beginningQueryOf(library);
  return {
    async connect() {
      const client = new library.Client(config) as Client;
      keepDigits(client);
      const connection = new PostgresConnection(library, Beginning, client);
      await client.connect().catch(async (error: unknown) => {
        await connection.close();
        throw error;
      });
      return connection;
    },
    classify: (error) => classFor(stateOf(error), ERROR_CLASSES),
  };
}

/** For this client only. By default pg gives a BIGINT as a string, and rounds the members of a NUMERIC[]. */
function keepDigits(client: Client): void {
  const parseArray = client.getTypeParser(TYPE_IDS.textArray) as (text: string) => unknown[];
  const narrowAll = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(narrowAll) : value && narrowInteger(value as string);
  client.setTypeParser(TYPE_IDS.bigint, narrowInteger);
  client.setTypeParser(TYPE_IDS.bigintArray, (text) => narrowAll(parseArray(text)));
  client.setTypeParser(TYPE_IDS.numericArray, parseArray);
}

/** Undefined unless the server sent the error. */
function stateOf(error: unknown): string | undefined {
  const { severity, code } = error as Partial<pg.DatabaseError>;
  return severity && code;
}

class PostgresConnection implements Connection {
  isBroken = false;
  readonly #library: Library;
  readonly #client: Client;
  readonly #Beginning: BeginningQuery;
  #cursors = 0;
  #lastAnswer = 0;
  /** The BEGIN that has yet to be sent. */
  #begin: string | undefined;

  constructor(library: Library, Beginning: BeginningQuery, client: Client) {
    this.#library = library;
    this.#Beginning = Beginning;
    this.#client = client;
    client.on('error', () => (this.isBroken = true));
  }

  query({ sql, values }: Statement): Promise<Result> {
    return this.#send(sql, values, ({ rows, rowCount, fields }) => ({
      rows,
      count: rowCount ?? 0,
      columns: () => fields.map(({ name }) => name),
    }));
  }

  async openCursor(statement: Statement): Promise<Cursor> {
    const name = `beanwire_cursor_${++this.#cursors}`;
    await this.query({ ...statement, sql: `DECLARE ${name} NO SCROLL CURSOR FOR ${statement.sql}` });
    return {
      read: async () => (await this.query(verbatim(`FETCH ${ROWS_AT_A_TIME} FROM ${name}`))).rows,
      close: () => this.query(verbatim(`CLOSE ${name}`)),
    };
  }

  /** It travels with the first statement, unless it has to show that the connection still works. */
  begin(definition: TransactionDefinition): Promise<unknown> {
    this.#begin = `BEGIN${isolationClause(definition)}${definition.readOnly ? ' READ ONLY' : ''}`;
    return performance.now() - this.#lastAnswer < FRESH_MILLISECONDS ? Promise.resolve() : this.#beginNow();
  }

  commit(): Promise<boolean> {
    return this.#takeBegin()
      ? Promise.resolve(true)
      : this.#send('COMMIT', [], ({ command }) => command === 'COMMIT');
  }

  rollback(): Promise<unknown> {
    return this.#takeBegin() ? Promise.resolve() : this.query(verbatim('ROLLBACK'));
  }

  async lossAfter(error: unknown): Promise<'none' | 'savepoint'> {
    return stateOf(error) ? 'savepoint' : 'none';
  }

  /** The protocol's own request needs no login, and so works when the server is full or behind a pooler. */
  cancel(): Promise<unknown> {
    const { host, port, processID, secretKey } = this.#client;
    const channel = new this.#library.Connection() as CancelChannel;
    return new Promise((resolve, reject) => {
      channel.on('connect', () => channel.cancel(processID, secretKey));
      channel.on('end', resolve).on('error', reject);
      if (host.startsWith('/')) channel.connect(`${host}/.s.PGSQL.${port}`);
      else channel.connect(port, host);
    });
  }

  setIdle(isIdle: boolean): void {
    (this.#client.connection.stream as Socket)[isIdle ? 'unref' : 'ref']();
  }

  async close(): Promise<void> {
    this.isBroken = true;
    await this.#client.end().catch(() => {});
  }

  #takeBegin(): string | undefined {
    const begin = this.#begin;
    this.#begin = undefined;
    return begin;
  }

  async #beginNow(): Promise<void> {
    await this.query(verbatim(this.#takeBegin()!));
  }

  /** pg's own promises cost two more for each statement, and each of those a call of the async hooks. */
  #send<Value>(
    sql: string,
    values: readonly unknown[],
    read: (result: pg.QueryResult) => Value,
  ): Promise<Value> {
    // Without values pg uses the simple protocol, in which nothing can go ahead of the statement.
    if (this.#begin && values.length === 0) {
      return this.#beginNow().then(
        () => this.#send(sql, values, read),
        (error: unknown) => this.close().then(() => Promise.reject(error)),
      );
    }
    return new Promise((resolve, reject) => {
      const done = (error: Error | null | undefined, result: pg.QueryResult | pg.QueryResult[]): void => {
        this.#lastAnswer = performance.now();
        if (!error) return resolve(read(Array.isArray(result) ? result.at(-1)! : result));
        // The server hangs up after these, and the connection must not be lent in between. With no state, pg
        // itself gave up on the statement, which may still be running. And without its BEGIN, all would commit.
        if (CONNECTION_LOST.test(stateOf(error) ?? '08') || beginning?.hasBegun === false)
          this.isBroken = true;
        reject(error);
      };
      const begin = this.#takeBegin();
      const beginning = begin === undefined ? undefined : new this.#Beginning(begin, sql, values, done);
      if (beginning) this.#client.query(beginning);
      else this.#client.query(sql, values as unknown[], done);
    });
  }
}
