import { createServer } from 'node:net';
import { inspect } from 'node:util';
import * as sql from 'beanwire/jdbc';
import { failure } from '../support/context.js';
import { ALL, SERVERS, connect, onDatabases, signal, withNotes } from '../support/databases.js';

onDatabases(ALL, (database) => {
  const { kind } = database;
  const NUMBERS = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50)
    SELECT (a.i - 1) * 50 + b.i AS i FROM n a, n b WHERE a.i > ? ORDER BY 1`;

  test('queries give rows, mapped rows, one row or one value', async () => {
    const { jdbc, add } = await withNotes(database);
    await add('a').then(() => add('b'));
    const all = 'SELECT body, 7 AS seven FROM note WHERE body >= ? ORDER BY id';
    expect(await jdbc.queryForList(all, ['b'])).toEqual([{ body: 'b', seven: 7 }]);
    expect(await jdbc.query(all, ['a'], ({ body }, index) => body + index)).toEqual(['a0', 'b1']);
    expect(await jdbc.queryForObject(all, ({ body }) => body, ['b'])).toBe('b');
    expect(await jdbc.queryForObject(all, ['b'])).toEqual({ body: 'b', seven: 7 });
    expect(await jdbc.queryForMap('SELECT COUNT(*) AS n FROM note')).toEqual({ n: 2 });
    expect(await jdbc.queryForObject('SELECT body FROM note ORDER BY id LIMIT ? OFFSET ?;', [1, 1])).toBe(
      'b',
    );
    expect(await jdbc.update('UPDATE note SET body = body')).toBe(2);
    expect(await failure(jdbc.queryForObject(all, ['z']))).toBeInstanceOf(sql.EmptyResultDataAccessError);
    expect(await failure(jdbc.queryForObject(all, ['a']))).toMatchObject({ expectedSize: 1, actualSize: 2 });
  });

  test('a column can be asked for as a type, and a mapper can be an object, as in Spring', async () => {
    const { jdbc, dataSource } = await withNotes(database);
    await new sql.SimpleJdbcInsert(dataSource).withTableName('note').execute(new Map([['body', '12']]));
    const as = (type, value) => jdbc.queryForObject('SELECT ?', type, [value]);
    expect(await jdbc.queryForObject('SELECT COUNT(*) FROM note', Number)).toBe(1);
    expect(await jdbc.queryForList('SELECT body FROM note', BigInt)).toEqual([12n]);
    expect(await jdbc.query('SELECT body FROM note', { mapRow: ({ body }) => body })).toEqual(['12']);
    expect([await as(String, 5), await as(Boolean, 0), await as(Number, null)]).toEqual(['5', false, null]);
    expect((await as(Date, '2020-01-02 03:04:05')).toISOString()).toBe('2020-01-02T03:04:05.000Z');
    for (const value of ['many', 2n ** 60n])
      await expect(as(Number, value)).rejects.toThrow('does not fit in a Number');
    await expect(jdbc.queryForObject('SELECT id, body FROM note', Number)).rejects.toThrow('One column');
  });

  test('a marker may touch a word, and values that cannot be sent are refused', async () => {
    const { jdbc } = await withNotes(database);
    expect(await jdbc.queryForList('SELECT id FROM note WHERE body=?AND id=1 LIMIT?', ['a', 1])).toEqual([]);
    const ids = Array.from({ length: 70_000 }, (_, index) => index);
    await expect(jdbc.queryForList('SELECT id FROM note WHERE id IN (?)', [ids])).rejects.toThrow(
      '70000 values',
    );
    await expect(jdbc.queryForList('SELECT ?', [{ big: 1n }])).rejects.toThrow(
      'parameter 1 cannot be written as JSON',
    );
    await expect(jdbc.batchUpdate('DELETE FROM note')).rejects.toThrow('needs a list');
  });

  test('a password in the SQL is masked in the cause too, and a column of that name is not', async () => {
    const { jdbc } = await withNotes(database);
    const error = await failure(jdbc.execute("SELECT nonsense FROM PASSWORD 'hunter22' 'and more'"));
    expect(inspect(error, { depth: 5 })).not.toContain('hunter22');
    const { message } = await failure(
      jdbc.update('INSERT INTO note ("password") VALUES (1)'.replaceAll('"', kind === 'mysql' ? '`' : '"')),
    );
    expect(message).toContain('VALUES (1)');
    expect(message).not.toContain('***');
  });

  test('parameters are bound, and markers in strings and comments are text', async () => {
    const { jdbc, add, notes } = await withNotes(database);
    const awkward = "'); DELETE FROM note; -- \\ ? :a $1 ü😀";
    await add(awkward);
    expect(await notes()).toEqual([awkward]);
    const query = `SELECT 'it''s ? :b' AS "?" /* ? :c */ FROM note -- ? :d
      WHERE (:body IS NULL OR body = :body)`;
    for (const parameters of [{ body: awkward }, new Map([['body', null]])])
      expect(await jdbc.queryForList(query, parameters)).toEqual([{ '?': "it's ? :b" }]);
  });

  test('a list is spread out in IN', async () => {
    const { jdbc, notes } = await withNotes(database);
    await jdbc.batchUpdate('INSERT INTO note VALUES (?, ?)', [
      [1, 'a'],
      [2, 'b'],
      [3, 'c'],
    ]);
    const where = (condition, parameters) =>
      jdbc.query(`SELECT body FROM note WHERE ${condition} ORDER BY id`, parameters, ({ body }) => body);
    expect(await where('id IN (?) AND body <> ?', [[1, 2], 'a'])).toEqual(['b']);
    expect(await where('id in (:one, :more)', { one: 1, more: new Set([3]) })).toEqual(['a', 'c']);
    expect(
      await where('(id, body) IN (:pairs)', {
        pairs: [
          [1, 'a'],
          [2, 'x'],
        ],
      }),
    ).toEqual(['a']);
    expect(await where('id IN (:ids)', { ids: [] })).toEqual([]);
    expect(await where('id NOT IN (?) AND body not in ( ? )', [[], []])).toEqual(await notes());
  });

  test('values come back as they went in', async () => {
    const { jdbc } = database.connect();
    const decimal = kind === 'sqlite' ? 'TEXT' : 'DECIMAL(40, 20)';
    await jdbc.execute(`CREATE TABLE kinds (big BIGINT, exact ${decimal}, label VARCHAR(20),
      bytes ${kind === 'postgres' ? 'BYTEA' : 'BLOB'}, doc TEXT, flag BOOLEAN, at ${kind === 'postgres' ? 'TIMESTAMPTZ' : 'DATETIME(3)'})`);
    const [big, exact, at] = [
      2n ** 63n - 2n,
      '12345678901234567890.12345678901234567891',
      new Date(1_700_000_000_123),
    ];
    await jdbc.update('INSERT INTO kinds VALUES (?, ?, ?, ?, ?, ?, ?)', [
      big,
      { toJSON: () => exact },
      5,
      Uint8Array.of(0, 255),
      { a: [1] },
      true,
      at,
    ]);
    await jdbc.update('UPDATE kinds SET big = big + ? WHERE big = ? AND flag = ?', [1, big, true]);
    const row = await jdbc.queryForMap('SELECT * FROM kinds');
    expect({ ...row, big: inspect(row.big), bytes: [...row.bytes] }).toEqual({
      big: '9223372036854775807n',
      exact,
      label: '5',
      bytes: [0, 255],
      doc: '{"a":[1]}',
      flag: kind === 'postgres' ? true : 1,
      at: kind === 'sqlite' ? at.toISOString() : at,
    });
    expect(await jdbc.queryForObject('SELECT big - ? FROM kinds', [big])).toBe(1);
    for await (const streamed of jdbc.queryForStream('SELECT big FROM kinds'))
      expect(inspect(streamed)).toContain('807n');
  });

  test('a wrong call is refused before it reaches the database', async () => {
    const { jdbc, notes } = await withNotes(database);
    const insert = (values, parameters) => () =>
      jdbc.update(`INSERT INTO note (body) VALUES (${values})`, parameters);
    for (const [call, message] of [
      [insert('?', [undefined]), 'The parameter 1 is undefined'],
      [insert(':body', { body: undefined }), 'The parameter :body is undefined'],
      [insert(':body', { bodi: 'a' }), "Did you mean 'bodi'?"],
      [insert(':body', []), 'must be an object'],
      [insert('?'), 'has 1 of ?, but 0 values'],
      [insert('?', ['a', 'b']), 'has 1 of ?, but 2 values'],
      [insert('?', 'a'), 'must be an array'],
      [insert('?', [NaN]), 'is NaN'],
      [insert('?', [Promise.resolve('a')]), 'Await it'],
      [insert("'a'); DELETE FROM note WHERE (1 = 1"), 'has 2 statements'],
      [() => jdbc.queryForList('SELECT 1 FROM note WHERE id IN (?)', [[1, undefined]]), 'is undefined'],
      [() => jdbc.batchUpdate('INSERT INTO note (body) VALUES (?)', [['a'], []]), 'but 0 values'],
      [() => jdbc.execute('SELECT ?', [1]), 'Use update()'],
      [() => jdbc.execute('begin'), 'Use a TransactionTemplate'],
    ]) {
      const error = await failure(call);
      expect([error.name, error.message]).toEqual([
        'InvalidDataAccessApiUsageError',
        expect.stringContaining(message),
      ]);
    }
    expect(await notes()).toEqual([]);
  });

  test("the driver's errors are translated, and kept as the cause", async () => {
    const { jdbc } = database.connect();
    await jdbc.execute(`CREATE TABLE part (id INT PRIMARY KEY, size INT NOT NULL CHECK (size > 0), whole INT,
      FOREIGN KEY (whole) REFERENCES part (id)); INSERT INTO part VALUES (1, 1, NULL)`);
    for (const [statement, name] of [
      ['INSERT INTO part VALUES (1, 1, NULL)', 'DuplicateKeyError'],
      ['INSERT INTO part VALUES (2, NULL, NULL)', 'DataIntegrityViolationError'],
      ['INSERT INTO part (id) VALUES (2)', 'DataIntegrityViolationError'],
      ['INSERT INTO part VALUES (2, 0, NULL)', 'DataIntegrityViolationError'],
      ['INSERT INTO part VALUES (2, 1, 9)', 'DataIntegrityViolationError'],
      ['SELECT * FROM nowhere', 'BadSqlGrammarError'],
      ['SELECT id FROM part a, part b', 'BadSqlGrammarError'],
      ['SELEKT 1', 'BadSqlGrammarError'],
    ]) {
      const error = await failure(jdbc.update(statement));
      expect([error.name, error.message]).toEqual([name, `${error.cause.message}\n  SQL: ${statement}`]);
      expect(error).toBeInstanceOf(sql.DataAccessError);
    }
    expect((await failure(jdbc.execute("MAKE USER x PASSWORD 'hunter2'"))).message).not.toContain('hunter2');
  });

  test('a batch is written whole or not at all', async () => {
    const { jdbc, notes } = await withNotes(database);
    const insert = (...bodies) =>
      jdbc.batchUpdate(
        'INSERT INTO note (body) VALUES (:body)',
        bodies.map((body) => ({ body })),
      );
    expect([await insert('a', 'b'), await insert()]).toEqual([[1, 1], []]);
    expect(await failure(insert('c', 'a'))).toBeInstanceOf(sql.DuplicateKeyError);
    expect(await notes()).toEqual(['a', 'b']);
  });

  test('inserts give their generated keys', async () => {
    const { jdbc, dataSource } = database.connect();
    await jdbc.execute(`CREATE TABLE owner (id ${database.key}, first_name VARCHAR(20) DEFAULT 'none')`);
    const owners = new sql.SimpleJdbcInsert(dataSource).withTableName('owner').usingGeneratedKeyColumns('id');
    expect(
      await jdbc.updateAndReturnKey('INSERT INTO owner (first_name) VALUES (?); -- first', ['Ada']),
    ).toBe(1);
    expect(await owners.executeAndReturnKey({ id: undefined, firstName: 'Grace' })).toBe(2);
    expect(await owners.executeBatch([{}, { FIRST_NAME: null }])).toEqual([1, 1]);
    expect((await failure(owners.execute({ frist_name: 'x' }))).message).toContain(
      "Did you mean 'first_name'?",
    );
    await owners.usingColumns('first_name').execute({ firstName: 'Edsger', other: 1 });
    expect(await jdbc.query('SELECT * FROM owner ORDER BY id', (row) => row.first_name)).toEqual([
      'Ada',
      'Grace',
      'none',
      null,
      'Edsger',
    ]);
    expect(String(await jdbc.updateAndReturnKey('INSERT INTO owner (id) VALUES (?)', [2n ** 60n + 1n]))).toBe(
      '1152921504606846977',
    );
    expect(() => owners.withTableName('owner; DROP TABLE owner')).toThrow('is not the name of a table');
  });

  test('a stream gives every row, and frees its connection however it ends', async () => {
    const { jdbc, tx, dataSource, add, notes } = await withNotes(database, { poolSize: 1 });
    const read = async (onRow) => {
      let sum = 0;
      for await (const i of jdbc.queryForStream(NUMBERS, [0], (row) => row.i)) {
        if ((await onRow?.(i)) === 'stop') break;
        sum += i;
      }
      return sum;
    };
    expect(await read()).toBe(3_126_250);
    expect(await read((i) => i === 3 && 'stop')).toBe(3);
    await failure(read(() => Promise.reject(new Error())));
    expect(await failure(jdbc.queryForStream('SELECT * FROM nowhere').next())).toBeInstanceOf(
      sql.BadSqlGrammarError,
    );

    const abandoned = await tx(async () => {
      expect(await read((i) => i % 1000 === 1 && add(`at ${i}`))).toBe(3_126_250);
      await read(() => 'stop');
      const rows = jdbc.queryForStream(NUMBERS, [0]);
      await rows.next();
      return { rows };
    });
    const late = await failure(async () => {
      while (!(await abandoned.rows.next()).done);
    });
    expect(late.name).toBe('IllegalTransactionStateError');
    await database.connect().jdbc.update("INSERT INTO note (body) VALUES ('by another')");
    expect(await notes()).toEqual(['at 1', 'at 1001', 'at 2001', 'by another']);
    expect(dataSource.getActiveConnections()).toBe(0);
  });
});

onDatabases(SERVERS, (database) => {
  const isPostgres = database.kind === 'postgres';

  test('procedures and functions are called by the names of their parameters', async () => {
    const { jdbc, dataSource } = database.connect();
    await jdbc.execute(
      isPostgres
        ? `CREATE PROCEDURE scale(IN by_factor INT, INOUT amount INT, OUT label TEXT) LANGUAGE plpgsql
             AS $$ BEGIN amount := amount * by_factor; label := 'done'; END $$;
           CREATE FUNCTION twice(n INT) RETURNS INT LANGUAGE sql BEGIN ATOMIC SELECT n * 2; END`
        : `CREATE PROCEDURE scale(IN by_factor INT, INOUT amount INT, OUT label TEXT)
             BEGIN IF by_factor > 0 THEN SET amount = amount * by_factor; END IF; SET label = 'done'; SELECT 1 AS one; END;
           CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC RETURN n * 2`,
    );
    const call = () => new sql.SimpleJdbcCall(dataSource);
    expect(await call().withProcedureName('scale').execute({ byFactor: 3, amount: 5 })).toEqual({
      amount: 15,
      label: 'done',
      ...(!isPostgres && { '#result-set-1': [{ one: 1 }] }),
    });
    expect(await call().withFunctionName('twice').executeFunction({ n: 4 })).toBe(8);
    await expect(call().withProcedureName('scale').execute({ amount: 5 })).rejects.toThrow(
      "needs a value for 'by_factor'",
    );
    await expect(call().withProcedureName('twice').execute()).rejects.toThrow(
      "has 0 of the procedure 'twice'",
    );
  });

  test('a lock that cannot be had is a transient error', async () => {
    const { jdbc, tx, add } = await withNotes(database);
    await add('a');
    const [locked, over] = [signal(), signal()];
    const lock = () => jdbc.queryForList('SELECT * FROM note FOR UPDATE NOWAIT');
    const holder = tx(() =>
      lock()
        .then(locked.send)
        .then(() => over),
    );
    const error = await failure(locked.then(lock));
    over.send();
    await holder;
    expect([error.name, error instanceof sql.TransientDataAccessError]).toEqual([
      'CannotAcquireLockError',
      true,
    ]);
  });

  test('credentials may be given apart from the URL', async () => {
    const url = new URL(database.url);
    const credentials = {
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
    };
    Object.assign(url, { username: 'other', password: 'other' });
    expect(await connect(`jdbc:${url}`, credentials).jdbc.queryForObject('SELECT 1')).toBe(1);
  });
});

onDatabases(['postgres'], (database) => {
  test('casts, slices, arrays and JSON operators are left as they are', async () => {
    const { jdbc } = database.connect();
    expect(await jdbc.queryForObject(`SELECT '{"a":1}'::jsonb ?? ? AND 2 = ANY(?)`, ['a', [1, 2]])).toBe(
      true,
    );
    expect(await jdbc.queryForObject(`SELECT '{"a":1}'::jsonb ? :key::text`, { key: 'a' })).toBe(true);
    const row =
      await jdbc.queryForMap(`SELECT $$?$$ AS a, E'\\'?' AS b, (ARRAY[1, 9007199254740993, 3])[1:n] AS c,
      ARRAY[0.10000000000000000001] AS d /* /* ? */ ? */ FROM (SELECT 2 AS n) t`);
    expect(inspect(row, { breakLength: 200 })).toBe(
      `{ a: '?', b: "'?", c: [ 1, 9007199254740993n ], d: [ '0.10000000000000000001' ] }`,
    );
  });
});

test('SQLite is never left to take a marker for NULL, or to cut a value short', async () => {
  const { jdbc } = connect('sqlite::memory:');
  for (const marker of ['@a', '$a', '?1'])
    await expect(jdbc.queryForList(`SELECT ${marker}`, {})).rejects.toThrow('Write ? or :name');
  await expect(jdbc.queryForList('SELECT ?', {})).rejects.toThrow('must be an array');
  await expect(jdbc.execute('SELECT :a')).rejects.toThrow('Use update()');
  await expect(jdbc.queryForList('SELECT ?', ['a\0b'])).rejects.toThrow('NUL');
  await expect(jdbc.queryForList('SELECT ?', [2n ** 63n])).rejects.toThrow('64 bits');
});

test.each(['postgres', 'mysql'])('no password reaches an error of a %s URL', async (scheme) => {
  const server = createServer((socket) => socket.destroy());
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `127.0.0.1:${server.address().port}`;
  const attempt = (url) => failure(() => connect(url).jdbc.execute('SELECT 1'));
  const hungUp = await attempt(`${scheme}://ada:hunter2@${address}/db`);
  await new Promise((resolve) => server.close(resolve));
  const malformed = await Promise.all(
    [
      `${scheme}://ada:hunter2/x@${address}/db`,
      `${scheme}://ada:1#hunter2@${address}`,
      `${scheme}://ada:hunter2%@${address}`,
      `x${scheme}://ada:hunter2@${address}`,
    ].map(attempt),
  );
  expect(hungUp).toBeInstanceOf(sql.CannotGetJdbcConnectionError);
  for (const error of malformed) expect(error).toBeInstanceOf(sql.InvalidDataAccessApiUsageError);
  expect(inspect([hungUp, malformed], { depth: 9, showHidden: true })).not.toContain('hunter2');
});

onDatabases(['mysql'], (database) => {
  test('a generated key keeps all its 64 bits', async () => {
    const { jdbc } = database.connect();
    const first = 2n ** 64n - 100n;
    await jdbc.execute(
      `CREATE TABLE vast (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY) AUTO_INCREMENT = ${first}`,
    );
    expect(await jdbc.updateAndReturnKey('INSERT INTO vast VALUES ()')).toBe(first);
  });
});
