// node transfers.js <wiring module> <clients>
// Moves money in a database of its own, each client between its own two accounts.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';

const WARM_UP_MILLISECONDS = 2000;
const MEASURED_MILLISECONDS = 3000;

// The copy that beanwire uses.
const pg = createRequire(realpathSync('node_modules/beanwire/package.json'))('pg');
const [module, clients] = process.argv.slice(2);
const server = process.env.BEANWIRE_POSTGRES_URL ?? 'postgres://beanwire:only-for-tests@127.0.0.1/postgres';
const database = `beanwire_bench_${process.pid}`;
const url = Object.assign(new URL(server), { pathname: database }).href;

async function query(connectionString, sql) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return await client.query(sql).finally(() => client.end());
}

async function transferFor(bank, milliseconds) {
  const start = performance.now();
  let count = 0;
  const work = async (_, client) => {
    for (; performance.now() - start < milliseconds; count++) await bank.transfer(2 * client, 2 * client + 1);
  };
  await Promise.all(Array.from({ length: Number(clients) }, work));
  return { count, perSecond: (count * 1000) / (performance.now() - start) };
}

await query(server, `CREATE DATABASE ${database}`).catch((error) => {
  console.error(`PostgreSQL is needed: ${error.message}. Run .ci/services, or set BEANWIRE_POSTGRES_URL.`);
  process.exit(1);
});
try {
  await query(
    url,
    `ALTER DATABASE ${database} SET synchronous_commit = off;
     CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
     INSERT INTO account SELECT generate_series(0, ${2 * clients - 1}), 0`,
  );
  const { bank, close } = await (await import(`./${module}`)).open(url, pg);
  const warmUp = await transferFor(bank, WARM_UP_MILLISECONDS);
  const { count, perSecond } = await transferFor(bank, MEASURED_MILLISECONDS);
  await close();
  const { rows } = await query(
    url,
    `SELECT SUM(b.balance)::int AS moved, COUNT(*) FILTER (WHERE NOT a.xmin = b.xmin OR a.balance <> -b.balance)::int AS torn
     FROM account a JOIN account b ON b.id = a.id + 1 AND a.id % 2 = 0`,
  );
  console.log(JSON.stringify({ perSecond, transfers: warmUp.count + count, ...rows[0] }));
} finally {
  await query(server, `DROP DATABASE ${database} WITH (FORCE)`);
}
