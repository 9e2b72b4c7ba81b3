import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { closeTestContexts, executeSqlScripts, testContext, withRollback } from 'beanwire/testing';
import { ALL, onDatabases } from '../support/databases.js';
import { application } from './support.js';

afterEach(closeTestContexts);

const folder = application(
  {
    'schema.sql': 'CREATE TABLE item (name VARCHAR(20))',
    'data/1.sql': "INSERT INTO item VALUES ('tea')",
    'commit.sql': 'DELETE FROM item; COMMIT',
    'stock.ts': `
      import type { JdbcTemplate } from 'beanwire/jdbc';
      import { Transactional } from 'beanwire/tx';
      export class Stock {
        constructor(private readonly jdbc: JdbcTemplate) {}
        @Transactional async add(name: string) { await this.jdbc.update('INSERT INTO item VALUES (?)', [name]); }
        count(): Promise<number> { return this.jdbc.queryForObject('SELECT COUNT(*) FROM item'); }
      }`,
    'beans.yaml': `
      jdbc:data-source: { id: db, url: "\${url}" }
      tx:annotation-driven: {}
      beans:
        manager: { class: beanwire/jdbc#DataSourceTransactionManager, autowire: constructor }
        jdbc: { class: beanwire/jdbc#JdbcTemplate, autowire: constructor }
        stock: { class: ./stock.ts, autowire: constructor }`,
  },
  'a #1 100%',
);

onDatabases(ALL, (database) => {
  test('what a test writes, and its scripts, are rolled back however it ends', async () => {
    const context = await testContext(join(folder, 'beans.yaml'), {
      properties: { url: database.url },
      only: ['stock'],
    });
    const stock = context.getBean('stock');
    await executeSqlScripts(context, pathToFileURL(join(folder, 'schema.sql')));
    const fill = () => executeSqlScripts(context, [join(folder, 'data/*.sql')]).then(() => stock.add('milk'));

    expect(await withRollback(context, () => fill().then(() => stock.count()))).toBe(2);
    const failing = withRollback(
      context,
      () => fill().then(() => Promise.reject(new Error('a failed test'))),
      { transactionManager: 'manager' },
    );
    await expect(failing).rejects.toThrow('a failed test');
    const committing = withRollback(context, () =>
      fill().then(() => executeSqlScripts(context, join(folder, 'commit.sql'))),
    );
    await expect(committing).rejects.toThrow('cannot begin or end one');
    await expect(executeSqlScripts(context, 'missing.sql')).rejects.toThrow('missing.sql cannot be read');
    expect(await stock.count()).toBe(0);
  });
});
