import { undivided } from '../tx/scope.js';
import { type DataSource, required } from './data-source.js';
import type { Row } from './drivers/driver.js';
import { InvalidDataAccessApiUsageError } from './errors.js';
import { JdbcTemplate } from './jdbc-template.js';
import { fieldsByName, requireName } from './names.js';
import { withSession } from './session.js';
import { type Statement, bind } from './sql/bind.js';
import { type Dialect, quoteIdentifier } from './sql/tokens.js';

interface Routine {
  /** Quoted, with its schema. */
  readonly name: string;
  readonly isFunction: boolean;
  readonly parameters: readonly { readonly name: string; readonly mode: string }[];
}

interface CatalogRow {
  readonly home: string;
  readonly routine: string;
  readonly variant: string;
  readonly position: number | null;
  readonly parameter: string | null;
  readonly mode: string | null;
}

const CATALOG = `
  SELECT r.routine_schema AS home, r.routine_name AS routine, r.specific_name AS variant,
    p.ordinal_position AS position, p.parameter_name AS parameter, p.parameter_mode AS mode
  FROM information_schema.routines r
  LEFT JOIN information_schema.parameters p
    ON p.specific_schema = r.routine_schema AND p.specific_name = r.specific_name AND p.ordinal_position > 0`;

/**
 * Calls a stored procedure or function, whose parameters it reads from the database.
 *
 * ```ts
 * const { total } = await new SimpleJdbcCall(dataSource).withProcedureName('add_up').execute({ ownerId: 7 });
 * ```
 */
export class SimpleJdbcCall {
  readonly #dataSource: DataSource;
  readonly #dialect: Dialect;
  #wanted: { schema?: string; name?: string; type?: 'PROCEDURE' | 'FUNCTION' } = {};
  #routine: Routine | undefined;

  constructor(dataSource: DataSource) {
    this.#dataSource = required(dataSource, 'SimpleJdbcCall');
    this.#dialect = dataSource.pool.database.dialect;
    if (this.#dialect === 'sqlite')
      throw new InvalidDataAccessApiUsageError('SQLite has no stored procedures.');
  }

  withSchemaName(schema: string): this {
    return this.#with({ schema });
  }

  withProcedureName(name: string): this {
    return this.#with({ name, type: 'PROCEDURE' });
  }

  setProcedureName(name: string): void {
    this.withProcedureName(name);
  }

  withFunctionName(name: string): this {
    return this.#with({ name, type: 'FUNCTION' });
  }

  /** Gives the OUT parameters by name, a function's result as `return`, and result sets as `#result-set-1` and so on. */
  execute<Results = Row>(inputs: object = {}): Promise<Results> {
    return undivided(this.#dataSource.pool, () => this.#call<Results>(inputs));
  }

  async executeFunction<Value = unknown>(inputs: object = {}): Promise<Value> {
    if (this.#wanted.type !== 'FUNCTION')
      throw new InvalidDataAccessApiUsageError('Name the function with withFunctionName() first.');
    return (await this.execute<{ return: Value }>(inputs)).return;
  }

  async #call<Results>(inputs: object): Promise<Results> {
    const routine = (this.#routine ??= await this.#lookUp());
    const names = routine.parameters.filter(({ mode }) => mode !== 'OUT').map(({ name }) => name);
    const owner = `The routine ${routine.name}`;
    const given = fieldsByName(inputs, (key) => requireName(key, names, owner, 'input'));
    const missing = names.find((name) => !given.has(name));
    if (missing)
      throw new InvalidDataAccessApiUsageError(
        `${owner} needs a value for '${missing}'. Give null for NULL.`,
      );

    const statements = this.#statementsFor(routine, given);
    return await withSession(this.#dataSource.pool, true, async (session) => {
      const results: Row = {};
      for (const statement of statements) {
        const { rows, resultSets } = await session.query(statement);
        if (this.#dialect === 'postgres' || !statement.sql.startsWith('CALL'))
          Object.assign(results, rows[0]);
        else resultSets?.forEach((set, index) => (results[`#result-set-${index + 1}`] = set));
      }
      return results as Results;
    });
  }

  #with(change: object): this {
    this.#wanted = { ...this.#wanted, ...change };
    this.#routine = undefined;
    return this;
  }

  #statementsFor({ name, isFunction, parameters }: Routine, given: Map<string, unknown>): Statement[] {
    const statement = (sql: string, values: unknown[]): Statement => bind(sql, values, this.#dialect);
    const quote = (text: string): string => quoteIdentifier(text, this.#dialect);
    if (isFunction || this.#dialect === 'postgres') {
      const passed = parameters.filter(({ mode }) => !isFunction || mode !== 'OUT');
      const call = `${name}(${passed.map(() => '?').join(', ')})`;
      const values = passed.map((parameter) => given.get(parameter.name) ?? null);
      return [statement(isFunction ? `SELECT ${call} AS ${quote('return')}` : `CALL ${call}`, values)];
    }
    // MySQL hands values back through variables of the session.
    const slots = parameters.map((parameter, index) => ({
      ...parameter,
      mark: parameter.mode === 'IN' ? '?' : `@beanwire_${index}`,
      value: given.get(parameter.name) ?? null,
    }));
    const inputs = slots.filter(({ mode }) => mode === 'IN').map(({ value }) => value);
    const outputs = slots.filter(({ mode }) => mode !== 'IN');
    const call = statement(`CALL ${name}(${slots.map(({ mark }) => mark).join(', ')})`, inputs);
    if (outputs.length === 0) return [call];
    return [
      statement(
        `SET ${outputs.map(({ mark }) => `${mark} = ?`).join(', ')}`,
        outputs.map(({ value }) => value),
      ),
      call,
      statement(
        `SELECT ${outputs.map((output) => `${output.mark} AS ${quote(output.name)}`).join(', ')}`,
        [],
      ),
    ];
  }

  async #lookUp(): Promise<Routine> {
    const { schema, name, type } = this.#wanted;
    if (!name)
      throw new InvalidDataAccessApiUsageError(
        'Name the routine with withProcedureName() or withFunctionName() first.',
      );
    const isMysql = this.#dialect === 'mysql';
    const home = schema ? ':schema' : isMysql ? 'DATABASE()' : 'ANY (current_schemas(false))';
    const rows = await new JdbcTemplate(this.#dataSource).queryForList<CatalogRow>(
      `${CATALOG} ${isMysql ? 'AND p.routine_type = r.routine_type' : ''}
       WHERE r.routine_schema = ${home} AND LOWER(r.routine_name) = LOWER(:name) AND r.routine_type = :type
       ORDER BY p.ordinal_position`,
      { schema, name, type },
    );
    const count = new Set(rows.map((row) => `${row.home}.${row.variant}`)).size;
    if (count !== 1) {
      const remedy =
        count === 0 ? 'Check its name and schema.' : 'Call the one you mean through a JdbcTemplate.';
      throw new InvalidDataAccessApiUsageError(
        `The database has ${count} of the ${type!.toLowerCase()} '${name}'. ${remedy}`,
      );
    }
    return {
      name: [rows[0]!.home, rows[0]!.routine].map((part) => quoteIdentifier(part, this.#dialect)).join('.'),
      isFunction: type === 'FUNCTION',
      parameters: rows
        .filter(({ position }) => position !== null)
        .map(({ parameter, position, mode }) => ({ name: parameter ?? `$${position}`, mode: mode ?? 'IN' })),
    };
  }
}
