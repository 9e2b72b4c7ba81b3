// node finds.js <wiring module> <clients>
// Looks owners up by their last names, in a database of its own.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';

const WARM_UP_MILLISECONDS = 2000;
const MEASURED_MILLISECONDS = 3000;
const NAMES = 200;

// The copies that beanwire uses.
const require = createRequire(realpathSync('node_modules/beanwire/package.json'));
const [module, clients] = process.argv.slice(2);
const server = process.env.BEANWIRE_POSTGRES_URL ?? 'postgres://beanwire:only-for-tests@127.0.0.1/postgres';
const database = `beanwire_bench_${process.pid}`;
const url = Object.assign(new URL(server), { pathname: database }).href;

async function query(connectionString, sql) {
  const client = new (require('pg').Client)({ connectionString });
  await client.connect();
  return await client.query(sql).finally(() => client.end());
}

async function findFor(find, milliseconds) {
  const start = performance.now();
  let finds = 0;
  let found = 0;
  const work = async () => {
    while (performance.now() - start < milliseconds) {
      const name = `name ${finds++ % NAMES}`;
      const owners = await find(name);
      found += owners.filter(({ lastName }) => lastName === name).length;
    }
  };
  await Promise.all(Array.from({ length: Number(clients) }, work));
  return { finds, found, perSecond: (finds * 1000) / (performance.now() - start) };
}

await query(server, `CREATE DATABASE ${database}`).catch((error) => {
  console.error(`PostgreSQL is needed: ${error.message}. Run .ci/services, or set BEANWIRE_POSTGRES_URL.`);
  process.exit(1);
});
try {
  await query(
    url,
    `CREATE TABLE owner (id INT PRIMARY KEY, last_name TEXT NOT NULL, age INT NOT NULL);
     INSERT INTO owner SELECT n, 'name ' || n % ${NAMES}, n % 90 FROM generate_series(1, ${NAMES * 5}) n;
     CREATE INDEX ON owner (last_name);
     ANALYZE owner`,
  );
  const { find, close } = await (await import(`./${module}`)).open(url, require);
  await findFor(find, WARM_UP_MILLISECONDS);
  console.log(JSON.stringify(await findFor(find, MEASURED_MILLISECONDS)));
  await close();
} finally {
  await query(server, `DROP DATABASE ${database} WITH (FORCE)`);
}
