import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import * as sql from 'beanwire/jdbc';
import {
  TransactionSynchronizationManager as Synchronization,
  TransactionTemplate,
  TransactionTimedOutError,
  currentTransactionStatus,
} from 'beanwire/tx';
import { failure } from '../support/context.js';
import { ALL, SERVERS, connect, onDatabases, signal, withNotes } from '../support/databases.js';

onDatabases(ALL, (database) => {
  test('a read-only transaction cannot write, and leaves its connection writable', async () => {
    const { tx, add, notes } = await withNotes(database, { poolSize: 1 });
    expect(await failure(tx(() => add('a'), { readOnly: true }))).toBeInstanceOf(
      sql.InvalidDataAccessApiUsageError,
    );
    await tx(() => add('b'));
    expect(await notes()).toEqual(['b']);
  });

  test('savepoints can be used by hand', async () => {
    const { tx, add, notes } = await withNotes(database);
    await tx(async (status) => {
      await add('a');
      const savepoint = await status.createSavepoint();
      await add('b');
      await failure(add('a'));
      await status.rollbackToSavepoint(savepoint);
      await status.releaseSavepoint(savepoint);
      await add('c');
    });
    expect(await notes()).toEqual(['a', 'c']);
  });

  test('a time-out rolls back and frees the connection while the work is still busy', async () => {
    const { tx, manager, add, notes } = await withNotes(database, { poolSize: 1 });
    manager.setDefaultTimeout(0.2);
    const [begun, over] = [signal(), signal()];
    const slow = failure(tx(() => begun.send() ?? add('slow').then(() => over)));
    await begun;
    await tx(() => add('next'), { timeout: 50 });
    over.send();
    expect(await slow).toBeInstanceOf(TransactionTimedOutError);
    expect(await notes()).toEqual(['next']);
  });
});

onDatabases(SERVERS, (database) => {
  test('time-outs stop a statement that waits for a lock', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database, { poolSize: 2 });
    const [locked, over] = [signal(), signal()];
    const holder = tx(() =>
      add('taken')
        .then(locked.send)
        .then(() => over),
    );
    await locked;
    expect(await failure(tx(() => add('taken'), { timeout: 0.1 }))).toBeInstanceOf(TransactionTimedOutError);
    jdbc.setQueryTimeout(0.1);
    expect(await failure(add('taken'))).toBeInstanceOf(sql.QueryTimeoutError);
    jdbc.setQueryTimeout(-1);
    over.send();
    await holder;
    expect(await notes()).toEqual(['taken']);
  });

  test('isolation holds for one transaction only', async () => {
    const { tx, notes } = await withNotes(database, { poolSize: 1 });
    const { jdbc: other } = database.connect();
    let count = 0;
    const seesNewRows = (isolation) =>
      tx(
        async () => {
          const before = await notes();
          await other.update('INSERT INTO note (body) VALUES (?)', [`${count++}`]);
          return (await notes()).length > before.length;
        },
        { isolation },
      );
    const byDefault = await seesNewRows('DEFAULT');
    for (const isolation of ['READ_COMMITTED', 'REPEATABLE_READ'])
      expect([await seesNewRows(isolation), await seesNewRows()]).toEqual([
        isolation === 'READ_COMMITTED',
        byDefault,
      ]);
  });
});

onDatabases(['sqlite'], (database) => {
  class ShopError extends Error {}
  class NoStockError extends ShopError {}

  test.each([
    [{}, new NoStockError(), false],
    [{ noRollbackFor: ShopError }, new NoStockError(), true],
    [{ noRollbackFor: [ShopError], rollbackFor: ['NoStockError'] }, new NoStockError(), false],
    [{ noRollbackFor: NoStockError, rollbackFor: 'java.lang.Exception' }, new NoStockError(), true],
    [{ noRollbackFor: 'com.acme.NoStockException' }, new NoStockError(), true],
    [{ noRollbackFor: 'Stock' }, new NoStockError(), false],
    [{ noRollbackFor: NoStockError }, new ShopError(), false],
    [{ noRollbackFor: 'AbortError' }, Object.assign(new Error(), { name: 'AbortError' }), true],
    [{ noRollbackFor: Error }, undefined, false],
  ])('the rule for the nearest class decides: %#', async (rules, error, commits) => {
    const { tx, add, notes } = await withNotes(database);
    await expect(tx(() => add('a').then(() => Promise.reject(error)), rules)).rejects.toBe(error);
    expect(await notes()).toEqual(commits ? ['a'] : []);
  });

  test('synchronizations run in order, and may write before and after the commit', async () => {
    const { tx, add, notes } = await withNotes(database, { poolSize: 1 });
    const printed = jest.spyOn(console, 'error').mockImplementation(() => {});
    const error = await failure(
      tx(() => {
        Synchronization.registerSynchronization({
          beforeCommit: () =>
            Synchronization.registerSynchronization({ beforeCommit: () => add('added late') }),
          afterCommit: () => tx(() => add('after')),
          afterCompletion: () => Promise.reject(new Error('only printed')),
        });
        Synchronization.registerSynchronization({
          getOrder: () => 1,
          beforeCommit: () => sleep(1).then(() => add('first')),
          afterCommit: () => Promise.reject(new Error('reaches the caller')),
        });
      }),
    );
    expect(printed.mock.calls).toEqual([[expect.any(String), new Error('only printed')]]);
    printed.mockRestore();
    expect([error.message, await notes()]).toEqual(['reaches the caller', ['first', 'added late', 'after']]);
  });

  test('beforeCommit can stop the commit', async () => {
    const { tx, add, notes } = await withNotes(database);
    const withVeto = (beforeCommit) =>
      tx(() => Synchronization.registerSynchronization({ beforeCommit }) ?? add('a'));
    await expect(withVeto(() => Promise.reject(new Error('veto')))).rejects.toThrow('veto');
    await withVeto(() => currentTransactionStatus().setRollbackOnly());
    expect(await notes()).toEqual([]);
    expect(() => Synchronization.registerSynchronization({})).toThrow('needs a transactional call');
  });

  test('managers of different data sources are independent, and those of one share a transaction', async () => {
    const { tx, dataSource, add, notes } = await withNotes(database);
    const second = await withNotes({ ...database, connect: () => connect('sqlite::memory:') });
    const twin = new TransactionTemplate(new sql.DataSourceTransactionManager(dataSource), {
      propagation: 'MANDATORY',
    });
    await tx(async (status) => {
      await second.add('outside any');
      await second.tx(() => Promise.all([second.add('own'), twin.execute(() => add('of the first'))]));
      status.setRollbackOnly();
    });
    expect([await notes(), await second.notes()]).toEqual([[], ['outside any', 'own']]);
  });
});

test.each([
  [{ propagation: 'REQUIRE_NEW' }, "Did you mean 'REQUIRES_NEW'?"],
  [{ readonly: true }, "Did you mean 'readOnly'?"],
  [{ timeout: 0 }, 'Give a number of seconds above 0.'],
  [{ noRollbackFor: [undefined] }, 'Give classes of errors'],
])('a wrong setting is refused: %j', (definition, remedy) => {
  expect(() => new TransactionTemplate(undefined, definition)).toThrow(remedy);
});
