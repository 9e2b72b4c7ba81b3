import type { Socket } from 'node:net';
import type * as mysql from 'mysql2';
import type { TransactionDefinition } from '../../tx/definition.js';
import * as errors from '../errors.js';
import { type Statement, verbatim } from '../sql/bind.js';
import {
  type Connection,
  type Cursor,
  type Driver,
  type Result,
  type Row,
  classFor,
  isolationClause,
  narrowInteger,
} from './driver.js';
import { loadLibrary } from './load-library.js';
import { MysqlCursor, narrowRows } from './mysql-rows.js';

type Library = typeof mysql;
type Client = mysql.Connection & { readonly stream: Socket };

const IN_TRANSACTION = 1;
const AUTOCOMMIT = 2;
/** With RETURNING these give rows, and they never begin or end a transaction. */
const CHANGES_ROWS = /^(?:INSERT|REPLACE|DELETE)\b/i;
const CONNECTION_LOST = [1053, 1927, 4031];

/** By error number and SQLSTATE, as in `1062/23000`. */
const ERROR_CLASSES = [
  [/^(?:1022|1062|1169|1586)\//, errors.DuplicateKeyError],
  [/^(?:1044|1045|1142|1143|1227|1370)\//, errors.PermissionDeniedDataAccessError],
  [/^1213\//, errors.DeadlockLoserDataAccessError],
  [/^1020\//, errors.CannotSerializeTransactionError],
  [/^(?:1205|3572)\//, errors.CannotAcquireLockError],
  [/^(?:1317|1969|3024)\//, errors.QueryTimeoutError],
  [/^1052\/|\/(?:42|21|3D)/, errors.BadSqlGrammarError],
  [/^(?:1265|1364|1366|3819)\/|\/2[23]/, errors.DataIntegrityViolationError],
  [/\/25/, errors.InvalidDataAccessApiUsageError],
  [/^(?:1021|1114)\/|\/08/, errors.DataAccessResourceFailureError],
] as const;

export async function mysqlDriver(url: string, connectionTimeout: number): Promise<Driver> {
  const library = await loadLibrary<Library>('mysql2', 'A mysql: URL');
  const connect = (): Promise<MysqlConnection> =>
    new Promise((resolve, reject) => {
      const client = library.createConnection({
        uri: url,
        connectTimeout: connectionTimeout,
        supportBigNumbers: true,
        // The server allows about 16,000 among all its clients, which is what mysql2 would keep for each.
        maxPreparedStatements: 200,
        trace: false,
      });
      const connection = new MysqlConnection(library, client as Client, connect);
      client.connect((error) =>
        error ? void connection.close().then(() => reject(error)) : resolve(connection),
      );
    });
  return {
    async connect() {
      const connection = await connect();
      // A server may be set up the other way, and single statements would then never commit.
      await connection.query(verbatim('SET autocommit = 1')).catch(async (error: unknown) => {
        await connection.close();
        throw error;
      });
      return connection;
    },
    classify(error) {
      const { errno, sqlState } = error as mysql.QueryError;
      return classFor(`${errno}/${sqlState}`, ERROR_CLASSES);
    },
  };
}

class MysqlConnection implements Connection {
  isBroken = false;
  readonly #library: Library;
  readonly #client: Client;
  readonly #connectAgain: () => Promise<Connection>;
  /** The statements that began the current transaction. */
  #beginning: string[] = [];
  #cursor: MysqlCursor | undefined;
  /** The flags that the server last sent. */
  #status = AUTOCOMMIT;
  /** Fails the statement that is running. */
  #fail: ((error: unknown) => void) | undefined;

  constructor(library: Library, client: Client, connectAgain: () => Promise<Connection>) {
    this.#library = library;
    this.#client = client;
    this.#connectAgain = connectAgain;
    client.on('error', (error) => this.#break(error));
  }

  get holdsWorkBack(): boolean {
    return (this.#status & (IN_TRANSACTION | AUTOCOMMIT)) !== AUTOCOMMIT;
  }

  async query(statement: Statement): Promise<Result> {
    const [answer, fields] = await this.#send(statement);
    if (Array.isArray(answer) && statement.writes && !CHANGES_ROWS.test(statement.sql))
      await this.#askStatus();
    // DDL commits, as do ANALYZE TABLE and some procedures. What follows must not commit too.
    if (!(this.#status & IN_TRANSACTION)) await this.#start();
    if (!Array.isArray(answer)) {
      // mysql2 reads the key as signed, and so makes a large BIGINT UNSIGNED negative.
      const insertId = narrowInteger(BigInt.asUintN(64, BigInt(answer.insertId)));
      return { rows: [], count: answer.affectedRows, columns: () => [], insertId };
    }
    // A CALL gives each result set of the procedure, and then a status.
    const isCall = Array.isArray(fields[0]);
    const sets = (isCall ? answer.filter(Array.isArray) : [answer]) as Row[][];
    const columns = (isCall ? fields : [fields]) as mysql.FieldPacket[][];
    const resultSets = sets.map((rows, index) => narrowRows(rows, columns[index]!));
    const rows = resultSets[0]!;
    return { rows, count: rows.length, columns: () => columns[0]!.map(({ name }) => name), resultSets };
  }

  async openCursor({ sql, values }: Statement): Promise<Cursor> {
    this.#cursor?.readAhead();
    return (this.#cursor = new MysqlCursor(this.#client, this.#client.execute(sql, this.#encode(values))));
  }

  begin(definition: TransactionDefinition): Promise<unknown> {
    const isolation = isolationClause(definition);
    const start = `START TRANSACTION${definition.readOnly ? ' READ ONLY' : ''}`;
    this.#beginning = isolation ? [`SET TRANSACTION${isolation}`, start] : [start];
    return this.#start();
  }

  async commit(): Promise<boolean> {
    await this.#end('COMMIT');
    return true;
  }

  rollback(): Promise<unknown> {
    return this.#end('ROLLBACK');
  }

  /** After a deadlock, among others, the transaction is gone and each statement would commit by itself. */
  async lossAfter(): Promise<'none' | 'transaction'> {
    await this.#askStatus();
    return this.#status & IN_TRANSACTION ? 'none' : 'transaction';
  }

  async cancel(): Promise<unknown> {
    const other = await this.#connectAgain();
    return await other.query(verbatim(`KILL QUERY ${this.#client.threadId}`)).finally(() => other.close());
  }

  setIdle(isIdle: boolean): void {
    this.#client.stream[isIdle ? 'unref' : 'ref']();
  }

  async close(): Promise<void> {
    const { stream } = this.#client;
    const isIdle = !this.isBroken && !this.#fail && !this.#cursor;
    this.#break(new Error('The connection was closed.'));
    if (stream.closed) return;
    const closed = new Promise((resolve) => stream.once('close', resolve));
    if (isIdle) this.#client.end(() => {});
    else stream.destroy();
    await closed;
  }

  /** mysql2 passes the flags on only for a statement that gives no rows. */
  #askStatus(): Promise<unknown> {
    return this.#send(verbatim('DO 0'));
  }

  async #start(): Promise<void> {
    for (const sql of this.#beginning) await this.#send(verbatim(sql));
  }

  #end(sql: string): Promise<unknown> {
    this.#beginning = [];
    void this.#cursor?.close();
    return this.#send(verbatim(sql)).finally(() => (this.#cursor = undefined));
  }

  #send({ sql, values }: Statement): Promise<[mysql.ResultSetHeader | unknown[], unknown[]]> {
    this.#cursor?.readAhead();
    return new Promise((resolve, reject) => {
      const done = (error: mysql.QueryError | null, answer: mysql.QueryResult, fields: unknown[]): void => {
        this.#fail = undefined;
        if (error?.fatal || CONNECTION_LOST.includes(error?.errno ?? 0)) this.isBroken = true;
        if (error) return reject(error);
        if (!Array.isArray(answer)) this.#status = answer.serverStatus;
        resolve([answer as unknown[], fields]);
      };
      this.#fail = reject;
      // `query` would put the values into the text.
      if (values.length === 0) this.#client.query(sql, done);
      else this.#client.execute(sql, this.#encode(values), done);
    });
  }

  /** Left to itself, mysql2 sends an integer as a double or as text, and either makes sums inexact. */
  #encode(values: readonly unknown[]): mysql.ExecuteValues {
    const typed = (this.#library as Partial<Library>).TypedParameter;
    const encode = (value: unknown): unknown => {
      if (!typed || !(typeof value === 'bigint' || Number.isSafeInteger(value))) return value;
      const integer = BigInt(value as bigint);
      return BigInt.asIntN(64, integer) === integer
        ? typed.LONGLONG(integer)
        : typed.NEWDECIMAL(String(integer));
    };
    return values.map(encode) as mysql.ExecuteValues;
  }

  #break(error: unknown): void {
    this.isBroken = true;
    this.#fail?.(error);
    this.#cursor?.fail(error);
  }
}
