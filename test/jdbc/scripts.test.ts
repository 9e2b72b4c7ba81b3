import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { JdbcTemplate } from 'beanwire/jdbc';
import { splitScript } from '../../src/modules/jdbc/sql/split-script.js';
import { compiled } from '../support/compiled.js';
import { beansWith, failure, open } from '../support/context.js';
import { ALL, onDatabases } from '../support/databases.js';
import { ROOT, ioc, project, start, xml } from '../support/project.js';

const JDBC = 'xmlns:jdbc="http://www.springframework.org/schema/jdbc"';

const TRIGGERS = {
  sqlite: `BEGIN TRANSACTION;
    CREATE TRIGGER logged AFTER INSERT ON item BEGIN
      INSERT INTO log VALUES (CASE WHEN NEW.name = 'end' THEN 'END;' ELSE NEW.name END);
      SELECT CASE WHEN 1 THEN 2 END;
    END;
    COMMIT; PRAGMA foreign_keys = OFF;`,
  postgres: `CREATE FUNCTION log_it() RETURNS trigger LANGUAGE plpgsql AS $body$
    BEGIN INSERT INTO log VALUES (CASE WHEN NEW.name = 'end' THEN $$END;$$ ELSE NEW.name END); RETURN NEW; END; $body$;
    CREATE TRIGGER logged AFTER INSERT ON item FOR EACH ROW EXECUTE FUNCTION log_it();`,
  mysql: `# it's a comment;
    DELIMITER $$
    CREATE TRIGGER logged AFTER INSERT ON item FOR EACH ROW
      IF NEW.name = 'end' THEN INSERT INTO log VALUES ('END;'); ELSE INSERT INTO log VALUES (NEW.name); END IF$$
    DELIMITER ;
    /*!40101 SET @unused = 'a;b' */;`,
};

test.each([
  ['sqlite', ["SELECT 'a;''b', \"c;\", [d;] -- e;\n, 1", 'SELECT /* ; */ 2']],
  [
    'sqlite',
    [
      'CREATE TABLE t (begin, end)',
      'CREATE TRIGGER g AFTER UPDATE OF begin ON t BEGIN UPDATE t SET end = NEW.begin; END',
      'END',
    ],
  ],
  ['postgres', ["SELECT 'a\\', E'b\\';', $x$ $$; $x$, a$b$c", 'SELECT /* /* ; */ ; */ 2', 'SELECT $1']],
  [
    'postgres',
    [
      'CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)',
      'CREATE FUNCTION f() BEGIN ATOMIC SELECT CASE WHEN a THEN 1 END; END',
      'BEGIN',
    ],
  ],
  ['mysql', ['SELECT \'a\\\';\', "b\\";", `c;`, 1--1', 'SELECT 2 # ;\n+ 1']],
  [
    'mysql',
    [
      'CREATE DEFINER = a@b PROCEDURE p() x: BEGIN BEGIN END; WHILE a DO SELECT t.begin; END WHILE; CASE a WHEN 1 THEN DO 1; END CASE; END x',
      'DO 1',
    ],
  ],
])('a %s script is split between its statements: %#', (dialect, statements) => {
  const script = `-- it's; a script\r\n;${statements.join(';\r\n')}; -- the end;`;
  expect(splitScript(script, dialect).map(({ sql }) => sql)).toEqual(statements);
});

test.each([
  ['GO', 'SELECT 1; SELECT GO\n GO \nSELECT GOAL', ['SELECT 1; SELECT GO', 'SELECT GOAL']],
  ['/', 'SELECT 4 / 2\n/\nSELECT 1', ['SELECT 4 / 2', 'SELECT 1']],
  ['@@', "SELECT '@@'@@SELECT 1@@", ["SELECT '@@'", 'SELECT 1']],
  ['\n', "SELECT 'a\nb' -- c\nSELECT 1", ["SELECT 'a\nb'", 'SELECT 1']],
])('the separator may be %j', (separator, script, statements) => {
  expect(splitScript(script, 'sqlite', separator).map(({ sql }) => sql)).toEqual(statements);
});

onDatabases(ALL, (database) => {
  test('a document sets a database up, and takes it down on close', async () => {
    const load = beansWith({
      'sql/1.sql':
        '\ufeffDROP TABLE item; CREATE TABLE item (name VARCHAR(20)); CREATE TABLE log (entry VARCHAR(20));',
      'sql/2.sql': TRIGGERS[database.kind],
      'data.sql': Buffer.from("INSERT INTO item VALUES ('é;') @@ INSERT INTO item VALUES ('end')", 'latin1'),
      'down.sql': 'DELETE FROM log',
    });
    const context = await load(
      `<jdbc:data-source id="db" url="\${url}" pool-size="\${size:1}" connection-timeout="20s"/>
       <jdbc:initialize-database data-source="db" ignore-failures="DROPS">
         <jdbc:script location="sql/*.sql"/>
         <jdbc:script location="classpath:data.sql" separator="@@" encoding="latin1"/>
         <jdbc:script location="down.sql" execution="DESTROY"/>
       </jdbc:initialize-database>
       <jdbc:initialize-database data-source="db" enabled="\${again:false}"><jdbc:script location="down.sql"/></jdbc:initialize-database>
       <bean id="jdbc" class="org.springframework.jdbc.core.JdbcTemplate" p:dataSource-ref="db"/>`,
      { properties: { url: database.url } },
      JDBC,
    );
    const jdbc = context.getBean(JdbcTemplate);
    expect(await jdbc.query('SELECT * FROM log', ({ entry }) => entry)).toEqual(['é;', 'END;']);
    if (database.kind === 'sqlite') await jdbc.execute('PRAGMA optimize; VACUUM');
    await context.close();
    await expect(jdbc.execute('SELECT 1')).rejects.toThrow('The data source is closed.');
    expect(await database.connect().jdbc.queryForList('SELECT * FROM log')).toEqual([]);
  });

  test('idle connections do not keep the process alive', async () => {
    const script = `import { DataSource, JdbcTemplate } from 'beanwire/jdbc';
      const jdbc = new JdbcTemplate(new DataSource(process.env.URL));
      console.log(await jdbc.queryForObject('SELECT 1'), await jdbc.queryForObject('SELECT 2'));`;
    const { ended } = start(ROOT, ['--input-type=module', '-e', script], { URL: database.url });
    expect(await ended).toEqual({ status: 0, stdout: '1 2\n', stderr: '' });
  });
});

const EMBEDDED = {
  'schema.sql': "CREATE TABLE item (name TEXT); INSERT INTO item VALUES ('nail')",
  'report.js': `export class Report {
    constructor(jdbc) { this.jdbc = jdbc; }
    async print() { console.log(await this.jdbc.queryForObject('SELECT name FROM item')); }
  }`,
  'beans.yaml': `
    beans:
      report: { class: ./report.js, run-method: print, constructor-args: [{ ref: jdbc }] }
      jdbc: { class: beanwire/jdbc#JdbcTemplate, autowire: constructor }
    jdbc:
      embedded-database: { script: { location: schema.sql } }`,
};

test('an embedded database is ready before any bean gets it, and is gone after the close', async () => {
  const file = join(project(EMBEDDED), 'beans.yaml');
  for (const context of [await open(file), await (await compiled([file])).createContext()]) {
    const jdbc = context.getBean('jdbc');
    expect(await jdbc.update("UPDATE item SET name = 'screw' WHERE name = 'nail'")).toBe(1);
    const path = await jdbc.queryForObject('SELECT file FROM pragma_database_list');
    await context.close();
    expect(existsSync(dirname(path))).toBe(false);
  }
});

test('a failed script names its line, and leaves no transaction open', async () => {
  const load = (script) =>
    beansWith({ 'a.sql': script })('jdbc:embedded-database: { script: { location: a.sql } }');
  expect(
    (await failure(load('BEGIN; CREATE TABLE a (b);\n\n  INSERT INTO c VALUES (1); COMMIT'))).message,
  ).toMatch(/a\.sql:3: no such table: c/);
  expect((await failure(load('SELECT 1;\nBEGIN; CREATE TABLE a (b)'))).message).toMatch(
    /a\.sql:2: this transaction is never ended/,
  );
  expect((await failure(load(Buffer.of(0xff)))).message).toMatch(/a\.sql cannot be read/);
});

test('check reports mistakes without a driver, a connection or a password', async () => {
  const folder = project({
    'schema.sql': '',
    'beans.xml': xml(
      `<jdbc:data-source id="a" url="oracle://ada:hunter2@db/x"/>
       <jdbc:data-source id="b" url="postgres://ada:hunter2@db/x" pool-size="many"/>
       <jdbc:initialize-database data-source="b"><jdbc:script location="shema.sql"/></jdbc:initialize-database>`,
      JDBC,
    ),
  });
  const { status, stdout } = await ioc(folder, ['check', 'beans.xml']);
  expect([
    status,
    stdout.match(/beans\.xml:\d+:\d+ error [\w-]+/g).map((line) => line.replace(/:\d+ error/, '')),
  ]).toEqual([1, ['beans.xml:2 schema', 'beans.xml:3 invalid-value', 'beans.xml:4 missing-file']]);
  expect(stdout).toContain("Did you mean 'schema.sql'?");
  expect(stdout).not.toContain('hunter2');
});

test('a bundle finds its driver in the project, and says how to install a missing one', async () => {
  const folder = project({ ...EMBEDDED, 'main.js': "import { run } from './app.js'; await run();" });
  await ioc(folder, ['compile', 'beans.yaml', '--out', 'app.js']);
  const alias = Object.fromEntries(
    ['runtime', 'jdbc'].map((name) => [`beanwire/${name}`, join(ROOT, `dist/${name}.js`)]),
  );
  const { metafile } = buildSync({
    entryPoints: [join(folder, 'main.js')],
    outfile: join(folder, 'bundle.js'),
    alias,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((input) => /planning|node_modules/.test(input))).toEqual([]);

  const temporary = join(folder, 'tmp');
  mkdirSync(temporary);
  const run = () => start(folder, ['bundle.js'], { TMPDIR: temporary, NODE_PATH: '' }).ended;
  expect((await run()).stderr).toContain(
    "SQLite needs the package 'libsql', which is not installed. Run: npm install libsql",
  );
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(ROOT, 'node_modules/libsql'), join(folder, 'node_modules/libsql'), 'junction');
  expect(await run()).toMatchObject({ status: 0, stdout: 'nail\n' });
  expect(readdirSync(temporary)).toEqual([]);
});
