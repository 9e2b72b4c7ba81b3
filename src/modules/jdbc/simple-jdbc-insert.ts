import { undivided } from '../tx/scope.js';
import { type DataSource, required } from './data-source.js';
import { InvalidDataAccessApiUsageError } from './errors.js';
import { JdbcTemplate } from './jdbc-template.js';
import { fieldsByName, findName, requireName } from './names.js';
import { withSession } from './session.js';
import { verbatim } from './sql/bind.js';
import { quoteIdentifier } from './sql/tokens.js';

const NAME_PART = String.raw`(?:[\p{L}_][\p{L}\d_$]*|"[^"\\]+"|\x60[^\x60]+\x60)`;
const TABLE_NAME = new RegExp(String.raw`^${NAME_PART}(?:\.${NAME_PART})*$`, 'u');

/**
 * Inserts objects into one table. A field finds its column whatever their case and underscores.
 *
 * ```ts
 * const owners = new SimpleJdbcInsert(dataSource).withTableName('owner').usingGeneratedKeyColumns('id');
 * const id = await owners.executeAndReturnKey({ firstName: 'Ada' });
 * ```
 */
export class SimpleJdbcInsert {
  readonly #dataSource: DataSource;
  readonly #jdbc: JdbcTemplate;
  #table: string | undefined;
  #chosen: readonly string[] | undefined;
  #keyColumn: string | undefined;
  #columns: readonly string[] | undefined;

  constructor(dataSource: DataSource) {
    this.#dataSource = required(dataSource, 'SimpleJdbcInsert');
    this.#jdbc = new JdbcTemplate(dataSource);
  }

  /** As it is written in SQL, so perhaps with a schema or in quotes. */
  withTableName(table: string): this {
    if (!TABLE_NAME.test(table))
      throw new InvalidDataAccessApiUsageError(`'${table}' is not the name of a table.`);
    this.#table = table;
    this.#columns = undefined;
    return this;
  }

  setTableName(table: string): void {
    this.withTableName(table);
  }

  setGeneratedKeyName(column: string): void {
    this.usingGeneratedKeyColumns(column);
  }

  /** Other fields are then passed over. Without this, a field that has no column is an error. */
  usingColumns(...columns: string[]): this {
    this.#chosen = columns;
    return this;
  }

  /** The column is left to the database, even if an object has a field for it. */
  usingGeneratedKeyColumns(column: string): this {
    this.#keyColumn = column;
    return this;
  }

  async execute(fields: object): Promise<number> {
    return await this.#withColumns((columns) => this.#jdbc.update(...this.#statementFor(fields, columns)));
  }

  async executeAndReturnKey<Key = number>(fields: object): Promise<Key> {
    const keyColumn = this.#keyColumn;
    if (!keyColumn)
      throw new InvalidDataAccessApiUsageError('Name the key with usingGeneratedKeyColumns() first.');
    return await this.#withColumns((columns) => {
      const key = quoteIdentifier(
        this.#columnFor(keyColumn, columns),
        this.#dataSource.pool.database.dialect,
      );
      return this.#jdbc.updateAndReturnKey<Key>(...this.#statementFor(fields, columns), key);
    });
  }

  /** Outside a transaction, the batch gets one of its own. */
  async executeBatch(batch: Iterable<object>): Promise<number[]> {
    return await this.#withColumns((columns) =>
      this.#jdbc.updateAll(Array.from(batch, (fields) => this.#statementFor(fields, columns))),
    );
  }

  #withColumns<Value>(insert: (columns: readonly string[]) => Promise<Value>): Promise<Value> {
    return undivided(this.#dataSource.pool, async () => insert(await this.#readColumns()));
  }

  async #readColumns(): Promise<readonly string[]> {
    if (!this.#table) throw new InvalidDataAccessApiUsageError('Name the table with withTableName() first.');
    const probe = verbatim(`SELECT * FROM ${this.#table} WHERE 1 = 0`, false);
    this.#columns ??= await withSession(this.#dataSource.pool, false, async (session) =>
      (await session.query(probe)).columns(),
    );
    return this.#columns;
  }

  #columnFor(name: string, columns: readonly string[]): string {
    return requireName(name, columns, `The table ${this.#table}`, 'column');
  }

  #statementFor(fields: object, columns: readonly string[]): [sql: string, values: unknown[]] {
    const { dialect } = this.#dataSource.pool.database;
    const chosen = this.#chosen?.map((name) => this.#columnFor(name, columns));
    const generated = this.#keyColumn && this.#columnFor(this.#keyColumn, columns);
    const values = fieldsByName(fields, (key) => {
      const column = chosen ? findName(key, chosen) : this.#columnFor(key, columns);
      return column === generated ? undefined : column;
    });
    if (values.size === 0 && dialect !== 'mysql') return [`INSERT INTO ${this.#table} DEFAULT VALUES`, []];
    const names = Array.from(values.keys(), (name) => quoteIdentifier(name, dialect));
    return [
      `INSERT INTO ${this.#table} (${names.join(', ')}) VALUES (${names.map(() => '?').join(', ')})`,
      [...values.values()],
    ];
  }
}
