import { EmptyResultDataAccessError, IncorrectResultSizeDataAccessError } from 'beanwire/jdbc';
import { Example, ExampleMatcher, PageRequest, Sort, Specification } from 'beanwire/jpa';
import { ALL, onDatabases } from '../support/databases.js';
import { Owner } from './clinic/model/owner.js';
import { Badge } from './clinic/repositories/owners.js';
import { collected, names, useClinic } from './support.js';

const MID_2021 = new Date('2021-06-01');

const KEYWORDS = [
  ['findByCity', ['London'], 'Ada Bo'],
  ['findByCity', [null], 'Di'],
  ['findByCityIs', ['Oslo'], 'Cy'],
  ['findByCityEquals', ['Oslo'], 'Cy'],
  ['findByCityNot', ['Oslo'], 'Ada Bo'],
  ['findByCityNot', [null], 'Ada Bo Cy'],
  ['findByCityAndAge', ['London', 20], 'Bo'],
  ['findByCityAndAgeOrFirstName', ['London', 20, 'Cy'], 'Bo Cy'],
  ['findByAgeBetween', [28, 36], 'Ada Di'],
  ['findByAgeLessThan', [28], 'Bo'],
  ['findByAgeLessThanEqual', [28], 'Bo Di'],
  ['findByAgeGreaterThan', [36], 'Cy'],
  ['findByAgeIsGreaterThanEqual', [36], 'Ada Cy'],
  ['findByJoinedAfter', [MID_2021], 'Cy Di'],
  ['findByJoinedBefore', [MID_2021], 'Ada Bo'],
  ['findByCityIsNull', [], 'Di'],
  ['findByCityNotNull', [], 'Ada Bo Cy'],
  ['findByCityExists', [], 'Ada Bo Cy'],
  ['findByLastNameLike', ['100%'], 'Ada Bo'],
  ['findByLastNameNotLike', ['100%'], 'Cy Di'],
  ['findByLastNameStartingWith', ['100%'], 'Ada'],
  ['findByLastNameEndsWith', ['Byron'], 'Ada'],
  ['findByLastNameContaining', ['%'], 'Ada'],
  ['findByLastNameContaining', ['l_x'], 'Cy'],
  ['findByLastNameContaining', ["'Neil_x\\!?"], 'Cy'],
  ['findByLastNameNotContaining', ['%'], 'Bo Cy Di'],
  ['findByLastNameMatches', ['^1.*s$'], 'Bo'],
  ['findByLastNameMatches', [/^NEIL/i], 'Di'],
  ['findByCityIn', [new Set(['Oslo', 'Rome'])], 'Cy'],
  ['findByCityIn', [['Oslo', null]], 'Cy Di'],
  ['findByCityIn', [[]], ''],
  ['findByAgeNotIn', [[20, 50]], 'Ada Di'],
  ['findByAgeNotIn', [[]], 'Ada Bo Cy Di'],
  ['findByActiveTrue', [], 'Ada Bo Cy'],
  ['findByActiveIsFalse', [], 'Di'],
  ['findByPetsIsEmpty', [], 'Cy Di'],
  ['findByPetsNotEmpty', [], 'Ada Bo'],
  ['findByPetsContaining', [3], 'Bo'],
  ['findByCityIgnoreCase', ['oSLO'], 'Cy'],
  ['findByCityInIgnoreCase', [['oSLO', 'london']], 'Ada Bo Cy'],
  ['findByLastNameContainingIgnoreCase', ["'NEIL_X\\!?"], 'Cy'],
  ['findByFirstNameAndCityAndAgeAllIgnoreCase', ['BO', 'LONDON', 20], 'Bo'],
  ['findByAddressZipCode', ['W1'], 'Ada'],
  ['findByAddress_ZipCodeIgnoreCase', ['w1'], 'Ada'],
  ['findDistinctByPetsNameStartsWith', ['R'], 'Ada'],
  ['findByLoggedIn', [true], 'Bo'],
  ['findByTermsAndConditionsTrueAndAge', [50], 'Cy'],
  // The other spellings.
  ['findByCityIsNot', ['Oslo'], 'Ada Bo'],
  ['findByAgeIsBetween', [28, 36], 'Ada Di'],
  ['findByAgeIsLessThan', [28], 'Bo'],
  ['findByAgeIsLessThanEqual', [28], 'Bo Di'],
  ['findByAgeIsGreaterThan', [36], 'Cy'],
  ['findByAgeGreaterThanEqual', [36], 'Ada Cy'],
  ['findByJoinedIsAfter', [MID_2021], 'Cy Di'],
  ['findByJoinedIsBefore', [MID_2021], 'Ada Bo'],
  ['findByCityNull', [], 'Di'],
  ['findByCityIsNotNull', [], 'Ada Bo Cy'],
  ['findByLastNameIsLike', ['100%'], 'Ada Bo'],
  ['findByLastNameIsNotLike', ['100%'], 'Cy Di'],
  ['findByLastNameIsStartingWith', ['100%'], 'Ada'],
  ['findByLastNameEndingWith', ['Byron'], 'Ada'],
  ['findByLastNameIsEndingWith', ['Byron'], 'Ada'],
  ['findByLastNameIsContaining', ['%'], 'Ada'],
  ['findByLastNameContains', ['%'], 'Ada'],
  ['findByLastNameNotContains', ['%'], 'Bo Cy Di'],
  ['findByLastNameRegex', ['^1.*s$'], 'Bo'],
  ['findByLastNameMatchesRegex', ['^1.*s$'], 'Bo'],
  ['findByCityIsIn', [['Oslo']], 'Cy'],
  ['findByAgeIsNotIn', [[20, 50]], 'Ada Di'],
  ['findByActiveIsTrue', [], 'Ada Bo Cy'],
  ['findByActiveFalse', [], 'Di'],
  ['findByPetsEmpty', [], 'Cy Di'],
  ['findByPetsIsNotEmpty', [], 'Ada Bo'],
];

onDatabases(ALL, (database) => {
  const clinic = useClinic(database);

  test('each keyword finds its rows', async () => {
    const found = [];
    for (const [method, args] of KEYWORDS) {
      const sorted = (owners) => names(owners.toSorted((a, b) => a.id - b.id));
      found.push([method, args, await clinic.owners[method](...args).then(sorted, String)]);
    }
    expect(found).toEqual(KEYWORDS);
  });

  test('a NUL in text is never taken for the end of a statement', async () => {
    const outcome = await clinic.owners.findByCity('Oslo\0').then(names, ({ name }) => name);
    expect(outcome).toBe(database.kind === 'mysql' ? '' : 'DataIntegrityViolationError');
  });

  test('OrderBy, First, Top and Sort, also through a relation', async () => {
    const { owners, pets } = clinic;
    expect(names(await owners.findByActiveTrueOrderByCityDescAgeAsc())).toBe('Cy Bo Ada');
    expect(names(await owners.findTop2ByOrderByAgeDesc())).toBe('Cy Ada');
    expect((await owners.findFirstByOrderByAge()).firstName).toBe('Bo');
    expect(names(await owners.queryByActive(true, Sort.by('age').descending()))).toBe('Cy Ada Bo');
    const found = await pets.findByOwnerCityIgnoreCaseOrderByOwnerAgeDescName('LONDON');
    expect(found.map(({ name }) => name)).toEqual(['Rex', 'Rio', 'Tom']);
    expect(await pets.countByOwner(await owners.findById(1))).toBe(2);
  });

  test('the return type decides what is given', async () => {
    const { owners } = clinic;
    expect(await owners.getByFirstName('Ada')).toBeInstanceOf(Owner);
    await expect(owners.getByFirstName('Zed')).rejects.toThrow(EmptyResultDataAccessError);
    expect(await owners.findOneByCity('Rome')).toBeNull();
    expect(await owners.readByFirstName('Zed')).toBeUndefined();
    await expect(owners.findOneByCity('London')).rejects.toThrow(IncorrectResultSizeDataAccessError);
    expect(await owners.countByCity('London')).toBe(2);
    expect([await owners.existsByCity('Oslo'), await owners.existsByCity('Rome')]).toEqual([true, false]);
    expect(names(await collected(owners.streamByLastNameContainingOrderByAgeDesc('n')))).toMatch(
      /Ada (Di )?Bo$/,
    );
  });

  test('pages and slices', async () => {
    const { owners } = clinic;
    const first = await owners.findPageByLastNameContainingIgnoreCase(
      'N',
      PageRequest.of(0, 3, Sort.by('age')),
    );
    expect([names(first), first.totalElements, first.totalPages]).toEqual(['Bo Di Ada', 4, 2]);
    const last = await owners.findPageByLastNameContainingIgnoreCase('N', first.nextPageable());
    expect([names(last), last.hasNext(), last.hasPrevious()]).toEqual(['Cy', false, true]);
    expect(JSON.parse(JSON.stringify(last.map(({ age }) => age)))).toEqual({
      content: [50],
      number: 1,
      size: 3,
      totalElements: 4,
      totalPages: 2,
    });
    const joined = await owners.findPageByPetsNameContaining('', PageRequest.of(0, 2));
    expect([names(joined), joined.totalElements]).toEqual(['Ada Bo', 2]);
    const top = await owners.findTop3ByOrderByAge(PageRequest.of(1, 2));
    expect([names(top), top.totalElements]).toEqual(['Ada', 3]);
    const slice = await owners.findSliceByActiveTrue(PageRequest.of(0, 2));
    expect([names(slice), slice.hasNext()]).toEqual(['Ada Bo', true]);
    expect((await owners.findSliceByActiveTrue(slice.nextPageable())).hasNext()).toBe(false);
  });

  test('a stream goes on past one batch, in order', async () => {
    const many = Array.from({ length: 520 }, (_, age) => ({ firstName: `n${age}`, lastName: 'many', age }));
    await clinic.owners.saveAll(many);
    const streamed = await collected(clinic.owners.streamByLastNameContainingOrderByAgeDesc('many'));
    expect(names(streamed)).toBe(names(many.toReversed()));
  });

  test('no argument can widen a query', async () => {
    const { owners } = clinic;
    const calls = [
      [() => owners.findByCity(undefined), "OwnerRepository.findByCity was given undefined for 'city'"],
      [() => owners.deleteByCity(), 'was given undefined'],
      [() => owners.findByCity({ $ne: null }), 'was given a plain object'],
      [() => owners.findByCity(['London', 'Oslo']), 'was given an array'],
      [() => owners.findByCity(0), "was given a number for 'city'"],
      [() => owners.findByCityIn([false]), 'was given a boolean'],
      [() => owners.findAll(Example.of({ address: { zipCode: 0 } })), 'was given a number'],
      [() => owners.findByCityIn([undefined]), 'was given undefined'],
      [() => owners.findByCityIn('Oslo'), 'in the place of a list'],
      [() => owners.findByLastNameContaining(null), 'Give a string'],
      [() => owners.findById(undefined), 'in the place of an id'],
      [() => owners.deleteById({}), 'in the place of an id'],
      [() => owners.deleteAll(undefined), 'in the place of a list'],
      [() => owners.findAll(undefined, Sort.by('age')), 'in the place of a Specification'],
      [() => owners.findAll(Specification.where({ city: undefined })), "has undefined for 'city'"],
      [() => owners.findAll(Example.of({ ciyt: 'Oslo' })), "Did you mean 'city'?"],
      [() => owners.findAll(Sort.by('lastNmae')), "Did you mean 'lastName'?"],
      [() => owners.findAll(Sort.by('pets.name')), 'has many values'],
      [() => owners.perCity(Sort.by('lower(city)')), 'which Owner lacks'],
      [() => owners.birthday(undefined), "was given undefined for 'cities'"],
    ];
    for (const [call, message] of calls)
      await expect(call()).rejects.toMatchObject({
        code: 'invalid-data-access-api-usage',
        message: expect.stringContaining(message),
      });
    expect(await owners.count()).toBe(4);
  });

  test('derived deletes cascade', async () => {
    const { owners, pets } = clinic;
    expect(await owners.deleteByCity('London')).toBe(2);
    expect(names(await owners.removeByAge(50))).toBe('Cy');
    expect([names(await owners.findAll()), await pets.count()]).toEqual(['Di', 0]);
  });

  test('projections', async () => {
    const { owners } = clinic;
    const household = await owners.findHouseholdByFirstName('Bo');
    expect(household).toEqual({ firstName: 'Bo', pets: [{ name: 'Tom' }] });
    expect(await owners.findBadgesByCityOrderByAge('London')).toStrictEqual([
      new Badge('Bo', 20),
      new Badge('Ada', 36),
    ]);
    expect(await owners.findDistinctCitiesByCityNotNullOrderByCity()).toEqual([
      { city: 'London' },
      { city: 'Oslo' },
    ]);
    expect(await owners.findByAge(50, Badge)).toStrictEqual([new Badge('Cy', 50)]);
    expect(await owners.findByAge(50, Owner)).toMatchObject([{ id: 3, city: 'Oslo' }]);
  });

  test('specifications and examples', async () => {
    const { owners, pets } = clinic;
    const inLondon = Specification.where({ city: 'London' });
    const over30 = Specification.where({ age: { $gt: 30 } });
    expect(names(await owners.findAll(inLondon.or(over30), Sort.by('age')))).toBe('Bo Ada Cy');
    expect((await owners.findOne(inLondon.and(Specification.not(over30)))).firstName).toBe('Bo');
    expect((await owners.findAll(over30, PageRequest.of(0, 1))).totalElements).toBe(2);
    const all = Specification.allOf();
    expect([await owners.count(all.or(over30)), await owners.count(Specification.not(all))]).toEqual([4, 0]);

    const by = async (probe, matcher) =>
      names(await owners.findAll(Example.of(probe, matcher), Sort.by('id')));
    const matching = ExampleMatcher.matching();
    expect(await by({ city: 'London', age: 20, lastName: null })).toBe('Bo');
    expect(await by({ city: 'Oslo', age: 20 }, ExampleMatcher.matchingAny())).toBe('Bo Cy');
    expect(await by({ city: null, age: 1 }, matching.withIncludeNullValues().withIgnorePaths('age'))).toBe(
      'Di',
    );
    expect(await by({ lastName: '% BY' }, matching.withStringMatcher('CONTAINING').withIgnoreCase())).toBe(
      'Ada',
    );
    expect(
      await by(
        { address: { zipCode: 'W' } },
        matching.withMatcher('address.zipCode', { stringMatcher: 'STARTING' }),
      ),
    ).toBe('Ada');
    expect(await pets.count(Example.of({ owner: { firstName: 'Ada' } }))).toBe(2);
    expect(await pets.exists(Example.of({ name: 'Nobody' }))).toBe(false);
  });

  test('declared SQL, from the document and from decorators', async () => {
    const { owners, pets, tx } = clinic;
    const page = await owners.olderThan(20, PageRequest.of(0, 2));
    expect([names(page), page.totalElements, page.content[0].active]).toEqual(['Di Ada', 3, false]);
    expect(names(await owners.olderThan(20, PageRequest.of(0, 2, Sort.by('firstName').descending())))).toBe(
      'Di Cy',
    );
    expect(names(await collected(owners.joinedSince(MID_2021)))).toBe('Cy Di');
    expect(await owners.perCity(Sort.by('headCount'))).toEqual([
      { city: 'Oslo', headCount: 1 },
      { city: 'London', headCount: 2 },
    ]);
    expect([await pets.namesWith('o'), await pets.namesWith('%')]).toEqual([['Rio', 'Tom'], []]);
    expect(await pets.rename(await owners.findById(1), 'Max')).toBe(2);
    await tx(async () => {
      const cy = await owners.findById(3);
      expect((await owners.olderThan(40, PageRequest.of(0, 1))).content[0]).toBe(cy);
      cy.city = 'Rome';
      expect(await owners.birthday(['Rome'])).toBe(1);
      expect((await owners.findById(3)).age).toBe(51);
    });
  });

  test('entity graphs, fragments and the methods of an abstract class', async () => {
    const { owners, pets } = clinic;
    expect((await owners.getByFirstName('Ada')).pets.isInitialized()).toBe(false);
    const ada = await owners.findWithPetsByFirstName('Ada');
    expect(ada.pets.getItems().find(({ id }) => id === 1).born).toBe('2019-03-01');
    const rex = await pets.findByNickname('little Rex');
    expect([rex.owner.firstName, rex.born, rex.chip]).toEqual(['Ada', '2019-03-01', 9007199254740993n]);
    expect(rex.owner.joined).toEqual(new Date('2020-01-01T12:00:00Z'));
    expect(await owners.oldest()).toBe('Cy');
  });

  if (database.kind === 'sqlite') return;

  test('stored procedures', async () => {
    const { owners, jdbc } = clinic;
    const body =
      database.kind === 'mysql' ? 'SET answer = given + 1' : 'LANGUAGE sql AS $$ SELECT given + 1 $$';
    await jdbc.execute(`CREATE PROCEDURE plus_one(IN given INT, OUT answer INT) ${body}`);
    expect(await owners.plusOne(41)).toBe(42);
    expect(await clinic.pets.plusOne(6)).toBe(7);
  });
});
