import { asJson, failureOf, valueOf } from './support.js';

describe("Java's methods", () => {
  test.each([
    ["'apple'.compareTo('apricot')", -2],
    ["'hello'.hashCode()", 99162322],
    ["'\u00a0a '.strip()", '\u00a0a'],
    ["'ß'.equalsIgnoreCase('SS')", false],
    ["'abc'.indexOf(98)", 1],
    ["'ab'.replace('', '-')", '-a-b-'],
    ["'abc'.split('')", ['a', 'b', 'c']],
    ['{#l = {5, 6, 7}, #l.remove(0), #l.add(1, 9), #l.set(0, 1)}', [[1, 9, 7], 5, null, 6]],
    ['{#l = {1, 2, 3}, #l.retainAll({3, 1}), #l.removeAll({8})}', [[1, 3], true, false]],
    ['new java.util.HashSet({1, 1, {2}, {2}}).size()', 2],
    ['{a: 1, b: 2}.keySet() == T(java.util.Set).of("b", "a")', true],
    ['{#m = {a: 1}, #m.putIfAbsent("a", 2), #m.entrySet().![setValue(5)]}', [{ a: 5 }, 1, [1]]],
    ['{a: 1}.entrySet().toString()', '[a=1]'],
    ['{(7 / 2).intValue(), 4294967297.intValue(), 1e30.intValue()}', [3, 1, 2147483647]],
    ['{T(Math).floorMod(-7, 3), T(Math).floorDiv(-7, 2), T(Math).rint(2.5)}', [2, -4, 2]],
    [
      "{T(Integer).parseInt('-ff', 16), T(Integer).decode('010'), T(Integer).toHexString(-1)}",
      [-255, 8, 'ffffffff'],
    ],
    ["T(Long).parseLong('9223372036854775807').toString()", '9223372036854775807'],
    ["T(Boolean).parseBoolean('yes')", false],
    ["T(String).join('/', 'a', 'b')", 'a/b'],
    ['T(java.util.Collections).max({3, 9, 4})', 9],
    ['new java.util.Date(0).before(new java.util.Date(1))', true],
    ['T(java.util.UUID).randomUUID().toString().length()', 36],
  ])('%s', (text, expected) => {
    expect(asJson(valueOf(text))).toEqual(expected);
  });

  test.each([
    "T(Integer).parseInt('2147483648')",
    "T(Integer).parseInt(' 1')",
    "T(Double).parseDouble('')",
    "'a'.charAt(1)",
    "'a'.repeat(-1)",
    "'a'.padStart(3)",
    '{1}.push(2)',
    '{a: 1}.has("a")',
    'new Math()',
    'T(List)',
  ])('%s fails', (text) => {
    expect(failureOf(text)).toMatchObject({
      code: 'expression-failed',
      reason: expect.not.stringContaining('threw'),
    });
  });
});

describe('String.format', () => {
  const format = (pattern: string, ...args: unknown[]): string =>
    valueOf('T(String).format(#pattern, #args)', null, { variables: { pattern, args } }) as string;

  test.each([
    ['%5d|%-5d|%05d', [42, 42, -42], '   42|42   |-0042'],
    ['%,d %+d %(d', [1234567, 1, -1], '1,234,567 +1 (1)'],
    ['%x %#X %o', [-1, 255, 8], 'ffffffff 0XFF 10'],
    ['%.2f %.0f %,.1f', [1.005, 2.5, 9999.99], '1.01 3 10,000.0'],
    ['%.2e %g', [12345.678, 0.5], '1.23e+04 0.500000'],
    ['%2$s %1$S %<.1s', ['ab', 'c'], 'c AB a'],
    ['%b %b %c %s %%%n', [null, 'x', 97, [1, 2]], 'false true a [1, 2] %\n'],
  ])('%s', (pattern, args, expected) => {
    expect(format(pattern, ...args)).toBe(expected);
  });

  test.each([
    ['%d', 1.5],
    ['%f', 'x'],
    ['%s %s', 'x'],
    ['%q', 1],
    ['%', 1],
  ])('%s refuses %p', (pattern, arg) => {
    expect(() => format(pattern, arg)).toThrow('format');
  });
});

describe("Java's regular expressions", () => {
  const matches = (text: string, regex: string): unknown => valueOf('text matches regex', { text, regex });

  test.each([
    ['aB', 'a(?i)b', true],
    ['AB', '(?i:a)b', false],
    ['É', '(?i)é', false],
    ['É', '(?iu)é', true],
    ['a\nb', 'a.b', false],
    ['a\nb', '(?s)a.b', true],
    ['ab', '(?x) a b # both', true],
    ['aa', 'a*+a', false],
    ['abc', '(?>a|ab)c', false],
    ['bcd', '[a-z&&[^aeiou]]+', true],
    ['bad', '[a-z&&[^aeiou]]+', false],
    ['a-.', '[\\w-.]+', true],
    ['a.b', '\\Qa.b\\E', true],
    ['axb', '\\Qa.b\\E', false],
    ['Ab1!', '\\p{Upper}\\p{IsLatin}\\p{Digit}\\p{Punct}', true],
    ['\u00a0', '\\s', false],
    ['aa', '\\A(?<first>a)\\k<first>\\z', true],
    ['a@-}', 'a\\@\\-}', true],
  ])('%j matches %s: %s', (text, regex, expected) => {
    expect(matches(text, regex)).toBe(expected);
  });

  test.each(['a{', '\\y', '(a', 'a)', '*a', '[z-a]', 'a)|(b'])('%s is not valid', (regex) => {
    expect(() => matches('a', regex)).toThrow('a regular expression is not valid');
  });

  test('replacements follow Java', () => {
    expect(valueOf("'ab'.replaceAll('(?<x>a)', '${x}$12\\$')")).toBe('aa2$b');
    expect(valueOf("#root.replaceAll('a$', 'b')", 'a\n')).toBe('b\n');
    expect(failureOf("'a'.replaceAll('a', '$1')").reason).toBe('a replacement refers to no group');
  });
});
