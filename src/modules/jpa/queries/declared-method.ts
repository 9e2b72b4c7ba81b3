import type { DataSource } from '../../jdbc/data-source.js';
import type { Row } from '../../jdbc/drivers/driver.js';
import { JdbcTemplate } from '../../jdbc/jdbc-template.js';
import { findName } from '../../jdbc/names.js';
import { SimpleJdbcCall } from '../../jdbc/simple-jdbc-call.js';
import { quoteIdentifier } from '../../jdbc/sql/tokens.js';
import type { Order } from '../domain/sort.js';
import { misuse, unsortable } from '../errors.js';
import type { PersistenceUnit } from '../orm/persistence-unit.js';
import type { MethodDeclaration } from '../repositories/declaration.js';
import { ESCAPE_CLAUSE, escapeWildcards } from './conditions.js';
import type { Method } from './derived-method.js';
import type { Site } from './entity-source.js';
import { checkedTarget, reworded } from './metadata.js';
import { type Projector, converted, projectorOfClass } from './projections.js';
import { type Source, type Wanted, callOf, resultOf, streamOf } from './results.js';
import { type Template, templateOf } from './sql-parameters.js';

/** A method that has its own SQL. */
export function declaredMethod(
  method: MethodDeclaration,
  site: Site,
  declared: Projector | undefined,
  dataSource: DataSource,
): Method {
  const { unit, meta, subject } = site;
  const jdbc = new JdbcTemplate(dataSource);
  const parse = (sql: string): Template =>
    reworded(subject, () => templateOf(sql, method, unit.pool.database.dialect, ESCAPE_CLAUSE));
  const template = parse(method.sql!);
  const counting = method.countSql
    ? parse(method.countSql)
    : { ...template, sql: `SELECT COUNT(*) FROM (${template.sql}) counted` };

  function open(args: unknown[]): [Source, Wanted] {
    const { values, orders, pageable, type } = callOf(args, method, subject);
    const projector = !type
      ? declared
      : type === meta.class
        ? undefined
        : projectorOfClass(type, unit.library);
    const parameters = parametersOf(template, values, method, site);
    const sql = sorted(template.sql, orders, site);
    const mapper = (): ((row: Row) => unknown) => {
      if (projector) return (row) => projector.fromRow(row, subject);
      const em = unit.current();
      return (row) => em.map(meta.class, row);
    };
    const source: Source = {
      async fetch(limit, offset = 0) {
        await unit.flush();
        const part = limit === undefined ? sql : `${sql} LIMIT ${limit} OFFSET ${offset}`;
        const entities = await jdbc.query(part, parameters, mapper()).catch(unit.rethrow);
        if (method.graph && !projector)
          await unit.current().populate(entities as object[], [...method.graph] as never);
        return entities;
      },
      count: async () =>
        Number(await jdbc.queryForObject(counting.sql, parametersOf(counting, values, method, site))),
      async *stream() {
        await unit.flush();
        // Outside a transaction, an entity manager for each row keeps the rows from piling up.
        yield* jdbc.queryForStream(sql, parameters, (row) => mapper()(row));
      },
    };
    return [source, { result: method.result, subject, pageable }];
  }

  if (method.result === 'stream') return (...args) => streamOf(() => open(args));
  if (!method.modifying) return async (...args) => await resultOf(...open(args));
  return (...args) =>
    unit.write(subject, async (em) => {
      await unit.flush();
      const count = await jdbc.update(
        template.sql,
        parametersOf(template, callOf(args, method, subject).values, method, site),
      );
      if (method.clearAutomatically) em.clear();
      return method.projection && converted(count, method.projection);
    });
}

/** Inputs go by the names of the parameters. The result is the one output, or an object of several, or a result set. */
export function procedureMethod(
  method: MethodDeclaration,
  { unit, meta, subject }: Site,
  projector: Projector | undefined,
  dataSource: DataSource,
): Method {
  const [name, schema] = method.procedure!.split('.').reverse();
  let call: SimpleJdbcCall | undefined;
  return (...args) =>
    unit.write(subject, async (em) => {
      call ??= new SimpleJdbcCall(dataSource).withProcedureName(name!);
      if (schema) call.withSchemaName(schema);
      await unit.flush();
      const inputs = method.parameters.map((parameter, index) => [parameter.name, stored(args[index], unit)]);
      const outputs = await call.execute(Object.fromEntries(inputs));
      if (method.result === 'void') return undefined;
      const rows = (outputs['#result-set-1'] as Row[] | undefined) ?? [outputs];
      const results = rows.map((row) =>
        projector ? projector.fromRow(row, subject) : em.map(meta.class, row),
      );
      return await resultOf({ fetch: async () => results } as Source, { result: method.result, subject });
    });
}

function parametersOf(
  { slots }: Template,
  values: readonly unknown[],
  method: MethodDeclaration,
  { unit, subject }: Site,
): object {
  const entries = slots.map(({ index, prefix, suffix }, position) => {
    const value = values[index];
    const isPattern = prefix + suffix !== '';
    if (value === undefined || (isPattern && typeof value !== 'string')) {
      const name = method.parameters.filter(({ role }) => role === 'value')[index]!.name ?? index + 1;
      const remedy = isPattern ? 'Give a string.' : 'Give null for NULL.';
      throw misuse(`${subject} was given ${value === null ? 'null' : typeof value} for '${name}'. ${remedy}`);
    }
    return [
      `p${position}`,
      isPattern ? prefix + escapeWildcards(value as string) + suffix : stored(value, unit),
    ];
  });
  return Object.fromEntries(entries) as object;
}

/** As MikroORM stores it: an entity as its id, and on SQLite a Date as a number. */
function stored(value: unknown, unit: PersistenceUnit): unknown {
  const { Utils, wrap } = unit.library;
  if (Array.isArray(value) || value instanceof Set)
    return Array.from(value, (member) => stored(member, unit));
  if (Utils.isEntity(value, true)) return wrap(value as object, true).getPrimaryKey(true);
  return unit.orm.em.getPlatform().processDateProperty(value);
}

/** A key must be a property of the entity, or a field of the projection, so no caller's text reaches the SQL. */
function sorted(sql: string, orders: readonly Order[], { unit, meta, subject, settings }: Site): string {
  if (orders.length === 0) return sql;
  const { projection } = settings as MethodDeclaration;
  const fields = projection?.kind === 'object' ? projection.fields.map(({ name }) => name) : [];
  const keys = orders.map(({ property, direction }) => {
    const isAlias = fields.includes(property) && !Object.hasOwn(meta.properties, property);
    const { column, joins } = isAlias
      ? { column: findName(property, sql.match(/\w+/g) ?? []), joins: [] }
      : checkedTarget(property, meta, `The order of ${subject}`);
    if (!column || joins.length > 0)
      throw unsortable(
        property,
        `${subject} cannot sort by '${property}', which is no column of its result.`,
      );
    const isFolded = isAlias && unit.pool.database.dialect === 'postgres' && !sql.includes(`"${column}"`);
    return `${quoteIdentifier(isFolded ? column.toLowerCase() : column, unit.pool.database.dialect)} ${direction}`;
  });
  return `SELECT * FROM (${sql}) sorted ORDER BY ${keys.join(', ')}`;
}
