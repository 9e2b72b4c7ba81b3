import { jest } from '@jest/globals';
import { SERVERS, connect, onDatabases } from '../support/databases.js';
import { write } from '../support/project.js';
import { installed, load, typeErrors } from './examples.js';
import { asFunction, call, inFolder } from './fragments.js';
import { describePage } from './support.js';

const DATA_SOURCE = `dataSource: import('beanwire/jdbc').DataSource`;
const ROUTINES = {
  postgres: `CREATE PROCEDURE add_up(owner_id INT, OUT total INT) LANGUAGE sql AS $$ SELECT owner_id * 3 $$;
    CREATE FUNCTION tax(amount INT) RETURNS INT LANGUAGE sql AS $$ SELECT amount / 5 $$`,
  mysql: `CREATE PROCEDURE add_up(owner_id INT, OUT total INT) SET total = owner_id * 3;
    CREATE FUNCTION tax(amount INT) RETURNS INT DETERMINISTIC RETURN amount / 5`,
};

describePage('docs/sql.md', (page) => {
  const folder = installed({
    'queries.ts': asFunction(page.block('kind IN (?)'), `jdbc: import('beanwire/jdbc').JdbcTemplate`, ''),
    'insert.ts': asFunction(page.block('new SimpleJdbcInsert'), DATA_SOURCE, 'id'),
    'routines.ts': asFunction(page.block('new SimpleJdbcCall'), DATA_SOURCE, '{ total, tax }'),
  });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each(['xml', 'yaml'])('the template runs on the data source, in %s', async (format) => {
    const properties = { 'db.url': 'sqlite::memory:' };
    const context = await load(folder, page.block('pool-size', format), { properties });
    expect(await context.getBean('jdbc').queryForObject('SELECT 6 * 7')).toBe(42);
  });

  test('a list is spread out, and a name is bound twice', async () => {
    const { jdbc } = connect('sqlite::memory:');
    await jdbc.execute(`CREATE TABLE pet (name TEXT, kind TEXT, owner INT);
      INSERT INTO pet VALUES ('Leo', 'cat', 7), ('Rex', 'dog', 7), ('Tim', 'rat', 7), ('Max', 'dog', 8)`);
    const queries = jest.spyOn(jdbc, 'queryForList');
    await call(folder, 'queries.ts', jdbc);
    const lists = await Promise.all(queries.mock.results.map(({ value }) => value));
    expect(lists.map((pets) => pets.map(({ name }) => name).join())).toEqual(['Leo,Rex', 'Leo,Rex,Tim,Max']);
  });

  test('an insert finds its column, and gives the key', async () => {
    const { dataSource, jdbc } = connect('sqlite::memory:');
    await jdbc.execute('CREATE TABLE owner (id INTEGER PRIMARY KEY, first_name TEXT)');
    const id = await call(folder, 'insert.ts', dataSource);
    expect(await jdbc.queryForList('SELECT * FROM owner')).toEqual([{ id, first_name: 'Ada' }]);
  });

  onDatabases(SERVERS, (database) => {
    test('a procedure and a function give their results', async () => {
      const { dataSource, jdbc } = database.connect();
      await jdbc.execute(ROUTINES[database.kind]);
      expect(await call(folder, 'routines.ts', dataSource)).toEqual({ total: 21, tax: 20 });
    });
  });

  test('scripts run in order, and the last at shutdown', async () => {
    const clean = `INSERT INTO note VALUES ('adiós')\nGO\nVACUUM INTO '${folder}/copy.db'`;
    write(folder, {
      'sql/1.sql': 'CREATE TABLE note (body TEXT)',
      'sql/2.sql': "INSERT INTO note VALUES ('embedded')",
      'schema.sql': "DROP TABLE missing; INSERT INTO note VALUES ('initialised')",
      'clean.sql': Buffer.from(clean, 'latin1'),
    });
    await inFolder(folder, async () => (await load(folder, page.block('embedded-database'))).close());
    const notes = await connect(`sqlite:${folder}/copy.db`).jdbc.queryForList('SELECT * FROM note', String);
    expect(notes).toEqual(['embedded', 'initialised', 'adiós']);
  });
});
