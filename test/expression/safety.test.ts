import fc from 'fast-check';
import { SpelEvaluationError, SpelParseError } from '../../src/expression/errors.js';
import { parseExpression } from '../../src/expression/parse-expression.js';
import { failureOf, valueOf } from './support.js';

class Service {
  name = 'service';

  run(): void {}
}

function sampleRoot(): Record<string, unknown> {
  return { plain: { a: 1 }, service: new Service(), type: Service, fn: () => 1, list: [1, 'x'], text: 'abc' };
}

describe('what an expression cannot reach', () => {
  const names = ['constructor', '__proto__', 'prototype', '__defineGetter__', '__lookupGetter__'];
  const pairs = Object.keys(sampleRoot()).flatMap((target) => names.map((name) => [target, name]));

  test.each(pairs)('%s.%s', (target, name) => {
    const computed = `['${name.slice(0, 3)}' + '${name.slice(3)}']`;
    const attempts = [
      `.${name}`,
      `.${name}('a')`,
      `.${name} = {:}`,
      `${computed} = {:}`,
      `${computed}.a = 1`,
    ];
    for (const attempt of attempts) {
      expect(failureOf(target + attempt, sampleRoot())).toBeInstanceOf(SpelEvaluationError);
    }
    expect(failureOf(`{${target}}.![${name}]`, sampleRoot())).toBeInstanceOf(SpelEvaluationError);
  });

  test.each([
    'fn.call(null)',
    'fn.apply(null, {})',
    'fn.bind(null)',
    "fn['call']",
    'fn.extra = 1',
    'service.run',
    'service.run = 1',
    'service.hasOwnProperty',
    "plain.put('__proto__', {:})",
    "plain.putAll({'__proto__': {:}})",
    '#__proto__ = {:}',
    'process',
    'globalThis',
    'T(process)',
    "new Function('1')",
    'T(Object).getPrototypeOf(plain)',
    'T(System).getenv()',
    'text.class',
  ])('%s', (text) => {
    expect(failureOf(text, sampleRoot(), { variables: {} })).toBeInstanceOf(SpelEvaluationError);
  });

  test.each([[globalThis], [process], [Function], [Object.prototype], [Service.prototype]])(
    'a global or prototype that user code hands out (%#)',
    (leak) => {
      expect(failureOf('get().a = 1', { get: () => leak }).reason).toContain('off limits');
    },
  );

  test('a key that JSON smuggled in is not copied', () => {
    const root: unknown = JSON.parse('{"__proto__": {"admin": true}, "a": 1}');
    expect(valueOf('?[true]', root)).toStrictEqual({ a: 1 });
  });

  test("a function's source is not shown", () => {
    expect(valueOf("'' + type", sampleRoot())).toBe('Service');
  });
});

describe('limits', () => {
  const tenfold = (body: string): string => `new int[10].![${body}]`;

  test.each([
    ['length', '1'.padEnd(10_001)],
    ['parentheses', `${'('.repeat(101)}1${')'.repeat(101)}`],
    ['prefix operators', `${'!'.repeat(5000)}true`],
    ['ternaries', `${'a?1:'.repeat(2000)}1`],
    ['repetition', "'ab' * 50001"],
    ['concatenation', "{#s = 'ab', new int[99].![#s = #s + #s]}"],
    ['replacement', "('a' * 1000).replaceAll('', 'b' * 1000)"],
    ['format width', "T(String).format('%999999999d', 1)"],
    ['pattern', "'a' matches 'a' * 1001"],
    ['array', 'new int[1000][1000]'],
    ['empty arrays', 'new int[999999999][0]'],
    ['list growth', '{#l = {1}, new int[99].![#l.addAll(#l)]}'],
    ['bigint', '9007199254740993 ^ 99999999'],
    ['a list in itself', '{#l = {}, #l.add(#l), #l.toString()}'],
    ['steps', tenfold(tenfold(tenfold(tenfold("'a' * 99999"))))],
  ])('%s', (_name, text) => {
    expect(failureOf(text).code).toBe('limit-exceeded');
  });

  test('what is within the limits needs no deep stack', () => {
    expect(valueOf(`0${'+1'.repeat(4999)}`)).toBe(4999);
    expect(valueOf(`''${'.trim()'.repeat(1400)}`)).toBe('');
    expect(valueOf(`${'('.repeat(100)}1${')'.repeat(100)}`)).toBe(1);
  });
});

test.each([
  'secret * 2.5',
  '!secret',
  'T(Integer).parseInt(secret)',
  'T(String).format(secret + "%d", secret)',
  "'a' matches secret + '['",
  'service[secret]',
  '{1}[secret]',
  'fail(secret)',
  "1 'hunter2'",
])('the error of %s quotes no value', (text) => {
  const fail = (secret: string): never => {
    throw new Error(secret);
  };
  expect(failureOf(text, { secret: 'hunter2', service: new Service(), fail }).message).not.toContain(
    'hunter2',
  );
});

describe('garbage', () => {
  /** No user code throws here, so an error with a cause is a crash of ours. */
  function isHandled(text: string, template: boolean): boolean {
    try {
      parseExpression(text, { template }).getValue(sampleRoot());
      return true;
    } catch (error) {
      return error instanceof SpelParseError || (error instanceof SpelEvaluationError && !error.cause);
    }
  }

  const values = [
    ...Object.keys(sampleRoot()),
    '0',
    '-1',
    '2.5',
    '1e30',
    '1/0',
    '9007199254740993',
    "''",
    "'%s('",
    'null',
    'true',
    '{}',
    '{a:1}',
    '#v',
    '#this',
    'T(Math)',
    'T(Long)',
    'T(String)',
  ];
  const operators = [
    '+',
    '-',
    '*',
    '/',
    '%',
    '^',
    '<',
    '==',
    'and',
    '?:',
    'matches',
    'between',
    'instanceof',
  ];
  const methods = [
    'substring',
    'repeat',
    'split',
    'replaceAll',
    'format',
    'add',
    'remove',
    'put',
    'get',
    'toString',
    'intValue',
    'floorDiv',
    'parseLong',
    'join',
    'compareTo',
  ];

  test('never crashes the parser', () => {
    const piece = fc.constantFrom(...values, ...operators, ...'()[]{}.,:?#@&\'"!=$ ', '#{', 'new ', 'T(');
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: piece }));
    fc.assert(fc.property(text, fc.boolean(), isHandled), { seed: 1, numRuns: 3000 });
  });

  test('never crashes the evaluator', () => {
    const { expression } = fc.letrec<{ expression: string }>((tie) => ({
      expression: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(...values),
        fc
          .tuple(tie('expression'), fc.constantFrom(...operators), tie('expression'))
          .map((parts) => `(${parts.join(' ')})`),
        fc
          .tuple(tie('expression'), fc.constantFrom('[', '.?[', '.![', '.$['), tie('expression'))
          .map(([target, open, inner]) => `(${target})${open}${inner}]`),
        fc
          .tuple(
            tie('expression'),
            fc.constantFrom(...methods),
            fc.array(tie('expression'), { maxLength: 2 }),
          )
          .map(([target, method, args]) => `(${target}).${method}(${args.join()})`),
      ),
    }));
    fc.assert(fc.property(expression, fc.constant(false), isHandled), { seed: 1, numRuns: 3000 });
  });
});
