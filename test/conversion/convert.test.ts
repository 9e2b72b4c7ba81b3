import fc from 'fast-check';
import { acceptsText, ConversionError, convert, describeTarget } from '../../src/conversion/convert.js';
import { TYPE_NAMES } from '../../src/conversion/named-targets.js';
import type { Target } from '../../src/conversion/target.js';
import { array, named, object, record, union } from './targets.js';

const SEEDED = { seed: 7, numRuns: 300 };
const color: Target = {
  kind: 'choice',
  name: 'Color',
  choices: [
    ['RED', 'r'],
    ['GREEN', 'g'],
    ['r', 'r'],
    ['g', 'g'],
  ],
};
const auto: Target = { kind: 'choice', choices: [['auto', 'auto']] };
const scores: Target = { kind: 'map', key: named('number'), value: named('boolean') };
const pair: Target = { kind: 'tuple', elements: [named('string'), named('number')] };

function attempt(value: unknown, target: string | Target): unknown {
  try {
    return convert(value, named(target));
  } catch (error) {
    if (error instanceof ConversionError) return error;
    throw error;
  }
}

describe('scalars', () => {
  test.each<[string, unknown, unknown]>([
    ['number', '0x1d', 29],
    ['number', '2.5f', 2.5],
    ['number', '-Infinity', -Infinity],
    ['number', '1e23', 1e23],
    ['number', '0.10000000000000001', 0.1],
    ['number', '9007199254740992', 2 ** 53],
    ['number', 5n, 5],
    ['bigint', '9007199254740993', 9007199254740993n],
    ['bigint', 5, 5n],
    ['string', 5n, '5'],
    ['string', false, 'false'],
    ['string', ' a ', ' a '],
    ['duration', '500', 500],
    ['duration', '1.1s', 1100],
    ['duration', '1h 30m', 5_400_000],
    ['duration', '250us', 0.25],
    ['duration', '-1', -1],
    ['duration', 'P1DT0.5S', 86_400_500],
    ['data-size', '512', 512],
    ['data-size', '1.5 KiB', 1536],
    ['data-size', '10mb', 10_485_760],
    ['date', '2024-02-29', new Date(Date.UTC(2024, 1, 29))],
    ['date', '2024-01-01T00:30:00.25+0100', new Date(Date.UTC(2023, 11, 31, 23, 30, 0, 250))],
    ['url', ' postgres://db:5432/app ', new URL('postgres://db:5432/app')],
    ['regexp', '/a+/i', /a+/i],
    ['regexp', '/api/users', /\/api\/users/],
  ])('%s from %p', (type, value, expected) => {
    expect(attempt(value, type)).toEqual(expected);
  });

  test.each<[string, unknown, string]>([
    ['number', '9007199254740993', 'bigint'],
    ['number', 9007199254740993n, 'bigint'],
    ['number', '1e999', 'Infinity'],
    ['number', '1e-999', 'rounding'],
    ['number', '0.12345678901234567891', 'rounding'],
    ['number', 'NaN', 'Write a number'],
    ['number', NaN, 'Write a number'],
    ['number', true, 'Write a number'],
    ['integer', 1.5, 'whole'],
    ['integer', '9007199254740992', 'bigint'],
    ['bigint', 2 ** 60, 'whole'],
    ['string', {}, 'text'],
    ['duration', '1h30', 'units'],
    ['duration', 'P1M', 'units'],
    ['duration', 'PT', 'units'],
    ['duration', '999999999999d', 'exactly'],
    ['data-size', '0.1KB', 'whole'],
    ['data-size', '10 bits', 'KB'],
    ['date', '2023-02-29', 'no such day'],
    ['date', '2023-01-01T24:00Z', 'no such day'],
    ['date', '2023-01-01T10:00', 'offset'],
    ['date', '2023-01-01T10:00:00.0001Z', 'milliseconds'],
    ['date', '01/02/2023', 'ISO 8601'],
    ['url', 'localhost:8080', 'scheme'],
    ['regexp', '(', 'pattern'],
  ])('%s refuses %p', (type, value, remedy) => {
    expect(attempt(value, type)).toMatchObject({ at: '', remedy: expect.stringContaining(remedy) });
  });

  test('an enum is found by name or value, and a slip gets a suggestion', () => {
    expect([attempt('RED', color), attempt('g', color)]).toEqual(['r', 'g']);
    expect(attempt('GREN', color)).toMatchObject({
      expected: "one of 'RED' or 'GREEN'",
      remedy: "Did you mean 'GREEN'?",
    });
  });

  test('blank text is null only where null is welcome', () => {
    expect(attempt('', auto)).toBeInstanceOf(ConversionError);
    expect(attempt('', { ...auto, nullable: true })).toBeNull();
    expect(attempt('', { kind: 'string', nullable: true })).toBe('');
    expect(attempt('', { ...array('number'), nullable: true })).toEqual([]);
  });
});

describe('collections and objects', () => {
  test.each<[unknown, Target, unknown]>([
    [new Set(['1', '2']), array('number'), [1, 2]],
    [['1', ' 1'], { kind: 'set', element: named('number') }, new Set([1])],
    [5, array('string'), ['5']],
    [{ 1: 'on' }, scores, new Map([[1, true]])],
    ['1=on', scores, new Map([[1, true]])],
    [new Map([['a', '1']]), record('number'), { a: 1 }],
    ['db, 5432', pair, ['db', 5432]],
    [{ port: '80', other: '1' }, object({ port: 'number' }), { port: 80, other: '1' }],
    [new Map([['port', '80']]), object({ port: 'number' }, ['port']), { port: 80 }],
  ])('%p converts part by part', (value, target, expected) => {
    expect(attempt(value, target)).toEqual(expected);
  });

  test.each<[unknown, string | Target]>([
    [[1, 2], array('number')],
    [new Set(['a']), 'Set'],
    [new Map([[1, true]]), scores],
    [{ a: [1] }, record(array('number'))],
    [process.env, record('string')],
    [{ port: 80 }, object({ port: 'number' }, ['port'])],
    [new Map(), object({}, ['get', '[Symbol.iterator]'])],
    [new URL('http://a'), union('string', 'url')],
    [null, 'number'],
    [undefined, object({}, ['port'])],
  ])('a value that fits is not copied (%#)', (value, target) => {
    expect(attempt(value, target)).toBe(value);
  });

  test('the original is left as it was', () => {
    const options = Object.freeze({ ports: Object.freeze(['80']) });
    expect(attempt(options, object({ ports: 'number[]' }))).toEqual({ ports: [80] });
  });

  test('an error tells the part at fault', () => {
    expect(attempt({ ports: [1, 'x'] }, object({ ports: 'number[]' }))).toMatchObject({ at: '.ports[1]' });
    expect(attempt({ x: 'on' }, scores)).toMatchObject({ at: '[x]', expected: 'a number as the key' });
    expect(attempt('a,1,2', pair)).toMatchObject({ expected: 'an array of 2 values' });
  });

  test('an object must have the required members, unless it is of that very class', () => {
    class Options {}
    const target = object({}, ['open', 'close']);
    expect(attempt({ open() {} }, target)).toMatchObject({
      expected: "an object of type Options with 'close'",
    });
    expect(attempt('text', target)).toBeInstanceOf(ConversionError);
    expect(attempt(new Options(), target)).toBeInstanceOf(Options);
  });

  test('__proto__ is a key like any other', () => {
    const converted = attempt('__proto__=1', record('number')) as object;
    expect(Object.entries(converted)).toEqual([['__proto__', 1]]);
    expect(Object.getPrototypeOf(converted)).toBe(Object.prototype);
  });
});

describe('unions', () => {
  test.each<[unknown, Target, unknown]>([
    ['80', union('number', 'string'), '80'],
    [80, union('string', 'number'), 80],
    ['1', union('boolean', 'number'), 1],
    ['on', union('boolean', 'number'), true],
    ['auto', union('number', auto), 'auto'],
    ['1,2', union('number[]', 'number'), [1, 2]],
    ['1', union('number[]', 'number'), 1],
    [[{ port: '1' }], union(object({ port: 'number' }), array(object({ port: 'number' }))), [{ port: 1 }]],
  ])('%p takes the closest option (%#)', (value, target, expected) => {
    expect(attempt(value, target)).toEqual(expected);
  });

  test('an error names all options, or the part of the one that nearly fits', () => {
    expect(attempt('x', union('number', auto))).toMatchObject({ expected: "a number or 'auto'" });
    expect(attempt({ port: 'x' }, union('boolean', object({ port: 'number' })))).toMatchObject({
      at: '.port',
    });
  });
});

test('acceptsText and describeTarget look inside collections', () => {
  expect([array('date'), array(object({})), union(object({}), 'url')].map(acceptsText)).toEqual([
    true,
    false,
    true,
  ]);
  expect(describeTarget(array('date'))).toBe('an array of dates');
});

describe('for any input', () => {
  test('a whole number is exact or refused', () => {
    const wholes = fc.oneof(fc.bigInt({ min: -(2n ** 55n), max: 2n ** 55n }), fc.bigInt());
    fc.assert(
      fc.property(wholes, fc.constantFrom('number', 'integer', 'duration', 'data-size'), (whole, type) => {
        const result = attempt(String(whole), type);
        if (result instanceof ConversionError) return !Number.isSafeInteger(Number(whole));
        return BigInt(result as number) === whole;
      }),
      SEEDED,
    );
  });

  test('a printed number reads back the same', () => {
    fc.assert(
      fc.property(
        fc.double({ noNaN: true }),
        (number) => attempt(number.toExponential(), 'number') === number,
      ),
      SEEDED,
    );
  });

  test('nothing becomes NaN, and no error quotes the value', () => {
    fc.assert(
      fc.property(fc.string(), fc.constantFrom(...TYPE_NAMES), (text, type) => {
        const result = attempt(`${text}hunter2`, type);
        return result instanceof ConversionError
          ? !result.message.includes('hunter2')
          : !Number.isNaN(result);
      }),
      SEEDED,
    );
  });
});
