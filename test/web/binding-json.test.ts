import fc from 'fast-check';
import { z } from 'zod';
import { binderFor, messagesOf } from './binding-support.js';

describe('interfaces', () => {
  const PET = `export interface Body {
    readonly name: string; age?: number; chip: string | null; home: { city: string }; greet?(): string; onSave?: () => void;
  }`;

  test('only declared fields are set', async () => {
    const { json } = await binderFor(PET);
    const data = {
      name: 'Leo',
      age: '3',
      chip: null,
      home: { city: 'York', x: 1 },
      admin: true,
      greet: 1,
      onSave: 1,
    };
    const { value, faults } = await json(data);
    expect(value).toStrictEqual({ name: 'Leo', age: 3, chip: null, home: { city: 'York' } });
    expect(faults).toEqual([]);
  });

  test('every fault is recorded, and the rest is bound', async () => {
    const result = await (await binderFor(PET)).json({ name: null, age: 'old', chip: 'c', home: {} });
    expect(result.value).toEqual({ chip: 'c', home: {} });
    expect(messagesOf(result)).toEqual([
      'name must be a string',
      'age must be a number',
      'home.city is required',
    ]);
    expect(result.errors.getFieldError('age')).toMatchObject({
      codes: ['typeMismatch.body.age', 'typeMismatch.age', 'typeMismatch.number', 'typeMismatch'],
      rejectedValue: 'old',
      bindingFailure: true,
    });
  });

  test.each(['[]', 'null', '"text"', '4'])('%s for an object is a global error', async (body) => {
    const result = await (await binderFor(PET)).json(body);
    expect([result.value, result.faults]).toEqual([undefined, ['* typeMismatch']]);
    expect(messagesOf(result)).toEqual(['body must be an object']);
  });

  test('a field may be named like a member of every object', async () => {
    const { json } = await binderFor('export interface Body { valueOf: number; toString?: string }');
    expect((await json({})).faults).toEqual(['valueOf required']);
    expect(Object.entries((await json({ valueOf: 1 })).value)).toEqual([['valueOf', 1]]);
  });

  test('Partial, Pick and Omit of a class give plain objects', async () => {
    const { json } =
      await binderFor(`class Pet { id = 0; name = ''; age = 0; get label() { return ''; } save() {} }
      export interface Body { a: Partial<Pet>; b: Pick<Pet, 'name'>; c: Omit<Pet, 'id'> }`);
    const { value, faults } = await json({ a: { age: 1 }, b: { name: 'x', id: 1 }, c: { id: 1, name: 'y' } });
    expect(value).toStrictEqual({ a: { age: 1 }, b: { name: 'x' }, c: { name: 'y' } });
    expect(faults).toEqual(['c.age required']);
  });
});

describe('values', () => {
  test.each([
    ['Date', '"2030-01-31"', new Date('2030-01-31T00:00Z')],
    ['Date', '"2030-01-31T09:30"', new Date('2030-01-31T09:30Z')],
    ['Date & { brand?: 1 }', '"2030-01-31T09:30+01:00"', new Date('2030-01-31T08:30Z')],
    ['bigint', '"9007199254740993"', 9007199254740993n],
    ['bigint', '12', 12n],
    ['Colour', '"RED"', 'red'],
    ["'a' | 3", '3', 3],
    ['Set<number>', '[1, "1", 2]', new Set([1, 2])],
    ['Map<number, Colour>', '{"1": "red"}', new Map([[1, 'red']])],
    ['Record<string, number>', '{"a": "1", "__proto__": 2}', { a: 1 }],
    ['[string, number?]', '["a"]', ['a']],
    ['string | number[]', '["1"]', [1]],
    ['string[] | number[]', '[1]', [1]],
    ['{ a: string } | { b: number }', '{"b": "1"}', { b: 1 }],
    ['{ a: string } | string', '"x"', 'x'],
    ['unknown', '{"a": [{"constructor": 1, "b": null}]}', { a: [{ b: null }] }],
  ])('%s takes %s', async (type, text, expected) => {
    const { json } = await binderFor(`enum Colour { RED = 'red' } export interface Body { it: ${type} }`);
    const { value, faults } = await json(`{"it": ${text}}`);
    expect([value.it, faults]).toEqual([expected, []]);
  });

  test.each([
    ['bigint', '9007199254740993', 'it typeMismatch'],
    ['string', '9007199254740993', 'it typeMismatch'],
    ['number', '1e999', 'it typeMismatch'],
    ['number', '"Infinity"', 'it typeMismatch'],
    ['Date', '"2030-02-30"', 'it typeMismatch'],
    ['Colour', '""', 'it typeMismatch'],
    ['string[]', '"a,b"', 'it typeMismatch'],
    ['number[]', '[1, null]', 'it[1] typeMismatch'],
    ['[string, number]', '["a"]', 'it[1] required'],
    ['[string]', '["a", "b"]', 'it typeMismatch'],
    ['Record<string, { n: number }>', '{"a.b": {}}', 'it[a.b].n required'],
    ['Map<number, string>', '{"x": "y"}', 'it[x] typeMismatch'],
    ['MultipartFile', '{"size": 1}', 'it typeMismatch'],
  ])('%s refuses %s', async (type, text, fault) => {
    const { json } = await binderFor(`import type { MultipartFile } from 'beanwire/web';
      enum Colour { RED = 'red' } export interface Body { it: ${type} }`);
    expect((await json(`{"it": ${text}}`)).faults).toEqual([fault]);
  });

  test('a discriminated union goes by its tag', async () => {
    const { json } = await binderFor(
      `export type Body = ({ kind: 'cat'; lives: number } | { kind: 'dog'; breed: string; age?: number })[]`,
    );
    const result = await json([
      { kind: 'dog', breed: 'pug', lives: 9 },
      { kind: 'cat', breed: 'x', age: 1 },
      { kind: 'eel' },
    ]);
    expect(result.value[0]).toEqual({ kind: 'dog', breed: 'pug' });
    expect(messagesOf(result)).toEqual(['[1].lives is required', "[2].kind must be one of 'cat' or 'dog'"]);
  });

  test('a type that source does not show passes as data', async () => {
    const { json } = await binderFor(`import { z } from 'zod';
      const schema = z.object({ a: z.number() }); export interface Body { it: z.infer<typeof schema> }`);
    expect((await json({ it: { a: 1 } })).value).toEqual({ it: { a: 1 } });
  });
});

describe('classes', () => {
  test('only public writable fields and setters are bound, and defaults stay', async () => {
    const { json, module } = await binderFor(
      `import type { Collection } from 'orm';
      export class Home { city = ''; country = 'UK'; }
      export class Body {
        readonly id = 0; private admin = false; size = 20; home?: Home; pets?: Collection<Home>; raw?: Buffer;
        #nick = ''; #pin = '';
        set nick(value: string) { this.#nick = value.trim(); }
        get nick() { return this.#nick; }
        get label() { return this.#pin; }
        setPin(pin: number) { this.#pin = 'pin ' + (pin + 1); }
      }`,
      {
        '../node_modules/orm/index.d.ts': 'export declare class Collection<T> { items: T[] }',
        '../node_modules/orm/index.js': '',
      },
    );
    const data = {
      id: 1,
      admin: true,
      home: { city: 'York' },
      pets: { items: [] },
      raw: {},
      nick: ' L ',
      label: 'x',
      pin: '4',
    };
    const { value, faults } = await json(data);
    expect(faults).toEqual([]);
    expect(value).toBeInstanceOf(module.Body);
    expect(value.home).toBeInstanceOf(module.Home);
    expect({ ...value }).toEqual({ id: 0, admin: false, size: 20, home: { city: 'York', country: 'UK' } });
    expect([value.nick, value.label]).toEqual(['L', 'pin 5']);
  });

  test('a constructor takes fields by name, with the type arguments', async () => {
    const { json } = await binderFor(`export class Box<T> {
        constructor(readonly item: T, readonly size = 1, private trusted = false) { if (size < 0) throw new Error("can't be {0}"); }
      }
      export type Body = Box<Date>`);
    expect({ ...(await json({ item: '2030-01-01', trusted: true })).value }).toEqual({
      item: new Date('2030-01-01'),
      size: 1,
      trusted: false,
    });
    expect((await json({ size: 2 })).faults).toEqual(['item required']);
    expect(messagesOf(await json({ item: '2030-01-01', size: -1 }))).toEqual(["can't be {0}"]);
  });

  test('an optional parameter that is no field is not bound', async () => {
    const { json } = await binderFor(`export class Body {
      readonly id: number = 0; name = '';
      constructor(init?: Partial<Body>) { Object.assign(this, init); }
    }`);
    expect({ ...(await json({ init: { id: 1 }, name: 'Leo' })).value }).toEqual({ id: 0, name: 'Leo' });
  });

  test('a setter that throws or rejects is a field error', async () => {
    const { json } = await binderFor(`export class Body {
      set a(value: string) { throw new Error('no'); }
      async setB(value: string) { await null; throw new Error('never'); }
    }`);
    expect((await json({ a: '', b: '' })).faults).toEqual(['a methodInvocation', 'b methodInvocation']);
  });

  test('a class is found under another name, and in JavaScript keeps its underscores to itself', async () => {
    const source = `class Pet { name = ''; _role = 'user'; constructor(age) { this.age = age; } } export { Pet as Body };`;
    const { json } = await binderFor(source, {}, 'types.js');
    expect({ ...(await json({ name: 'Leo', _role: 'admin', age: 3 })).value }).toEqual({
      name: 'Leo',
      _role: 'user',
      age: 3,
    });
  });

  test.each([
    ['class Pet {} export interface Body { pet: Pet }', 'the class Pet, which its module does not export'],
    ['export abstract class Body {}', 'cannot be made from a request'],
    ['export class Body { constructor({ a }: { a: string }) {} }', 'cannot be made from a request'],
  ])('%s is refused', async (source, message) => {
    await expect(binderFor(source)).rejects.toMatchObject({
      name: 'ShapeError',
      message: expect.stringContaining(message),
      remedy: expect.any(String),
    });
  });
});

describe('recursion and limits', () => {
  const nested = (depth, inner = '{}') => `${'{"next":'.repeat(depth)}${inner}${'}'.repeat(depth)}`;

  test('recursive and generic types are followed to any depth within the limit', async () => {
    const { json, shape } = await binderFor(
      'interface Chain<T> { value?: T; next?: Chain<T> } export type Body = Chain<bigint[]>',
    );
    expect(shape.length).toBeLessThan(8);
    let link = (await json(nested(20, '{"value": [1]}'))).value;
    while (link.next) link = link.next;
    expect(link).toEqual({ value: [1n] });
  });

  test('a recursive union keeps its types', async () => {
    const { json } = await binderFor('export type Body = number | { parts: Body[] }');
    expect((await json({ parts: [1, { parts: ['2'], x: 1 }] })).value).toEqual({
      parts: [1, { parts: [2] }],
    });
  });

  test('a generic type that grows for ever ends', async () => {
    const { json } = await binderFor(
      'interface Nest<T> { value?: T; next?: Nest<T[]>; other?: Nest<Set<T>> } export type Body = Nest<number>',
    );
    expect((await json(nested(2, '{"value": [["1"]]}'))).value.next.next.value).toEqual([[1]]);
    expect((await json(nested(4))).faults).toEqual([]);
    expect((await json(nested(5))).faults).toEqual(['next.next.next.next.next invalidPath']);
  });

  test.each([
    ['export interface Body { next?: Body }', []],
    ['export interface Body { next: unknown }', []],
    ['export type Body = { next?: Body; a?: 1 } | { next?: Body; b?: 1 }', []],
    ['export interface Body { next?: Body }', [z.any()]],
  ])('deep nesting is refused for %s', async (source, checks) => {
    const { faults } = await (await binderFor(source)).json(nested(100_000), { checks });
    expect(faults).toEqual([expect.stringMatching(/ invalidPath$/)]);
  });

  test('errors are counted only so far', async () => {
    const { json } = await binderFor('export interface Body { list: number[] }');
    const list = Array(300_000).fill(null);
    expect((await json({ list })).faults).toHaveLength(100);
    const { faults } = await json({ list }, { checks: [z.object({ list: z.array(z.number()) })] });
    expect([1, 100]).toContain(faults.length);
  });
});

test('no input throws or reaches a prototype', async () => {
  const { json, form, module } = await binderFor(`
    export class Body {
      a?: Body; b: Record<string, Body | number> = {}; c: unknown; d?: Map<string, Set<Date>>; 0?: [bigint, boolean];
      e: ({ a: 'a'; b: Body[] } | { a: 'b'; c: URL | null })[] = []; f?: Part;
    }
    export class Part { constructor(readonly a: string, public b: { c: boolean; d: number[] }) {} }`);
  const word = fc.constantFrom(
    ...'a b c d e f 0 1 99999999999 __proto__ constructor prototype toString length'.split(' '),
    "{'",
    '',
  );
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 5 },
      fc.oneof(word, fc.jsonValue({ maxDepth: 0 })),
      fc.array(tie('data'), { maxLength: 3 }),
      fc.dictionary(word, tie('data'), { maxKeys: 5 }),
    ),
  }));
  const step = fc.oneof(
    word.map((key) => `.${key}`),
    word.map((key) => `[${key}]`),
  );
  const name = fc
    .tuple(fc.constantFrom('', '', '_'), word, fc.array(step, { maxLength: 4 }))
    .map((parts) => parts.flat().join(''));
  const fields = fc.array(fc.tuple(name, fc.oneof(word, fc.string())));
  const checks = fc.constantFrom([], [z.record(z.string(), z.record(z.string(), z.number()))]);
  const shared = [Object, Array, Function, Map, module.Body, module.Part].flatMap((type) => [
    type,
    type.prototype,
  ]);
  const snapshot = () =>
    [...shared, Object.prototype.toString].map((object) => Reflect.ownKeys(object).length);
  const before = snapshot();
  const prototypes = [Object, Array, Map, Set, Date, URL, module.Body, module.Part].map(
    (type) => type.prototype,
  );
  const isSound = (value) =>
    typeof value !== 'object' ||
    value === null ||
    (prototypes.includes(Object.getPrototypeOf(value)) &&
      !Object.hasOwn(value, '__proto__') &&
      Object.values(value).every(isSound));

  const property = fc.asyncProperty(
    data,
    fields,
    checks,
    fc.boolean(),
    async (body, pairs, chosen, restricts) => {
      const options = {
        checks: chosen,
        customise: restricts ? (binder) => binder.setDisallowedFields('a.b') : undefined,
      };
      const first = await json(JSON.stringify(body), options);
      for (const result of [
        first,
        await form(pairs, options),
        await form(pairs, { ...options, target: first.value }),
      ]) {
        expect(isSound(result.value)).toBe(true);
        expect(messagesOf(result)).toHaveLength(result.faults.length);
      }
      expect(snapshot()).toEqual(before);
    },
  );
  await fc.assert(property, { seed: 9, numRuns: 500 });
});
