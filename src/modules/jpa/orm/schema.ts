import type { MikroORM } from '@mikro-orm/core';
import { BadSqlGrammarError } from '../../jdbc/errors.js';
import type { Pool } from '../../jdbc/pool.js';
import { Session, withSession } from '../../jdbc/session.js';
import { verbatim } from '../../jdbc/sql/bind.js';
import { splitScript } from '../../jdbc/sql/split-script.js';
import { quoteIdentifier } from '../../jdbc/sql/tokens.js';
import { misuse } from '../errors.js';
import { type Metadata, type Property, isToMany } from './library.js';

export const SCHEMA_ACTIONS = ['none', 'validate', 'create', 'update'] as const;

export type SchemaAction = (typeof SCHEMA_ACTIONS)[number];

export async function prepareSchema(
  action: SchemaAction,
  orm: MikroORM,
  entities: readonly Metadata[],
  pool: Pool,
): Promise<void> {
  if (action === 'none') return;
  if (action === 'validate') return await validate(entities, pool);
  // The database is the data source's, and MikroORM does not even know its name.
  const schema = Object.assign(orm.schema, { ensureDatabase: async () => false });
  if (action === 'update')
    return await run(await schema.getUpdateSchemaSQL({ safe: true, dropTables: false }), pool);
  await run(await schema.getDropSchemaSQL(), pool);
  await run(await schema.getCreateSchemaSQL(), pool);
}

/** The script changes settings of its connection, so it gets one to itself, which is then closed. */
async function run(script: string, pool: Pool): Promise<void> {
  const session = await Session.open(pool, true);
  try {
    for (const { sql } of splitScript(script, pool.database.dialect)) await session.query(verbatim(sql));
  } finally {
    session.release(true);
  }
}

async function validate(entities: readonly Metadata[], pool: Pool): Promise<void> {
  const missing = new Set<string>();
  for (const meta of entities.filter((each) => each.tableName && !each.embeddable && !each.virtual)) {
    const columns = await columnsOf(meta, pool);
    if (!columns) missing.add(`the table '${meta.tableName}'`);
    for (const column of columns ? meta.props.flatMap(storedIn) : [])
      if (!columns!.has(column.toLowerCase())) missing.add(`the column '${meta.tableName}.${column}'`);
  }
  if (missing.size > 0)
    throw misuse(`The database lacks ${[...missing].join(', ')}. Migrate it, or set schema to update.`);
}

function storedIn(property: Property): string[] {
  const { persist, formula, kind, object, owner, embedded } = property;
  const isElsewhere = isToMany(property) || (kind === '1:1' && !owner);
  const isSpread = kind === 'embedded' ? !object : Boolean(embedded && object);
  return persist === false || formula || isElsewhere || isSpread ? [] : property.fieldNames;
}

async function columnsOf({ schema, tableName }: Metadata, pool: Pool): Promise<Set<string> | undefined> {
  const parts = schema && schema !== '*' ? [schema, tableName] : [tableName];
  const table = parts.map((part) => quoteIdentifier(part, pool.database.dialect)).join('.');
  const statement = verbatim(`SELECT * FROM ${table} WHERE 1 = 0`, false);
  try {
    const names = await withSession(pool, false, async (session) =>
      (await session.query(statement)).columns(),
    );
    return new Set(names.map((name) => name.toLowerCase()));
  } catch (error) {
    if (error instanceof BadSqlGrammarError) return undefined;
    throw error;
  }
}
