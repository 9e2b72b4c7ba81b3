import { ALL, onDatabases, withNotes } from '../support/databases.js';
import { ROWS, play } from './table.js';

const needsTwoWriters = ({ outer, inner }) =>
  ['REQUIRED', 'REQUIRES_NEW', 'NESTED'].includes(outer) && ['REQUIRES_NEW', 'NOT_SUPPORTED'].includes(inner);

onDatabases(ALL, (database) => {
  const rows = database.kind === 'sqlite' ? ROWS.filter((row) => !needsTwoWriters(row)) : ROWS;

  test(`${rows.length} pairs of propagations end as they do in Spring`, async () => {
    // With the usual unique key, MariaDB's gap locks would make the inner writer wait for the outer one.
    await database.connect().jdbc.execute(`CREATE TABLE note (id ${database.key}, body VARCHAR(40))`);
    const connection = await withNotes(database);
    expect(rows).toHaveLength(database.kind === 'sqlite' ? 293 : 329);
    for (const row of rows) {
      await connection.jdbc.update('DELETE FROM note');
      expect(await play(row, connection)).toEqual(row);
      expect(connection.dataSource.getActiveConnections()).toBe(0);
    }
  });
});
