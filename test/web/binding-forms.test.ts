import { MultipartFile } from '../../src/modules/web/multipart/multipart-file.js';
import { binderFor } from './binding-support.js';

const field = async (declaration) => (await binderFor(`export interface Body { ${declaration} }`)).form;

test.each([
  ['home: { city: string }', 'home.city=York&home.x=1&_csrf=t&[=1', { home: { city: 'York' } }],
  ['home: { city: string }', 'home[city]=York', { home: { city: 'York' } }],
  ['tags: string[]', 'tags=a&tags=b', { tags: ['a', 'b'] }],
  ['tags: string[]', 'tags[]=a,b', { tags: ['a,b'] }],
  ['tags: string[]', 'tags[10]=c&tags[9]=b&tags[99999999999]=d', { tags: ['b', 'c', 'd'] }],
  ['ids: Set<number>', 'ids=1,2', { ids: new Set([1, 2]) }],
  ['ids: number[]', 'ids=&ids=2', { ids: [2] }],
  ['pets: { age: number }[]', 'pets[0].age=1&pets[1].age=2', { pets: [{ age: 1 }, { age: 2 }] }],
  ['at: [number, string]', 'at=1&at=x', { at: [1, 'x'] }],
  ['attrs: Record<string, number>', 'attrs[a.b]=1&attrs[__proto__]=2', { attrs: { 'a.b': 1 } }],
  ['attrs: Map<number, boolean>', 'attrs[1]=on', { attrs: new Map([[1, true]]) }],
  ['a: string; b?: number; c: Date | null; d?: "x"', 'a=&b=&c=+&d=', { a: '', c: null }],
  ['a?: { n: number }; b: { n: number } | null', 'a.n=&b.n=', { b: null }],
  [
    'on: boolean; tags: string[]; a?: boolean; p: { x: boolean }',
    '',
    { on: false, tags: [], p: { x: false } },
  ],
  ['on: boolean; a?: boolean', 'on=false&on=on&_a=', { on: true, a: false }],
  ['id: number; method?: string', 'id=1&id=1&_method=PUT', { id: 1 }],
  ['at: Date', 'at=2030-01-31T09:30', { at: new Date('2030-01-31T09:30Z') }],
  ["p: { k: 'a'; n: number } | { k: 'b'; n: string }", 'p.k=a&p.n=1', { p: { k: 'a', n: 1 } }],
  ['a: unknown', 'a.b=1&a.c[]=2&a.d[1]=3', { a: { b: '1', c: ['2'], d: ['3'] } }],
])('{ %s } takes %s', async (declaration, query, expected) => {
  const { value, faults } = await (await field(declaration))(query);
  expect(faults).toEqual([]);
  expect(value).toStrictEqual(expected);
});

test.each([
  ['age: number', 'age=', 'age required'],
  ['home: { city: string }', '', 'home.city required'],
  ['home: { city: string }', 'home=York', 'home typeMismatch'],
  ['name: string', 'name=a&name=b', 'name typeMismatch'],
  ['name: string', 'name.x=a', 'name typeMismatch'],
  ['ids: number[]', 'ids[x]=1', 'ids invalidPath'],
  ['ids: number[]', 'ids=1&ids=x', 'ids[1] typeMismatch'],
  ['ids: number[]', `ids=${'1,'.repeat(10_001)}`, 'ids invalidPath'],
  ['name: string', 'a=1&'.repeat(10_001), '* invalidPath'],
  ['a?: Body', `${'a.'.repeat(60)}a=1`, `${'a.'.repeat(32)}a invalidPath`],
  ['name: string', 'a.b.c.d.e.f=1&'.repeat(9000), '* invalidPath'],
  ['a: Body', '', 'a.a required'],
])('{ %s } has a fault, case %#', async (declaration, query, fault) => {
  expect((await (await field(declaration))(query)).faults).toEqual([fault]);
});

test('rejected text is kept for showing the form again', async () => {
  const { errors } = await (await field('age: number; size: number; n: number'))('age=+old&size=&n=0x10');
  expect(['age', 'size', 'n'].map((name) => errors.getFieldValue(name))).toEqual([' old', '', 16]);
});

test('without a type, names that start with an underscore are left out', async () => {
  const { form } = await binderFor('export type Body = unknown');
  expect((await form('a=1&b=1&b=2&c.d=&_csrf=t&constructor=x')).value).toStrictEqual({
    a: '1',
    b: ['1', '2'],
    c: { d: '' },
  });
});

test('files go to the fields that are declared as files', async () => {
  const { form } = await binderFor(`import type { MultipartFile } from 'beanwire/web';
    export interface Body { photo: MultipartFile; scans: MultipartFile[]; extra?: MultipartFile; name?: string }`);
  const file = new MultipartFile('photo', 'leo.png', 'image/png', 'bytes');
  const none = new MultipartFile('extra', '', 'application/octet-stream', '');
  const { value } = await form([
    ['photo', file],
    ['scans', file],
    ['scans', none],
    ['extra', none],
  ]);
  expect(value).toStrictEqual({ photo: file, scans: [file] });
  expect(
    (
      await form([
        ['photo', 'text'],
        ['name', file],
      ])
    ).faults,
  ).toEqual(['photo typeMismatch', 'name typeMismatch']);
});

const OWNER = `
  export class Pet { constructor(readonly id: number, public name: string) {} }
  const SHARED = { city: 'York', zip: '' };
  export class Body {
    id = 0; name = ''; age?: number; active = true; roles = ['user']; pets: Pet[] = []; favourite?: Pet;
    home: { city: string; zip: string } = SHARED; work?: { city: string; floor?: number };
    greet() { return 'Hello ' + this.name; }
  }`;

describe('existing values', () => {
  test('defaults stay unless a marker says that the control was there', async () => {
    const { form } = await binderFor(OWNER);
    expect((await form('name=Ada')).value).toMatchObject({ active: true, roles: ['user'] });
    expect((await form('_active=&_roles=1')).value).toMatchObject({ active: false, roles: [] });
    expect((await form('_active=&active=on&_roles=1&roles=a')).value).toMatchObject({
      active: true,
      roles: ['a'],
    });
  });

  test('a default that instances share is not changed', async () => {
    const { form, module } = await binderFor(OWNER);
    expect((await form('home.zip=1')).value.home).toEqual({ city: 'York', zip: '1' });
    expect(new module.Body().home.zip).toBe('');
  });

  test('a form changes only what it names', async () => {
    const { form, module } = await binderFor(OWNER);
    const pets = [new module.Pet(1, 'Leo'), new module.Pet(2, 'Max')];
    const target = Object.assign(new module.Body(), {
      id: 7,
      age: 30,
      pets,
      work: { city: 'Hull', floor: 2 },
    });
    const { value, faults } = await form('age=&pets[1].name=Rex&pets[1].id=9&work.floor=', { target });
    expect(faults).toEqual([]);
    expect(value).toBe(target);
    expect(value).toMatchObject({
      id: 7,
      age: undefined,
      active: true,
      pets: [{ name: 'Leo' }, { id: 2, name: 'Rex' }],
    });
    expect(value.work).toEqual({ city: 'Hull' });
    expect(value.pets[1]).toBe(pets[1]);
    expect((await form('work.city=&work.floor=', { target })).value.work).toBeUndefined();
  });

  test('a plain object from a session becomes an instance again', async () => {
    const { form, module } = await binderFor(OWNER);
    const target = { id: 7, name: 'Ada', pets: [{ id: 1, name: 'Leo' }], greet: 'stale' };
    const { value } = await form('age=3', { target });
    expect([value.greet(), value.id, value.age]).toEqual(['Hello Ada', 7, 3]);
    expect(value.pets[0]).toStrictEqual(new module.Pet(1, 'Leo'));
  });
});

describe('WebDataBinder', () => {
  test('allowed and disallowed fields hold for forms and for JSON', async () => {
    const { form, json } = await binderFor(OWNER);
    for (const customise of [
      (binder) => binder.setAllowedFields('name', 'home.zip'),
      async (binder) => binder.setDisallowedFields('ID', 'age', 'active', 'home[city]'),
    ]) {
      const data = { id: 1, name: 'Ada', age: 'x', active: false, home: { city: 'Hull', zip: '1' } };
      const query = 'id=1&name=Ada&age=x&_active=&home.city=Hull&home.zip=1';
      for (const { value, faults } of [await json(data, { customise }), await form(query, { customise })]) {
        expect(faults).toEqual([]);
        expect(value).toMatchObject({ id: 0, name: 'Ada', active: true, home: { city: 'York', zip: '1' } });
      }
    }
  });

  test('a disallowed field is not required', async () => {
    const form = await field('id: number; name: string');
    const { value, faults } = await form('id=1', { customise: (binder) => binder.setDisallowedFields('id') });
    expect([value, faults]).toEqual([{}, ['name required']]);
  });

  test('required fields and validators are added', async () => {
    const { form } = await binderFor(OWNER);
    const customise = (binder) => {
      binder.setRequiredFields('name', 'age', 'active', 'id');
      binder.addValidators({ validate: (_, errors) => errors.reject(binder.getObjectName()) });
    };
    expect((await form('name=+&id=1', { customise })).faults).toEqual([
      'name required',
      'age required',
      'active required',
      '* body',
    ]);
  });

  test('a converter replaces a value, and leaves the old one alone', async () => {
    const { form, module } = await binderFor(OWNER);
    const [leo, max] = [new module.Pet(1, 'Leo'), new module.Pet(2, 'Max')];
    const customise = (binder) => {
      for (const name of ['favourite', 'pets'])
        binder.registerConverter(name, async (text) => [leo, max].find((pet) => pet.name === text));
    };
    const target = Object.assign(new module.Body(), { favourite: leo });
    const { value } = await form('favourite=Max&pets=Leo&pets=Max', { customise, target });
    expect(value.favourite).toBe(max);
    expect(value.pets).toEqual([leo, max]);
    expect(leo.name).toBe('Leo');
    const { faults, errors } = await form('favourite=Rex', { customise });
    expect([faults, errors.getFieldValue('favourite')]).toEqual([['favourite typeMismatch'], 'Rex']);
  });
});
