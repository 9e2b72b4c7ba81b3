import { randomBytes } from 'node:crypto';
import { join, relative } from 'node:path';
import { DataSource, DataSourceTransactionManager, JdbcTemplate } from 'beanwire/jdbc';
import { TransactionTemplate } from 'beanwire/tx';
import { ROOT, project } from './project.js';

/** With this set nothing is skipped, and a server that does not answer fails its tests. */
const USES_SERVICES = Boolean(process.env.BEANWIRE_TEST_SERVICES);

/** The accounts that `.ci/services` makes. Each may create databases whose names start with `beanwire_`. */
const SERVER_URLS = {
  postgres: process.env.BEANWIRE_POSTGRES_URL ?? 'postgres://beanwire:only-for-tests@127.0.0.1/postgres',
  mysql: process.env.BEANWIRE_MYSQL_URL ?? 'mysql://beanwire:only-for-tests@127.0.0.1/',
};
const TITLES = { sqlite: 'SQLite', postgres: 'PostgreSQL', mysql: 'MariaDB' };
const KEY_TYPES = {
  sqlite: 'INTEGER PRIMARY KEY',
  postgres: 'BIGSERIAL PRIMARY KEY',
  mysql: 'BIGINT AUTO_INCREMENT PRIMARY KEY',
};

export const SERVERS = ['postgres', 'mysql'];
export const ALL = ['sqlite', ...SERVERS];

const made = new Map();
const opened = [];
const skipped = new Set();

afterEach(() => Promise.all(opened.splice(0).map((dataSource) => dataSource.close())));

afterAll(async () => {
  for (const [kind, { name }] of made) {
    if (name) await administer(kind, `DROP DATABASE ${name}${kind === 'postgres' ? ' WITH (FORCE)' : ''}`);
  }
  if (skipped.size === 0) return;
  const file = relative(ROOT, expect.getState().testPath);
  process.stderr.write(
    `Skipped ${file} on ${[...skipped].join(' and ')}. Run .ci/services, and set BEANWIRE_TEST_SERVICES=1.\n`,
  );
});

/** Describes the same tests on each kind of database. The tests of a file share a database of their own. */
export function onDatabases(kinds, describeTests) {
  for (const kind of kinds) {
    const isSkipped = kind !== 'sqlite' && !USES_SERVICES;
    if (isSkipped) skipped.add(TITLES[kind]);
    (isSkipped ? describe.skip : describe)(`on ${TITLES[kind]}`, () => {
      const database = {
        kind,
        key: KEY_TYPES[kind],
        get url() {
          return made.get(kind).url;
        },
        connect: (options) => connect(database.url, options),
      };
      beforeAll(async () => void (made.has(kind) || made.set(kind, await create(kind))));
      describeTests(database);
    });
  }
}

/** A data source that is closed after the test, with what is built on one. */
export function connect(url, options) {
  const dataSource = new DataSource(url, options);
  opened.push(dataSource);
  const manager = new DataSourceTransactionManager(dataSource);
  return {
    dataSource,
    manager,
    jdbc: new JdbcTemplate(dataSource),
    tx: (work, definition) => new TransactionTemplate(manager, definition).execute(work),
  };
}

/** Connects to an empty table of notes, which `add` writes and `notes` reads. */
export async function withNotes(database, options) {
  const connection = database.connect(options);
  const { jdbc } = connection;
  await jdbc.execute(
    `CREATE TABLE IF NOT EXISTS note (id ${database.key}, body VARCHAR(40) UNIQUE); DELETE FROM note`,
  );
  return {
    ...connection,
    add: (body) => jdbc.update('INSERT INTO note (body) VALUES (?)', [body]),
    notes: () => jdbc.query('SELECT body FROM note ORDER BY id', ({ body }) => body),
  };
}

/** A promise, with the function that resolves it. */
export function signal() {
  let send;
  const sent = new Promise((resolve) => (send = resolve));
  return Object.assign(sent, { send });
}

async function create(kind) {
  if (kind === 'sqlite') return { url: `sqlite:${join(project({}, 'a #1 100%'), 'test.db')}` };
  const name = `beanwire_${randomBytes(6).toString('hex')}`;
  await administer(kind, `CREATE DATABASE ${name}`);
  return { name, url: Object.assign(new URL(SERVER_URLS[kind]), { pathname: name }).href };
}

async function administer(kind, sql) {
  const dataSource = new DataSource(SERVER_URLS[kind]);
  await new JdbcTemplate(dataSource).execute(sql).finally(() => dataSource.close());
}
