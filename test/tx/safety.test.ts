import { setTimeout as sleep } from 'node:timers/promises';
import * as sql from 'beanwire/jdbc';
import * as errors from 'beanwire/tx';
import { failure } from '../support/context.js';
import { ALL, SERVERS, onDatabases, signal, withNotes } from '../support/databases.js';

const REQUIRES_NEW = { propagation: 'REQUIRES_NEW' };
const NESTED = { propagation: 'NESTED' };
const fail = () => Promise.reject(new Error('injected'));

onDatabases(ALL, (database) => {
  test('others see nothing of a transaction until it commits', async () => {
    const { tx, add, notes } = await withNotes(database);
    const [written, seen] = [signal(), signal()];
    const writer = tx(async () => written.send(await add('a')) ?? seen);
    await written;
    expect([await notes(), await tx(notes, { readOnly: true })]).toEqual([[], []]);
    seen.send();
    await writer;
    expect(await notes()).toEqual(['a']);
  });

  test("a slower branch's write does not outlive the rollback", async () => {
    const { tx, add, notes } = await withNotes(database);
    const over = signal();
    let late;
    const error = await failure(
      tx(() => {
        const slowly = (work) => failure(over.then(work));
        late = [
          slowly(() => add('late')),
          slowly(() => tx(() => add('joined late'))),
          slowly(() => tx(() => add('nested late'), NESTED)),
          failure(
            tx(
              () =>
                add('first half')
                  .then(() => over)
                  .then(() => add('second half')),
              NESTED,
            ),
          ),
        ];
        return Promise.all([add('queued').catch(() => {}), sleep(5).then(fail)]);
      }),
    );
    over.send();
    expect(error.message).toBe('injected');
    for (const refusal of await Promise.all(late))
      expect(refusal).toBeInstanceOf(errors.IllegalTransactionStateError);
    expect(await notes()).toEqual([]);
  });

  test('a query that arrives after the commit fails, unless it declares itself independent', async () => {
    const { tx, add, notes } = await withNotes(database);
    const over = signal();
    const late = await tx(
      () => [
        failure(over.then(() => add('late'))),
        over.then(() => tx(() => add('independent'), REQUIRES_NEW)),
      ],
      { name: 'checkout' },
    );
    over.send();
    expect((await Promise.all(late))[0].message).toMatch(
      /^The transaction 'checkout' that this work was started in has ended/,
    );
    expect(await notes()).toEqual(['independent']);
  });

  test('a joined call that is not awaited is not committed by halves', async () => {
    const { tx, add, notes } = await withNotes(database);
    const [half, over] = [signal(), signal()];
    let forgotten;
    const error = await failure(
      tx(() => {
        forgotten = failure(
          tx(() =>
            add('debit')
              .then(half.send)
              .then(() => over)
              .then(() => add('credit')),
          ),
        );
        return half;
      }),
    );
    over.send();
    await forgotten;
    expect(error.message).toContain('a call that joined it was still running');
    expect(await notes()).toEqual([]);
  });

  test('concurrent NESTED calls undo only their own writes', async () => {
    const { tx, add, notes } = await withNotes(database);
    const nested = (name, end) =>
      tx(
        () =>
          add(`${name} 1`)
            .then(() => sleep(2))
            .then(() => add(`${name} 2`))
            .then(end),
        NESTED,
      );
    await tx(() => Promise.allSettled([nested('a', fail), add('plain'), nested('b'), nested('c', fail)]));
    expect(await notes()).toEqual(['plain', 'b 1', 'b 2']);
  });

  test('after an error that the work caught, the commit tells the truth', async () => {
    const { tx, add, notes } = await withNotes(database);
    const careless = tx(() => add('a').then(() => add('a').catch(() => {})));
    const outcome = await careless.then(
      () => 'committed',
      (error) => [error.name, error.cause.name],
    );
    expect([outcome, await notes()]).toEqual(
      database.kind === 'postgres'
        ? [['UnexpectedRollbackError', 'DuplicateKeyError'], []]
        : ['committed', ['a']],
    );
  });

  test('a NESTED call lets a transaction go on after an error', async () => {
    const { tx, add, notes } = await withNotes(database);
    await tx(async () => {
      await add('a');
      await failure(tx(() => add('a'), NESTED));
      await tx(() => add('a').catch(() => {}), NESTED).catch(() => {});
      await add('b');
    });
    expect(await notes()).toEqual(['a', 'b']);
  });

  test('10,000 concurrent transfers with injected failures keep the total', async () => {
    const { tx, jdbc, dataSource } = database.connect();
    const ids = [...Array(100).keys()];
    await jdbc.execute(
      'CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL CHECK (balance >= 0))',
    );
    await jdbc.batchUpdate(
      'INSERT INTO account VALUES (?, 100000)',
      ids.map((id) => [id]),
    );
    const change = ([id, amount]) =>
      jdbc.update('UPDATE account SET balance = balance + ? WHERE id = ?', [amount, id]);
    const expected = ids.map(() => 100_000);
    const transfer = async (n) => {
      // In the order of the keys, so that no two deadlock.
      const changes = [
        [n % 100, -(n % 7) - 1],
        [(n * 37 + 11) % 100, (n % 7) + 1],
      ].sort((a, b) => a[0] - b[0]);
      await tx(async (status) => {
        await change(changes[0]);
        if (n % 10 === 1) await fail();
        if (n % 10 === 2) await Promise.all([fail(), change(changes[1])]);
        if (n % 10 === 3) await change([changes[1][0], -1_000_000]);
        await change(changes[1]);
        if (n % 10 === 4) status.setRollbackOnly();
      });
      if (n % 10 !== 4) for (const [id, amount] of changes) expected[id] += amount;
    };
    const outcomes = await Promise.allSettled(Array.from({ length: 10_000 }, (_, n) => transfer(n)));
    expect(outcomes.filter(({ status }) => status === 'rejected')).toHaveLength(3000);
    expect(await jdbc.query('SELECT balance FROM account ORDER BY id', ({ balance }) => balance)).toEqual(
      expected,
    );
    expect(Number(await jdbc.queryForObject('SELECT SUM(balance) FROM account'))).toBe(10_000_000);
    expect(dataSource.getActiveConnections()).toBe(0);
  }, 300_000);

  test('a pool in which nothing comes free gives an error', async () => {
    const { tx, notes } = await withNotes(database, { poolSize: 1, connectionTimeout: 300 });
    const [begun, over] = [signal(), signal()];
    const holder = tx(() => begun.send() ?? over);
    await begun;
    expect((await failure(notes)).message).toMatch(
      /^The pool is exhausted: none of its connections \(1\) came free/,
    );
    over.send();
    await holder;
    expect(await notes()).toEqual([]);
  });

  test('closing lets a transaction finish, and refuses new work', async () => {
    const { tx, add, dataSource } = await withNotes(database);
    const [begun, closing] = [signal(), signal()];
    const running = tx(() => begun.send() ?? closing.then(() => add('in time')));
    await begun;
    const closed = dataSource.close();
    expect((await failure(add('too late'))).message).toBe('The data source is closed.');
    closing.send();
    await Promise.all([running, closed]);
    expect(await database.connect().jdbc.queryForList('SELECT body FROM note')).toEqual([
      { body: 'in time' },
    ]);
  });
});

onDatabases(SERVERS, (database) => {
  const isPostgres = database.kind === 'postgres';
  const idOf = (jdbc) => jdbc.queryForObject(`SELECT ${isPostgres ? 'pg_backend_pid()' : 'CONNECTION_ID()'}`);
  const kill = (id) =>
    database.connect().jdbc.execute(isPostgres ? `SELECT pg_terminate_backend(${id}, 5000)` : `KILL ${id}`);

  test("concurrent transactions never share a connection, or see each other's writes", async () => {
    const { tx, jdbc, add, notes } = await withNotes(database, { poolSize: 5 });
    const [written, read] = [1, 2].map(() => Array.from({ length: 5 }, signal));
    const views = await Promise.all(
      written.map((mine, n) =>
        tx(async () => {
          const id = await idOf(jdbc);
          mine.send(await add(`note ${n}`));
          await Promise.all(written);
          const [sameId, seen] = await Promise.all([idOf(jdbc), notes()]);
          read[n].send();
          await Promise.all(read);
          expect([sameId, seen]).toEqual([id, [`note ${n}`]]);
          return id;
        }),
      ),
    );
    expect(new Set(views).size).toBe(5);
  });

  test('REQUIRES_NEW on an exhausted pool fails one transaction, and the others go on', async () => {
    const { tx, add, notes, dataSource } = await withNotes(database, { poolSize: 3 });
    const begun = Array.from({ length: 3 }, signal);
    const outcomes = await Promise.allSettled(
      begun.map((mine, n) =>
        tx(() => mine.send() ?? Promise.all(begun).then(() => tx(() => add(`${n}`), REQUIRES_NEW))),
      ),
    );
    const reasons = outcomes.flatMap(({ reason }) => reason ?? []);
    expect(reasons).toEqual([expect.any(errors.CannotCreateTransactionError)]);
    expect(reasons[0].message).toMatch(/pool is exhausted.*REQUIRES_NEW.*Raise pool-size/);
    expect(await notes()).toHaveLength(2);
    expect(dataSource.getActiveConnections()).toBe(0);
  });

  test('a connection that is killed in a transaction fails that one only', async () => {
    const { tx, jdbc, add, notes, dataSource } = await withNotes(database, { poolSize: 2 });
    const killed = signal();
    const bystander = tx(() => add('bystander').then(() => killed));
    const error = await failure(
      tx(async () => {
        await add('lost');
        await kill(await idOf(jdbc));
        expect(await failure(add('next'))).toBeInstanceOf(sql.DataAccessResourceFailureError);
        await failure(add('and on'));
      }),
    );
    killed.send();
    await bystander;
    expect(error).toBeInstanceOf(errors.UnexpectedRollbackError);
    await Promise.all([tx(() => add('one')), tx(() => add('two'))]);
    expect((await notes()).sort()).toEqual(['bystander', 'one', 'two']);
    expect(dataSource.getActiveConnections()).toBe(0);
  });

  test('a connection that is killed in a statement, in a stream or while idle is replaced', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database, { poolSize: 1 });
    const id = await idOf(jdbc);
    const running = failure(jdbc.queryForList(`SELECT ${isPostgres ? 'pg_sleep' : 'SLEEP'}(50)`));
    await kill(id);
    expect(await running).toBeInstanceOf(sql.DataAccessResourceFailureError);

    const streamer = await idOf(jdbc);
    const rows = jdbc.queryForStream(
      `SELECT REPEAT('x', 1000) FROM ${isPostgres ? 'generate_series(1, 1000000)' : 'seq_1_to_1000000'}`,
    );
    await rows.next();
    await kill(streamer);
    const cutShort = await failure(async () => {
      while (!(await rows.next()).done);
    });
    expect(cutShort).toBeInstanceOf(sql.DataAccessResourceFailureError);

    await kill(await idOf(jdbc));
    await tx(() => add('recovered'));
    expect(await notes()).toEqual(['recovered']);
  });

  test('the loser of a deadlock commits nothing, even if it catches the error and goes on', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database);
    await add('a').then(() => add('b'));
    const lock = (body) => jdbc.queryForList('SELECT id FROM note WHERE body = ? FOR UPDATE', [body]);
    const locked = { a: signal(), b: signal() };
    const caught = [];
    const cross = (mine, theirs) =>
      tx(async () => {
        locked[mine].send(await lock(mine));
        await locked[theirs];
        await lock(theirs).catch((error) => caught.push(error));
        await add(`by ${mine}`).catch(() => {});
      });
    const outcomes = await Promise.allSettled([cross('a', 'b'), cross('b', 'a')]);
    expect(caught).toEqual([expect.any(sql.DeadlockLoserDataAccessError)]);
    expect(outcomes.flatMap(({ reason }) => reason ?? [])).toEqual([
      expect.any(errors.UnexpectedRollbackError),
    ]);
    expect(await notes()).toEqual(['a', 'b', outcomes[0].reason ? 'by b' : 'by a']);
  });

  test('what follows DDL in a transaction is still rolled back', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database);
    await failure(
      tx(() =>
        jdbc
          .execute('CREATE TABLE made (id INT)')
          .then(() => add('after'))
          .then(fail),
      ),
    );
    expect(await notes()).toEqual([]);
  });
});

onDatabases(['postgres'], (database) => {
  test('a commit that the server refuses, or does not answer, says so', async () => {
    const { tx, jdbc } = database.connect();
    await jdbc.execute(`
      CREATE TABLE late (id INT UNIQUE DEFERRABLE INITIALLY DEFERRED);
      CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); RETURN NULL; END $$;
      CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON late INITIALLY DEFERRED
        FOR EACH ROW WHEN (NEW.id = 2) EXECUTE FUNCTION hang_up()`);
    const outcomes = [];
    const insert = (values) =>
      tx(() => {
        errors.TransactionSynchronizationManager.registerSynchronization({
          afterCompletion: (status) => outcomes.push(status),
        });
        return jdbc.update(`INSERT INTO late VALUES ${values}`);
      });
    expect(await failure(insert('(1), (1)'))).toBeInstanceOf(sql.DuplicateKeyError);
    expect(await failure(insert('(2)'))).toBeInstanceOf(errors.TransactionSystemError);
    expect(outcomes).toEqual(['ROLLED_BACK', 'UNKNOWN']);
  });

  test('a transaction has begun, with its settings, even if its first statement is nonsense', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database, { poolSize: 1 });
    for (const parameters of [[], [1], [], [1]]) {
      const nonsense = () => jdbc.update(`SELEKT ${parameters.map(() => '?')}`, parameters);
      await failure(tx(() => nonsense().catch(() => add('would commit by itself'))));
      await tx(() => {});
      const setting = () => jdbc.queryForObject('SELECT current_setting(?)', ['transaction_isolation']);
      expect([await tx(setting, { isolation: 'SERIALIZABLE' }), await setting()]).toEqual([
        'serializable',
        'read committed',
      ]);
    }
    expect(await notes()).toEqual([]);
  });

  test('a failed statement that nobody awaited fails the commit', async () => {
    const { tx, add, notes } = await withNotes(database);
    const error = await failure(tx(() => void Promise.allSettled([add('a'), add('a')])));
    expect([error.name, await notes()]).toEqual(['UnexpectedRollbackError', []]);
  });
});

onDatabases(['sqlite'], (database) => {
  test("a write behind the caller's own transaction is an error, and a read is not", async () => {
    const { tx, add, notes } = await withNotes(database);
    await tx(async () => {
      await add('outer');
      for (const propagation of ['REQUIRES_NEW', 'NOT_SUPPORTED'])
        expect((await failure(tx(() => add('inner'), { propagation }))).message).toContain(
          'SQLite has a single writer',
        );
      expect(await tx(notes, { ...REQUIRES_NEW, readOnly: true })).toEqual([]);
    });
    expect(await notes()).toEqual(['outer']);
  });

  test('writers queue while timers go on, also across data sources', async () => {
    const { tx, add, notes } = await withNotes(database);
    const other = database.connect();
    const addOther = (body) => other.jdbc.update('INSERT INTO note (body) VALUES (?)', [body]);
    const begun = signal();
    // It ends only if the event loop turns while the others wait.
    const first = tx(() =>
      add('first')
        .then(begun.send)
        .then(() => sleep(50)),
    );
    await begun;
    await Promise.all([
      first,
      add('plain'),
      tx(() => add('own')),
      addOther('other'),
      other.tx(() => addOther('their')),
    ]);
    const [head, ...rest] = await notes();
    expect([head, rest.sort()]).toEqual(['first', ['other', 'own', 'plain', 'their']]);
  });

  test('a transaction that SQLite has rolled back takes no more statements', async () => {
    const { tx, jdbc, add, notes } = await withNotes(database);
    const error = await failure(
      tx(async () => {
        await add('a');
        await failure(jdbc.update("INSERT OR ROLLBACK INTO note (body) VALUES ('a')"));
        await add('b');
      }),
    );
    expect([error.name, await notes()]).toEqual(['UnexpectedRollbackError', []]);
  });
});
