import { loadContext } from 'beanwire';
import { testContext, withRollback } from 'beanwire/testing';
import { DuplicateKeyError, EmptyResultDataAccessError } from 'beanwire/jdbc';
import { EntityManagerFactory, OptimisticLockingFailureError } from 'beanwire/jpa';
import { ALL, onDatabases, signal } from '../support/databases.js';
import { compiled } from '../support/compiled.js';
import { ROWS, play } from '../tx/table.js';
import { NoteSchema } from './clinic/model/note.js';
import { Owner, Pet } from './clinic/model/owner.js';
import { CLINIC, names, useClinic } from './support.js';

const NESTED = { propagation: 'NESTED' };

const needsTwoWriters = ({ outer, inner }) =>
  ['REQUIRED', 'REQUIRES_NEW', 'NESTED'].includes(outer) && ['REQUIRES_NEW', 'NOT_SUPPORTED'].includes(inner);

const owner = (firstName) => Object.assign(new Owner(), { firstName, joined: new Date() });
const pet = (name) => Object.assign(new Pet(), { name });

onDatabases(ALL, (database) => {
  const clinic = useClinic(database);

  test('the transactions table holds for JpaTransactionManager', async () => {
    const { em, jdbc, notes, tx } = clinic;
    // In a transaction a note is only persisted, so that the flushes are tested too.
    const add = async (body) =>
      em.isInTransaction() ? em.persist(em.create(NoteSchema, { body })) : await notes.save({ body });
    const committed = () => jdbc.query('SELECT body FROM note', ({ body }) => body);
    for (const row of database.kind === 'sqlite' ? ROWS.filter((each) => !needsTwoWriters(each)) : ROWS) {
      await jdbc.update('DELETE FROM note');
      const played = await play(row, { tx, add, notes: committed });
      expect({ ...played, committed: played.committed.toSorted() }).toEqual({
        ...row,
        committed: row.committed.toSorted(),
      });
    }
  });

  test('each transaction has an identity map of its own, and flushes when it commits', async () => {
    const { em, owners, tx } = clinic;
    const read = () =>
      tx(async () => [await em.findOne(Owner, 1), await owners.findById(1)], { readOnly: true });
    const [[first, again], [second]] = await Promise.all([read(), read()]);
    expect(again).toBe(first);
    expect(second).not.toBe(first);
    expect(await em.findOne(Owner, 1)).not.toBe(await em.findOne(Owner, 1));

    await tx(async () => void ((await owners.findById(1)).age = 1), { readOnly: true });
    await tx(async () => {
      (await owners.findById(2)).city = 'Rome';
      expect(await owners.countByCity('Rome')).toBe(1);
      (await owners.findById(2)).age = 21;
      await clinic.pets.findAll();
    });
    expect(await owners.findAllById([1, 2])).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ age: 36, version: 1 }),
        expect.objectContaining({ age: 21 }),
      ]),
    );
  });

  test('reading changes nothing', async () => {
    const { em, owners, pets, tx } = clinic;
    await tx(async () => {
      await Promise.all([owners.findAll(), pets.findAll()]);
      em.getUnitOfWork().computeChangeSets();
      expect(em.getUnitOfWork().getChangeSets()).toEqual([]);
    });
  });

  test('a JdbcTemplate shares the transaction', async () => {
    const { jdbc, notes, tx } = clinic;
    await tx(async (status) => {
      await notes.save({ body: 'orm' });
      await jdbc.update("INSERT INTO note (body) VALUES ('sql')");
      expect([await notes.count(), await jdbc.queryForObject('SELECT COUNT(*) FROM note')]).toEqual([2, 2]);
      status.setRollbackOnly();
    });
    expect(await notes.count()).toBe(0);
  });

  test('a NESTED call that fails leaves the entities as they were, and managed', async () => {
    const { owners, pets, tx } = clinic;
    await tx(async () => {
      const ada = await owners.findWithPetsByFirstName('Ada');
      ada.age = 37;
      const ed = owner('Ed');
      const failing = async () => {
        await owners.save(ed);
        ada.city = 'Nowhere';
        ada.pets.add(pet('Ghost'));
        await owners.deleteById(3);
        ada.lastName = 'Unflushed';
        await owners.save(owner('Bo'));
      };
      await expect(tx(failing, NESTED)).rejects.toThrow(DuplicateKeyError);
      expect([ada.age, ada.city, ada.lastName, ada.pets.length]).toEqual([37, 'London', '100% Byron', 2]);
      await expect(tx(() => owners.save(ed), NESTED)).rejects.toThrow(OptimisticLockingFailureError);
      ada.active = false;
    });
    expect(await owners.findById(1)).toMatchObject({ age: 37, city: 'London', active: false });
    expect([await owners.count(), await pets.count()]).toEqual([4, 3]);
  });

  test('what cannot work is refused, and errors are those of data access', async () => {
    const { em, owners, tx } = clinic;
    expect(() => em.persist(owner('Ed'))).toThrow('needs a transaction');
    expect(() => em.transactional(() => {})).toThrow('Use @Transactional');
    await expect(
      async () => await (em.getKysely?.().selectFrom('note').selectAll().execute() ?? em.getKnex()('note')),
    ).rejects.toThrow('have no connections here');
    await expect(owners.findLockedByFirstName('Ada')).rejects.toThrow('needs a transaction');
    await expect(em.findOneOrFail(Owner, 99)).rejects.toThrow(EmptyResultDataAccessError);
    await expect(tx(() => em.persist(owner('Ada')))).rejects.toThrow(DuplicateKeyError);
    const ended = signal();
    let late;
    await tx(() => void (late = ended.then(() => em.persist(owner('Ed')))));
    ended.send();
    await expect(late).rejects.toThrow('has ended');
  });

  test('saving and deleting new and detached entities', async () => {
    const { owners, pets } = clinic;
    const ed = owner('Ed');
    ed.pets.add(pet('Kit'));
    expect(await owners.save(ed)).toBe(ed);
    expect(ed.id).toBeGreaterThan(4);

    const ada = await owners.findWithPetsByFirstName('Ada');
    ada.age = 37;
    ada.pets.remove(ada.pets.getItems().find(({ name }) => name === 'Rio'));
    ada.pets.add(pet('Zip'));
    expect(await owners.save(ada)).toMatchObject({ id: 1, age: 37, version: 2 });
    const petsOf = async (name) =>
      (await owners.findWithPetsByFirstName(name)).pets.map((each) => each.name).toSorted();
    expect(await petsOf('Ada')).toEqual(['Rex', 'Zip']);

    await pets.save(Object.assign(pet('Ivy'), { owner: await owners.findById(3) }));
    await pets.save(Object.assign(pet('Joy'), { owner: owners.getReferenceById(3) }));
    expect(await petsOf('Cy')).toEqual(['Ivy', 'Joy']);

    await owners.delete(ed);
    await owners.deleteById(99);
    await owners.deleteAllById([1, 2]);
    expect([names(await owners.findAllById([3, 4, ed.id])).length, await owners.existsById(1)]).toEqual([
      5,
      false,
    ]);
    await pets.deleteAllInBatch([]);
    expect(await pets.count()).toBe(2);
    await pets.deleteAllInBatch();
    await owners.deleteAll();
    expect(await owners.count()).toBe(0);
  });

  test('optimistic locking', async () => {
    const { jdbc, owners, tx } = clinic;
    const [mine, theirs] = [await owners.findById(4), await owners.findById(4)];
    const saved = await owners.save(Object.assign(theirs, { age: 1 }));
    await expect(owners.save(Object.assign(mine, { age: 2 }))).rejects.toThrow(OptimisticLockingFailureError);
    await expect(owners.delete(mine)).rejects.toThrow(OptimisticLockingFailureError);
    const overtaken = async () => {
      (await owners.findById(4)).age = 3;
      await jdbc.update('UPDATE owner SET version = version + 1');
    };
    await expect(tx(overtaken)).rejects.toThrow(OptimisticLockingFailureError);
    await owners.deleteById(4);
    await expect(owners.save(saved)).rejects.toThrow('was deleted');
  });

  test('pessimistic locking keeps concurrent changes apart', async () => {
    const { owners, pets, tx } = clinic;
    const older = () => tx(async () => void (await owners.findLockedByFirstName('Ada')).age++);
    await Promise.all(Array.from({ length: 5 }, older));
    expect((await owners.findById(1)).age).toBe(41);
    expect(await tx(() => pets.findByOwnerFirstName('Ada'))).toHaveLength(2);
  });

  test('auditing and domain events', async () => {
    const { context, moves, owners } = clinic;
    const ed = await owners.save(owner('Ed'));
    expect(ed).toMatchObject({
      createdBy: 'ann',
      modifiedBy: 'ann',
      created: expect.any(Date),
      modified: ed.created,
    });
    context.getBean('desk').user = 'ben';
    ed.moveTo('Rome');
    await owners.save(await owners.save(ed));
    context.getBean('desk').user = 'ann';
    expect(await owners.findById(ed.id)).toMatchObject({ city: 'Rome', createdBy: 'ann', modifiedBy: 'ben' });
    expect([moves, ed.domainEvents()]).toEqual([['Rome'], []]);
  });

  test('validate names what is missing, and update adds it and keeps the rest', async () => {
    const { jdbc } = clinic;
    const start = (schema) => loadContext([CLINIC], { properties: { url: database.url, schema } });
    await jdbc.execute(
      "ALTER TABLE pet DROP COLUMN born; DROP TABLE note; CREATE TABLE other (id INT); UPDATE pet SET name = 'Old'",
    );
    await jdbc.update("INSERT INTO pet (name, owner_id) VALUES ('Kept', 1)");
    await expect(start('validate')).rejects.toThrow(
      /lacks (?=.*the table 'note')(?=.*the column 'pet.born')/,
    );
    await (await start('update')).close();
    await (await start('validate')).close();
    expect(await jdbc.query('SELECT name FROM pet ORDER BY id', ({ name }) => name)).toEqual([
      'Rex',
      'Rio',
      'Tom',
      'Kept',
    ]);
    expect(await jdbc.queryForObject('SELECT COUNT(*) FROM other')).toBe(0);
    await new EntityManagerFactory(jdbc.getDataSource(), [NoteSchema], {
      schema: 'create',
    }).afterPropertiesSet();
    expect(await clinic.pets.count()).toBe(4);
  });
});

test('a compiled module carries the repositories', async () => {
  const { createContext } = await compiled([CLINIC]);
  const context = await createContext({ properties: { url: 'sqlite::memory:' } });
  const { owners, pets } = context.getBean('clinic');
  expect(names(await owners.findTop2ByOrderByAgeDesc())).toBe('Cy Ada');
  expect([await owners.oldest(), await pets.namesWith('x'), (await owners.findById(1)).createdBy]).toEqual([
    'Cy',
    ['Rex'],
    'ann',
  ]);
  await context.close();
});

test('a test can replace a repository, and roll back what another saves', async () => {
  const pets = { count: async () => 7 };
  const context = await testContext([CLINIC], {
    properties: { url: 'sqlite::memory:' },
    replace: { petRepository: pets },
  });
  const clinic = context.getBean('clinic');
  expect(clinic.pets).toBe(pets);
  await withRollback(context, () => clinic.notes.save({ body: 'gone' }));
  expect(await clinic.notes.count()).toBe(0);
  await context.close();
});
