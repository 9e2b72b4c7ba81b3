import { isSeconds } from '../tx/definition.js';
import { runTransactional } from '../tx/propagation.js';
import { currentTransaction, undivided } from '../tx/scope.js';
import { type DataSource, required } from './data-source.js';
import type { Result, Row } from './drivers/driver.js';
import {
  EmptyResultDataAccessError,
  IncorrectResultSizeDataAccessError,
  InvalidDataAccessApiUsageError,
} from './errors.js';
import { inSql } from './messages.js';
import type { Pool } from './pool.js';
import { type ColumnType, type RowMapper, type RowMapping, type ValueOf, sorted } from './row-mappers.js';
import { withSession } from './session.js';
import { resourceOf } from './sql-transaction.js';
import { type SqlParameters, type Statement, bind, verbatim } from './sql/bind.js';
import { refuseTransactionControl, usage, writes } from './sql/parse-statement.js';
import { splitScript } from './sql/split-script.js';
import { codeOf, quoteIdentifier } from './sql/tokens.js';
import { streamRows } from './stream.js';

/**
 * Runs SQL in the current transaction, or else one statement at a time. It keeps no state, so one can be shared.
 *
 * ```ts
 * await jdbc.update('UPDATE account SET balance = balance - :amount WHERE id = :id', { id, amount });
 * const names = await jdbc.query('SELECT name FROM owner WHERE id IN (?)', [ids], (row) => String(row.name));
 * ```
 */
export class JdbcTemplate {
  #dataSource: DataSource | undefined;
  #queryTimeout: number | undefined;

  constructor(dataSource?: DataSource) {
    this.#dataSource = dataSource;
  }

  setDataSource(dataSource: DataSource): void {
    this.#dataSource = dataSource;
  }

  getDataSource(): DataSource {
    return required(this.#dataSource, 'JdbcTemplate');
  }

  /** The server is asked to stop a statement that runs longer. -1 is no limit. */
  setQueryTimeout(seconds: number): void {
    if (seconds !== -1 && !isSeconds(seconds))
      throw new InvalidDataAccessApiUsageError(
        `The query time-out cannot be ${seconds}. Give seconds above 0.`,
      );
    this.#queryTimeout = seconds === -1 ? undefined : seconds;
  }

  afterPropertiesSet(): void {
    this.getDataSource();
  }

  /** Runs one or more statements just as they are written, with no parameters. */
  async execute(sql: string, ...none: never[]): Promise<void> {
    const misuse = (): Error => usage('execute() takes no parameters. Use update().', sql);
    if (none.length > 0) throw misuse();
    const { dialect } = this.#pool.database;
    const statements = splitScript(sql, dialect).map((statement) => {
      const tokens = codeOf(statement.sql, dialect);
      refuseTransactionControl(tokens, statement.sql);
      // SQLite would take them for NULL.
      if (dialect === 'sqlite' && tokens.some(({ text }) => /^[?:@$]$/.test(text))) throw misuse();
      return verbatim(statement.sql, writes(tokens));
    });
    await this.#runAll(statements);
  }

  /** Gives the number of rows that the statement matched. */
  async update(sql: string, parameters?: SqlParameters): Promise<number> {
    return (await this.#run(this.#bind(sql, parameters))).count;
  }

  /** Inserts one row, and gives the key that the database made for it. */
  async updateAndReturnKey<Key = number>(
    sql: string,
    parameters?: SqlParameters,
    keyColumn = 'id',
  ): Promise<Key> {
    const statement = this.#bind(sql, parameters);
    const { dialect } = this.#pool.database;
    if (dialect !== 'mysql') {
      const column = /^(?:\w+|"(?:[^"]|"")+")$/.test(keyColumn)
        ? keyColumn
        : quoteIdentifier(keyColumn, dialect);
      const { rows } = await this.#run({ ...statement, sql: `${statement.sql} RETURNING ${column}` });
      return Object.values(only(rows.slice(0, 1), sql))[0] as Key;
    }
    const { insertId } = await this.#run(statement);
    if (insertId) return insertId as Key;
    throw new EmptyResultDataAccessError(
      inSql('The statement ran, but made no AUTO_INCREMENT key.', sql),
      1,
      0,
    );
  }

  /** Runs a statement once for each set of parameters. Outside a transaction, the batch gets one of its own. */
  async batchUpdate(sql: string, batch: Iterable<SqlParameters>): Promise<number[]> {
    if (typeof batch !== 'object' || !batch?.[Symbol.iterator])
      throw usage('batchUpdate() needs a list, with the parameters of each run.', String(sql));
    return await this.updateAll(Array.from(batch, (parameters) => [sql, parameters]));
  }

  /** @internal */
  async updateAll(batch: readonly [sql: string, parameters: SqlParameters][]): Promise<number[]> {
    const statements = batch.map(([sql, parameters]) => this.#bind(sql, parameters));
    const runAll = (): Promise<number[]> => this.#runAll(statements);
    const needsNone = statements.length === 0 || currentTransaction(this.#pool);
    return await (needsNone ? runAll() : runTransactional(resourceOf(this.#pool), {}, runAll));
  }

  query<Value>(sql: string, mapper: RowMapping<Value>, parameters?: SqlParameters): Promise<Value[]>;
  query<Value = Row>(sql: string, parameters?: SqlParameters, mapper?: RowMapping<Value>): Promise<Value[]>;
  async query(sql: string, ...rest: unknown[]): Promise<unknown[]> {
    const { parameters, mapper } = sorted(rest, sql);
    const { rows } = await this.#run(this.#bind(sql, parameters));
    return mapper ? rows.map((row, index) => mapper(row, index)) : rows;
  }

  /** The rows, each an object with the names of the columns as its keys. With a type, the values of the only column. */
  queryForList<Type extends ColumnType>(
    sql: string,
    type: Type,
    parameters?: SqlParameters,
  ): Promise<ValueOf<Type>[]>;
  queryForList<Value = Row>(sql: string, parameters?: SqlParameters): Promise<Value[]>;
  queryForList(sql: string, ...rest: unknown[]): Promise<unknown[]> {
    return this.query(sql, ...(rest as [SqlParameters?]));
  }

  /** There must be exactly one row. Without a mapper, a row of one column gives its value. */
  queryForObject<Type extends ColumnType>(
    sql: string,
    type: Type,
    parameters?: SqlParameters,
  ): Promise<ValueOf<Type>>;
  queryForObject<Value>(sql: string, mapper: RowMapping<Value>, parameters?: SqlParameters): Promise<Value>;
  queryForObject<Value = unknown>(
    sql: string,
    parameters?: SqlParameters,
    mapper?: RowMapping<Value>,
  ): Promise<Value>;
  async queryForObject(sql: string, ...rest: unknown[]): Promise<unknown> {
    const { parameters, mapper } = sorted(rest, sql);
    const row = only((await this.#run(this.#bind(sql, parameters))).rows, sql);
    if (mapper) return mapper(row, 0);
    const values = Object.values(row);
    return values.length === 1 ? values[0] : row;
  }

  /** There must be exactly one row. */
  async queryForMap<Value = Row>(sql: string, parameters?: SqlParameters): Promise<Value> {
    return only(await this.queryForList<Value>(sql, parameters), sql);
  }

  /** Fetches rows as they are read. Leaving the loop frees the connection. */
  queryForStream<Value>(
    sql: string,
    mapper: RowMapping<Value>,
    parameters?: SqlParameters,
  ): AsyncGenerator<Value>;
  queryForStream<Value = Row>(
    sql: string,
    parameters?: SqlParameters,
    mapper?: RowMapping<Value>,
  ): AsyncGenerator<Value>;
  queryForStream(sql: string, ...rest: unknown[]): AsyncGenerator<unknown> {
    const { parameters, mapper } = sorted(rest, sql);
    const statement = this.#bind(sql, parameters);
    if (statement.writes && this.#pool.database.dialect === 'sqlite')
      throw usage('Only a SELECT can be streamed.', sql);
    const rows = streamRows(this.#pool, statement, this.#queryTimeout);
    return mapper ? mapped(rows, mapper) : rows;
  }

  get #pool(): Pool {
    return this.getDataSource().pool;
  }

  #bind(sql: string, parameters: SqlParameters | undefined): Statement {
    return bind(sql, parameters, this.#pool.database.dialect);
  }

  #runAll(statements: readonly Statement[]): Promise<number[]> {
    const inOrder = async (): Promise<number[]> => {
      const counts: number[] = [];
      for (const statement of statements) counts.push((await this.#run(statement)).count);
      return counts;
    };
    return statements.length > 1 ? undivided(this.#pool, inOrder) : inOrder();
  }

  #run(statement: Statement): Promise<Result> {
    return withSession(this.#pool, statement.writes, (session) =>
      session.query(statement, this.#queryTimeout),
    );
  }
}

function only<Value>(rows: readonly Value[], sql: string): Value {
  if (rows.length === 1) return rows[0]!;
  const Class = rows.length === 0 ? EmptyResultDataAccessError : IncorrectResultSizeDataAccessError;
  throw new Class(inSql(`One row was expected, but there are ${rows.length}.`, sql), 1, rows.length);
}

async function* mapped<Value>(rows: AsyncIterable<Row>, mapper: RowMapper<Value>): AsyncGenerator<Value> {
  let index = 0;
  for await (const row of rows) yield mapper(row, index++);
}
