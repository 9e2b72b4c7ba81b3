import { NoSuchBeanDefinitionError, errorOf } from '../../src/diagnostics/errors.js';
import { parseExpression } from '../../src/expression/parse-expression.js';
import { failureOf, valueOf } from './support.js';

class Account {
  owner = 'Ada';
  nickname: string | undefined = undefined;
  #balance = 10;

  getBalance(): number {
    return this.#balance;
  }

  setBalance(balance: number): void {
    this.#balance = Math.max(balance, 0);
  }

  isOpen(): boolean {
    return true;
  }

  get initial(): string {
    return this.owner[0]!;
  }

  echo(...args: unknown[]): unknown[] {
    return args;
  }

  compareTo(other: Account): number {
    return this.#balance - other.#balance;
  }

  equals(other: Account): boolean {
    return this.owner === other.owner;
  }
}

describe('instances of classes', () => {
  test.each([
    ['{owner, balance, open, initial, nickname}', ['Ada', 10, true, 'A', null]],
    ["#root['balance']", 10],
    ["echo(1, {2}, null, 'x')", [1, [2], null, 'x']],
    ['{balance = -5, balance}', [-5, 0]],
    ['{balance++, balance}', [10, 11]],
    ["{owner = 'Bo', initial}", ['Bo', 'B']],
    ['{#root == #other, #root > #other, #root <= #other}', [true, false, true]],
  ])('%s', (text, expected) => {
    expect(valueOf(text, new Account(), { variables: { other: new Account() } })).toEqual(expected);
  });

  test('a misspelt field gets a suggestion', () => {
    expect(failureOf('onwer', new Account()).message).toContain("Did you mean 'owner'?");
  });

  test.each([
    ["initial = 'X'", "property 'initial' of an instance of Account cannot be assigned"],
    ['echo', "property 'echo' of an instance of Account is a method"],
    ['close()', "an instance of Account has no method 'close'"],
  ])('%s fails', (text, reason) => {
    expect(failureOf(text, new Account()).reason).toBe(reason);
  });

  test('an object can answer its own indexing', () => {
    class Settings {
      [Symbol.for('beanwire.index')](key: unknown): string {
        return `<${String(key)}>`;
      }
    }
    expect(valueOf("{s['a.b'], s[bare]}", { s: new Settings() })).toEqual(['<a.b>', '<bare>']);
  });

  test("a subclass of Map has its own methods and Java's", () => {
    class Tally extends Map<string, number> {
      total(): number {
        return [...this.values()].reduce((sum, count) => sum + count);
      }
    }
    expect(valueOf('{total(), size(), a}', new Tally(Object.entries({ a: 1, b: 2 })))).toEqual([3, 2, 1]);
  });
});

describe('variables, functions and beans', () => {
  test('a function in a variable or a plain object is callable', () => {
    const variables = new Map([['twice', (n: number) => 2 * n]]);
    expect(valueOf('#twice(next(1))', { next: (n: number) => n + 1 }, { variables })).toBe(4);
    expect(failureOf('#missing()').reason).toBe("'#missing' is null, not a function");
  });

  test('beans are asked for by name', () => {
    const beans = { getBean: (name: string) => `[${name}]` };
    expect(valueOf("@a + @'b.c' + &d + &'e.f'", null, { beans })).toBe('[a][b.c][&d][&e.f]');
    expect(failureOf('@a').code).toBe('expression-failed');
  });

  test("the container's errors pass through, and others become the cause", () => {
    const throwing = (error: Error) => ({
      beans: {
        getBean: () => {
          throw error;
        },
      },
    });
    const unknown = errorOf({ code: 'unknown-bean', message: 'no such bean', remedy: 'Define it.' });
    expect(() => valueOf('{1 + @a.b}', null, throwing(unknown))).toThrow(NoSuchBeanDefinitionError);
    const crash = new TypeError('broken');
    expect(failureOf('1 + @a', null, throwing(crash))).toMatchObject({ cause: crash, offset: 4 });
  });

  test('setValue writes to properties, elements and variables', () => {
    const root = { user: { tags: ['a'] }, none: null };
    const variables = {};
    parseExpression('user.tags[0]').setValue(root, 'b');
    parseExpression('user.name').setValue(root, 'Ada');
    parseExpression('none?.name').setValue(root, 'Ada');
    parseExpression('#count').setValue(root, 2, { variables });
    expect([root, variables]).toEqual([{ user: { tags: ['b'], name: 'Ada' }, none: null }, { count: 2 }]);
    expect(() => parseExpression('1 + 1').setValue(root, 2)).toThrow('can be assigned');
  });

  test('an expression keeps its text', () => {
    expect(parseExpression(' 1+1 ').getExpressionString()).toBe(' 1+1 ');
  });
});

describe('operators and literals', () => {
  test.each([
    ['7 / 2', 3.5],
    ['1 / 0', Infinity],
    ['9007199254740993', 9007199254740993n],
    ['0x7FFFFFFFFFFFFFFFL - 1', 9223372036854775806n],
    ['#big * 2 + 1', 2n ** 65n + 1n],
    ['#big ^ 2 / #big', 2n ** 64n],
    ['#big > 1.5 and #big == 2.0 ^ 64', true],
    ["'c' - 2", 'a'],
    ["'m: ' + {a: {1, 2}}", 'm: {a=[1, 2]}'],
    ['3.toString()', '3'],
    ['null?.[0]', null],
    ["12 matches '\\d+'", true],
    ['new int[2][1]', [[0], [0]]],
    ['new String[2]', [null, null]],
    ["new int[] {1, '2'}", [1, 2]],
    ['new boolean[1]', [false]],
    [
      '{1 instanceof T(Integer), 1.5 instanceof T(Integer), {} instanceof T(java.util.List)}',
      [true, false, true],
    ],
  ])('%s', (text, expected) => {
    expect(valueOf(text, null, { variables: { big: 2n ** 64n } })).toEqual(expected);
  });

  test.each([
    '9007199254740993 * 1.5',
    '9007199254740993 % 0',
    '1e999',
    'new int[]',
    'new int[-1]',
    'new int[1] {1, 2}',
    "new int[] {'x'}",
    '#root = 1',
    '{1}.?[1]',
    '{1}.[0]',
  ])('%s fails', (text) => {
    expect(failureOf(text).reason).not.toContain('threw');
  });
});

describe('errors', () => {
  test('a parse error has a reason and an offset, in a template too', () => {
    expect(failureOf('1 + * 2')).toMatchObject({
      name: 'SpelParseError',
      code: 'invalid-expression',
      offset: 4,
      reason: "expected a value but found '*'",
    });
    expect(() => parseExpression('ab #{1 +}', { template: true })).toThrow('at offset 8');
  });

  test('an evaluation error points at the step that failed', () => {
    expect(failureOf('1 + a.b.c', { a: { b: null } })).toMatchObject({
      name: 'SpelEvaluationError',
      code: 'expression-failed',
      offset: 8,
      reason: "cannot read property 'c' of null",
    });
  });

  test('what user code throws is the cause', () => {
    const cause = new RangeError('too far');
    const fail = (): never => {
      throw cause;
    };
    expect(failureOf('fail()', { fail })).toMatchObject({ cause, reason: "method 'fail' threw an error" });
  });
});
