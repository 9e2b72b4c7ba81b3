import { SimpleJdbcInsert } from 'beanwire/jdbc';
import { TransactionUsageError, UnexpectedRollbackError } from 'beanwire/tx';
import { failure } from '../support/context.js';
import { ALL, onDatabases, withNotes } from '../support/databases.js';

const INSERT = 'INSERT INTO note (body) VALUES';

onDatabases(ALL, (database) => {
  test('work of several statements that nobody awaits is not committed by halves', async () => {
    const { tx, jdbc, dataSource, add, notes } = await withNotes(database);
    for (const work of [
      () => jdbc.batchUpdate(`${INSERT} (?)`, [['a'], ['b']]),
      () => jdbc.execute(`${INSERT} ('a'); ${INSERT} ('b')`),
      () => new SimpleJdbcInsert(dataSource).withTableName('note').execute({ body: 'a' }),
      () => tx(() => add('a').then(() => add('b')), { readOnly: true }),
    ]) {
      let abandoned;
      const error = await failure(tx(() => add('first').then(() => void (abandoned = failure(work())))));
      await abandoned;
      expect(error).toBeInstanceOf(UnexpectedRollbackError);
      expect(await notes()).toEqual([]);
    }
  });

  test("a NESTED call can read its transaction's stream", async () => {
    const { tx, jdbc, add, notes } = await withNotes(database);
    await tx(async () => {
      await add('a');
      const rows = jdbc.queryForStream('SELECT body FROM note', String);
      const copy = async () => {
        for await (const body of rows) await add(`copy of ${body}`);
      };
      await tx(copy, { propagation: 'NESTED' });
    });
    expect(await notes()).toEqual(['a', 'copy of a']);
  });
});

onDatabases(['sqlite'], (database) => {
  test('a manager that is called directly refuses wrong settings, and work that is no function', async () => {
    const { manager, add, notes } = await withNotes(database);
    for (const definition of [{ propagation: 'REQUIRE_NEW' }, { readonly: true }])
      await expect(manager.execute(definition, () => add('a'))).rejects.toThrow('Did you mean');
    await expect(manager.execute({}, Promise.resolve())).rejects.toThrow(TransactionUsageError);
    expect(await notes()).toEqual([]);
  });
});

onDatabases(['mysql'], (database) => {
  test('what follows a statement that commits and gives rows is still rolled back', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database);
    await jdbc.execute('CREATE PROCEDURE commits() BEGIN COMMIT; SELECT 1; END');
    for (const sql of ['CALL commits()', 'ANALYZE TABLE note']) {
      await tx(async (status) => {
        await jdbc.queryForList(sql);
        await add('undone');
        status.setRollbackOnly();
      });
    }
    expect(await notes()).toEqual([]);
  });

  test('a connection that no longer commits by itself is not lent again', async () => {
    const { tx, jdbc, add } = await withNotes(database, { poolSize: 1 });
    await jdbc.execute(`
      CREATE PROCEDURE forgets() BEGIN START TRANSACTION; ${INSERT} ('undone'); SELECT 1; END;
      CREATE PROCEDURE fails() BEGIN START TRANSACTION; ${INSERT} ('undone'); ${INSERT} ('undone'); COMMIT; END`);
    await expect(jdbc.update('CALL forgets()')).rejects.toThrow('left a transaction open');
    await add('a');
    await expect(jdbc.update('CALL fails()')).rejects.toThrow('Duplicate');
    await add('b');
    await expect(jdbc.execute('SET autocommit = 0')).rejects.toThrow('autocommit off');
    await add('c');
    await tx(() => jdbc.execute('SET autocommit = 0'));
    await add('d');
    const seenByOthers = await database
      .connect()
      .jdbc.queryForList('SELECT body FROM note ORDER BY id', String);
    expect(seenByOthers).toEqual(['a', 'b', 'c', 'd']);
  });
});
