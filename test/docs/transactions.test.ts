import { jest } from '@jest/globals';
import { TransactionTemplate } from 'beanwire/tx';
import { connect } from '../support/databases.js';
import { write } from '../support/project.js';
import { installed, load, typeErrors } from './examples.js';
import { asFunction, call, importFrom, runTestFile } from './fragments.js';
import { beans, describePage } from './support.js';

const TABLE = 'CREATE TABLE account (id INTEGER PRIMARY KEY, balance INTEGER CHECK (balance <= 100))';
const ROWS = 'INSERT INTO account VALUES (1, 100), (2, 0)';
const FILES = {
  'test/accounts.sql': ROWS,
  'orders.ts': 'export class OrderPlaced { constructor(readonly id: number) {} }',
  'service.ts': `import type { JdbcTemplate } from 'beanwire/jdbc';
    export class AccountService {
      constructor(private readonly jdbc: JdbcTemplate) {}
      async findAndClear() { await this.jdbc.update('DELETE FROM account'); }
      async clear() { await this.jdbc.update('DELETE FROM account'); throw new Error('undone'); }
    }`,
};
const COLLABORATORS = `manager: import('beanwire/tx').PlatformTransactionManager, order: { id: number },
  stock: { reserve(order: object): Promise<boolean> }, mailer: { send(order: object): void }`;

afterEach(() => jest.restoreAllMocks());

describePage('docs/transactions.md', (page) => {
  const bank = page.block('<jdbc:data-source');
  const folder = installed({
    ...FILES,
    ...page.files('bank.ts', 'receipts.ts'),
    'template.ts': asFunction(page.block('new TransactionTemplate'), COLLABORATORS, 'id'),
    'bank.xml': beans(bank, '<bean id="service" class="./service.ts" autowire="constructor"/>'),
  });

  async function start(document) {
    const context = await load(folder, document, { properties: { 'db.url': 'sqlite::memory:' } });
    const jdbc = context.getBean('jdbc');
    await jdbc.execute(`${TABLE}; ${ROWS}`);
    return { context, balances: () => jdbc.queryForList('SELECT balance FROM account ORDER BY id', Number) };
  }

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('a transfer happens whole or not at all', async () => {
    const { context, balances } = await start(bank);
    await context.getBean('bank').transfer(1, 2, 30);
    await expect(context.getBean('bank').transfer(1, 2, 80)).rejects.toThrow('CHECK');
    expect(await balances()).toEqual([70, 30]);
  });

  test('the listener hears only of orders that are committed', async () => {
    const printed = jest.spyOn(console, 'log').mockImplementation(() => {});
    const { context } = await start(`${bank}<bean class="./receipts.ts"/>`);
    const { OrderPlaced } = await importFrom(folder, 'orders.ts');
    for (const id of [1, 2])
      await new TransactionTemplate(context.getBean('transactionManager')).execute(async (status) => {
        await context.publishEvent(new OrderPlaced(id));
        if (id === 1) status.setRollbackOnly();
        expect(printed).not.toHaveBeenCalled();
      });
    expect(printed.mock.calls).toEqual([['Order 2 is stored.']]);
  });

  test.each([
    ['xml', '<import resource="bank.xml"/>'],
    ['yaml', 'imports: bank.xml'],
  ])('advice makes finders read-only and the rest atomic, in %s', async (format, imports) => {
    const { context, balances } = await start(page.block('tx:advice', format) + imports);
    await expect(context.getBean('service').findAndClear()).rejects.toThrow(/read-?only/);
    await expect(context.getBean('service').clear()).rejects.toThrow('undone');
    expect(await balances()).toEqual([100, 0]);
  });

  test('the template sends mail only after a commit', async () => {
    const { manager } = connect('sqlite::memory:');
    const [stock, mailer] = [{ reserve: async ({ id }) => id === 2 }, { send: jest.fn() }];
    for (const id of [1, 2])
      expect(await call(folder, 'template.ts', manager, { id }, stock, mailer)).toBe(id);
    expect(mailer.send.mock.calls).toEqual([[{ id: 2 }]]);
  });

  test('the test passes, and leaves no row behind', async () => {
    const url = `sqlite:${folder}/bank.db`;
    const { jdbc } = connect(url);
    await jdbc.execute(TABLE);
    write(folder, { 'beans.xml': beans(bank.replace('${db.url}', url)) });
    expect(await runTestFile(folder, page.block('withRollback'))).toEqual(['a transfer moves the money']);
    expect(await jdbc.queryForList('SELECT * FROM account')).toEqual([]);
  });
});
