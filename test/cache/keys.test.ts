import { inspect } from 'node:util';
import { PageRequest, Sort } from 'beanwire/jpa';
import fc from 'fast-check';
import { cached } from './support.js';

const operations = '<cache:cacheable method="list"/><cache:cacheable method="find" cache="one"/>';

class Point {
  constructor(public x) {}
}
const Namesake = class Point {
  constructor(public x) {}
  norm() {}
};
class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  cents() {
    return this.#cents;
  }
}

function cycle(levels) {
  const outer = { next: { next: undefined } };
  outer.next.next = levels === 1 ? outer.next : outer;
  return outer;
}

/** Made anew for each call, so that no hit is by identity. */
// prettier-ignore
const lookalikes = () => [
  [], [undefined], [null], ['null'], ['undefined'], [1], ['1'], [1n], ['1n'], [[1]], [1, undefined], [0], [-0], [NaN],
  [Infinity], [true], ['true'], [''], ['a,b'], ['a', 'b'], [['a,b']], [['a', 'b']], ['"a","b"'], [['a'], 'b'], [[]], [{}],
  [[undefined]], [Object.assign([], { length: 1 })], [Object.assign([1], { total: 2 })], [Object.create(null)],
  [new Date(0)], [new Date(1)], [new Date(NaN)], [new Date(0).toJSON()], [new Map()], [new Set()], [new Set([1])],
  [new Map([[1, 2]])], [new Set([[1, 2]])], [[[1, 2]]], [{ 1: 2 }], [Buffer.from([1])], [Uint8Array.of(1)], [Int8Array.of(1)],
  [Uint8Array.of(1).buffer], [{ a: 1, b: 2 }], [{ b: 2, a: 1 }], [{ a: undefined }], [{ x: 1 }], [new Point(1)], [new Point(2)],
  [new Namesake(1)], [Symbol.for('a')], [{ [Symbol.for('a')]: 1 }], [cycle(1)], [cycle(2)], [/a/], [/a/i],
  [new URL('https://a.example')], [new URL('https://b.example')], [new URLSearchParams('a=1')], [new Intl.Locale('de')],
  ['\ud800'], ['\ud801'], [`${'x'.repeat(999)}a`], [`${'x'.repeat(999)}b`],
  [Object.assign(Object.create(Object.create(null)), { q: 1 })], [PageRequest.of(0, 5)], [PageRequest.of(0, 5, Sort.by('name'))],
];

test.each(['list', 'find'])('%s() keeps lookalikes apart, and knows each again', async (method) => {
  const { pets, errors } = await cached({ operations });
  pets.work = () => pets.runs;
  for (let round = 0; round < 2; round++) {
    const results = [];
    for (const args of lookalikes()) results.push(await pets[method](...args));
    expect(results).toEqual(lookalikes().map((_, index) => index + 1));
  }
  expect(errors).toEqual([]);
});

test.each([
  ['#private state', (n) => new Money(n)],
  ['a function', (n) => () => n],
  ['a symbol', () => Symbol('same')],
  ['a promise', (n) => ({ later: Promise.resolve(n) })],
  ['a WeakMap', () => new WeakMap()],
  ['inherited data', (n) => Object.assign(Object.create({ n }), { own: 1 })],
  ['a proxy', (n) => new Proxy({}, { get: () => n })],
  ['too many levels', () => Array.from({ length: 200 }).reduce((inner) => [inner], [])],
  ['too many objects', () => Array.from({ length: 60 }).reduce((inner) => [inner, inner], [])],
])('a call with %s in its key runs uncached, which is reported once', async (_, make) => {
  const { pets, errors, manager } = await cached({ operations });
  pets.work = () => pets.runs;
  expect([await pets.find(make(1)), await pets.find(make(2))]).toEqual([1, 2]);
  expect(errors.map(({ code }) => code)).toEqual(['cache-failed']);
  expect(manager.getStatistics().one.puts).toBe(0);
});

test('no call gets the result of other arguments, or of another method', async () => {
  const { pets } = await cached({
    operations: '<cache:cacheable method="list"/><cache:cacheable method="count" />',
  });
  const { value } = fc.letrec((tie) => {
    const few = fc.array(tie('value'), { maxLength: 2 });
    const fields = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'a":1,"b'), tie('value')), { maxLength: 2 });
    return {
      value: fc.oneof(
        { maxDepth: 3, depthSize: 'small' },
        fc.constantFrom(...lookalikes().flat(), Symbol('a'), Symbol('b'), Math.min, Math.max),
        few,
        few.map((items) => new Set(items)),
        fields.map((entries) => new Map(entries)),
        fields.map(Object.fromEntries),
        tie('value').map((x) => new Point(x)),
      ),
    };
  });
  const options = { depth: Infinity, maxStringLength: Infinity };
  const property = fc.asyncProperty(
    fc.constantFrom('list', 'count'),
    fc.array(value, { maxLength: 3 }),
    async (method, args) => {
      const call = inspect([method, args], options);
      pets.work = () => call;
      expect(await pets[method](...args)).toBe(call);
    },
  );
  await fc.assert(property, { seed: 10, numRuns: 4000 });
  expect(pets.runs).toBeLessThan(3500);
});

test('a key expression reaches the entry of several arguments, and keeps undefined from null', async () => {
  const { pets, cache } = await cached({
    operations: '<cache:cacheable method="list"/><cache:cache-put method="save" key="{#id, #value}"/>',
  });
  await pets.save(1, undefined);
  expect([await pets.list(1, undefined), pets.runs]).toEqual([undefined, 0]);
  expect(cache.get([1, null])).toBeUndefined();
});
