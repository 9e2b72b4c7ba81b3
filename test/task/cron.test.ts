import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CronExpression } from 'beanwire/task';
import fc from 'fast-check';
import { ROOT } from '../support/project.js';

const table = JSON.parse(readFileSync(join(ROOT, 'fixtures/tables/cron.json'), 'utf8'));
const rows = Array.isArray(table) ? table : Object.values(table).find(Array.isArray);

async function firings(expression, start, zone = 'UTC', count = 3) {
  const cron = await CronExpression.parse(expression, zone);
  const found = [];
  for (let at = cron.next(new Date(start)); at && found.length < count; at = cron.next(at))
    found.push(at.toISOString().replace('.000', ''));
  return found;
}

test.each(rows)('$group: $expression in $zone', async ({ expression, zone, start, next, error }) => {
  const outcome = await firings(expression, start, zone).catch(({ name }) => name);
  expect(outcome).toEqual(error ? 'InvalidTaskError' : next);
});

test.each([
  ['@yearly', '2032-01-01 2033-01-01 2034-01-01'],
  ['@MONTHLY', '2031-02-01 2031-03-01 2031-04-01'],
  ['@weekly', '2031-01-05 2031-01-12 2031-01-19'],
  [' @daily ', '2031-01-02 2031-01-03 2031-01-04'],
  ['0 0 0 L * *', '2031-01-31 2031-02-28 2031-03-31'],
  ['0 0 0 L-3 * *', '2031-01-28 2031-02-25 2031-03-28'],
  ['0 0 0 L-30 * *', '2031-03-01 2031-05-01 2031-07-01'],
  ['0 0 0 15,L * *', '2031-01-15 2031-01-31 2031-02-15'],
  ['0 0 0 LW 5,8,9 *', '2031-05-30 2031-08-29 2031-09-30'],
  ['0 0 0 1W 2,4,6 *', '2031-02-03 2031-04-01 2031-06-02'],
  ['0 0 0 15W * ?', '2031-01-15 2031-02-14 2031-03-14'],
  ['0 0 0 31W 4,8,10 *', '2031-08-29 2031-10-31 2032-08-31'],
  ['0 0 0 ? * 5L', '2031-01-31 2031-02-28 2031-03-28'],
  ['0 0 0 ? * THUL', '2031-01-30 2031-02-27 2031-03-27'],
  ['0 0 0 ? * MON#1,7#2', '2031-01-06 2031-01-12 2031-02-03'],
  ['0 0 0 ? * FRI#5', '2031-01-31 2031-05-30 2031-08-29'],
  ['0 0 0 L * FRI', '2031-01-31 2031-02-28 2031-10-31'],
  ['0 0 0 */15 * *', '2031-01-16 2031-01-31 2031-02-01'],
  ['0 0 0 1 */5 *', '2031-06-01 2031-11-01 2032-01-01'],
  ['0 0 0 * * */2', '2031-01-03 2031-01-05 2031-01-06'],
  ['0 0 0 * * 0/3', '2031-01-04 2031-01-05 2031-01-08'],
  ['0 0 0 * * SAT-SUN', '2031-01-04 2031-01-05 2031-01-11'],
  ['0 0 0 * * MON-FRI/2', '2031-01-03 2031-01-06 2031-01-08'],
  ['0 0 0 1 JUL-DEC/3 *', '2031-07-01 2031-10-01 2032-07-01'],
  ['0 0 0 29 2 SUN', '2032-02-29 2060-02-29 2088-02-29'],
  ['0 0 0 30 2 *', ''],
  ['0 0 0 1-7 * MON#2', ''],
])('%s fires on %s', async (expression, days) => {
  const found = await firings(expression, '2031-01-01T00:00:00Z');
  expect(found.join(' ').replaceAll('T00:00:00Z', '')).toBe(days);
});

test.each([
  ['is skipped', '0 30 2 * * *', 'Europe/Paris', '2031-03-29T00:00Z', '03-29T01:30 03-31T00:30 04-01T00:30'],
  ['comes twice', '0 30 2 * * *', 'Europe/Paris', '2031-10-25T12:00Z', '10-26T00:30 10-26T01:30 10-27T01:30'],
  ['goes on', '0 0 * * * *', 'Europe/Paris', '2031-10-25T23:30Z', '10-26T00:00 10-26T01:00 10-26T02:00'],
  [
    'is midnight',
    '0 0 0 * * *',
    'America/Havana',
    '2031-03-08T00:00Z',
    '03-08T05:00 03-10T04:00 03-11T04:00',
  ],
  ['never comes', '0 30 2 ? 3 SUN#2', 'America/New_York', '2031-01-01T00:00Z', ''],
  ['has an offset', '0 0 9 * * *', 'GMT+5:30', '2031-01-01T00:00Z', '01-01T03:30 01-02T03:30 01-03T03:30'],
])('a local time that %s', async (_, expression, zone, start, expected) => {
  expect((await firings(expression, start, zone)).map((time) => time.slice(5, 16)).join(' ')).toBe(expected);
});

test.each([
  '',
  '@reboot',
  '? * * * * *',
  '0 0 0 * ? *',
  '0 0 0 0 * *',
  '0 0 0 1,,2 * *',
  '0 0 0 W * *',
  '0 0 0 32W * *',
  '0 0 0 L-0 * *',
  '0 0 0 1L * *',
  '0 0 0 * * L',
  '0 0 0 * * 5#0',
  '0 0 0 * * 8L',
  '0 0 0 * * FRI-MON',
  '0 0 0 * * +MON',
  '0 0 24 * * *',
])('refuses %j', async (expression) => {
  await expect(CronExpression.parse(expression)).rejects.toThrow(`The cron expression '${expression}'`);
});

test('agrees with a look at every half hour, around changes of the clocks', async () => {
  const some = (min, max) => fc.uniqueArray(fc.integer({ min, max }), { minLength: 1, maxLength: 4 });
  const changes = fc.constantFrom(
    ['Europe/Paris', '2031-03-29'],
    ['Europe/Paris', '2031-10-25'],
    ['America/Santiago', '2031-04-05'],
    ['Australia/Lord_Howe', '2031-04-04'],
    ['Australia/Lord_Howe', '2031-10-03'],
    ['Pacific/Apia', '2011-12-29'],
  );
  const property = fc.asyncProperty(
    changes,
    some(0, 3),
    some(0, 1),
    async ([timeZone, day], hours, halves) => {
      const minutes = halves.map((half) => half * 30);
      const clock = new Intl.DateTimeFormat('en-GB', { timeZone, timeStyle: 'short' });
      const expected = Array.from(
        { length: 200 },
        (_, index) => new Date(Date.parse(day) + (index + 1) * 1_800_000),
      )
        .filter((at) => {
          const [hour, minute] = clock.format(at).split(':').map(Number);
          return hours.includes(hour) && minutes.includes(minute);
        })
        .map((at) => at.toISOString().replace('.000', ''));
      expect(await firings(`0 ${minutes} ${hours} * * *`, day, timeZone, expected.length)).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('agrees with a look at every day, at the ends of months', async () => {
  const some = (min, max) => fc.uniqueArray(fc.integer({ min, max }), { minLength: 1, maxLength: 3 });
  const days = Array.from({ length: 1500 }, (_, index) => new Date(Date.UTC(2031, 0, index + 2)));
  const property = fc.asyncProperty(some(0, 5), some(1, 12), some(0, 6), async (ends, months, weekdays) => {
    const dates = ends.map((end) => [1, 2, 28, 29, 30, 31][end]);
    const expected = days
      .filter((day) => dates.includes(day.getUTCDate()) && months.includes(day.getUTCMonth() + 1))
      .filter((day) => weekdays.includes(day.getUTCDay()))
      .map((day) => day.toISOString().replace('.000', ''));
    expect(
      await firings(`0 0 0 ${dates} ${months} ${weekdays}`, '2031-01-01', 'UTC', expected.length),
    ).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
