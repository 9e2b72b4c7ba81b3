import { readFileSync } from 'node:fs';
import { formatMessage } from '../../../src/context/messages/message-format.js';

interface Row {
  readonly pattern: string;
  readonly args: readonly unknown[];
  readonly locale: string;
  readonly result?: string;
  readonly error?: true;
}

const table = new URL('../../../fixtures/tables/messages.json', import.meta.url);
const { rows } = JSON.parse(readFileSync(table, 'utf8')) as { rows: readonly Row[] };

describe('what Java does', () => {
  test.each(rows.filter((row) => !row.error))('$pattern with $args in $locale', (row) => {
    expect(formatMessage(row.pattern, row.args, row.locale)).toBe(row.result);
  });

  test.each(rows.filter((row) => row.error))('$pattern with $args fails', (row) => {
    expect(() => formatMessage(row.pattern, row.args, row.locale)).toThrow('invalid-message');
  });
});

test.each([
  ['{0,number,0.00}', 0.165, 'en', '0.17'],
  ['{0}', 2n ** 64n, 'en', '18,446,744,073,709,551,616'],
  ['{0}', 1234, 'es', '1.234'],
  ['{0,number,currency}', -1234.5, 'en-US', '-$1,234.50'],
  ['{0,number,currency}', 1234.5, 'de_DE', '1.234,50\u00a0€'],
  ['{0,number,currency}', 1, 'en', '¤1.00'],
  ['{0,number,currency}', 1, 'en-u-cu-gbp', '£1.00'],
  ['{0,number,¤¤ 0.00}', 1, 'en-CA', 'CAD 1.00'],
  ['{0,number,#,##0.00;(#)}', -1234.5, 'en', '(1,234.50)'],
  ['{0,number,#.00}', 0.5, 'en', '.50'],
  ['{0,number,#,####}', 12345678, 'en', '1234,5678'],
  ['{0,number,0.00E0}', 0.00123, 'en', '1.23E-3'],
  ["{0,number,'#'0 kg}", 7, 'en', '#7 kg'],
  ['{0, NUMBER, Integer}', 7.5, 'en', '8'],
  ["{0,choice,-∞#below|0#it''s zero|0<'|'}", 0, 'en', "it's zero"],
  ["{0,choice,-∞#below|0#it''s zero|0<'|'}", 0.1, 'en', '|'],
  ['a } {0}', Object.create(null), 'en', 'a } [object Object]'],
])('%s with %p in %s', (pattern, value, locale, expected) => {
  expect(formatMessage(pattern, [value], locale)).toBe(expected);
});

describe('dates', () => {
  const date = new Date(2024, 2, 5, 14, 7, 9, 45);

  test.each([
    ['{0}', 'de', '05.03.24, 14:07'],
    ['{0,date}', 'en-US', 'Mar 5, 2024'],
    ['{0,date,full}', 'de', 'Dienstag, 5. März 2024'],
    ['{0,time}', 'de', '14:07:09'],
    ['{0,time,short}', 'de', '14:07'],
    ["{0,date,yyyy-MM-dd'T'HH:mm:ss.SSS}", 'en', '2024-03-05T14:07:09.045'],
    ["{0,date,EEE, d MMM yy h 'o''clock' a}", 'en', "Tue, 5 Mar 24 2 o'clock PM"],
    ['{0,date,MMMM LLLL D}', 'ru', 'марта март 65'],
  ])('%s in %s', (pattern, locale, expected) => {
    expect(formatMessage(pattern, [date], new Intl.Locale(locale))).toBe(expected);
  });

  test('a number counts as milliseconds', () => {
    expect(formatMessage('{0,date,yyyy}', [date.getTime()], 'en')).toBe('2024');
  });
});

test.each([
  ['{0,money}', 1],
  ['{0,number,0.0.0}', 1],
  ['{0,date,q}', 1],
  ['{0,date}', 'today'],
  ['{0,date}', new Date(NaN)],
  ['{0,choice,one#a}', 1],
  [`${'{0,choice,0#'.repeat(500)}${'}'.repeat(500)}`, 1],
])('a bad pattern or argument is refused (%#)', (pattern, value) => {
  expect(() => formatMessage(pattern, [value], 'en')).toThrow('invalid-message');
});
