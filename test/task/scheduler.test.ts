import { jest } from '@jest/globals';
import { CronExpression, TimerTaskScheduler } from 'beanwire/task';

const START = Date.parse('2031-01-01T00:00:00Z');
const HOUR = 3_600_000;
const pass = (time) => jest.advanceTimersByTimeAsync(time);
const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));
let scheduler;
let runs;
/** A task that notes the second at which it starts, and takes each of some times in turn. */
const taking =
  (...times) =>
  async () => {
    runs.push(Math.round((Date.now() - START) / 1000));
    if (times.length > 0) await sleep(times.shift());
  };

beforeAll(() => CronExpression.parse('@daily'));
beforeEach(() => {
  jest.useFakeTimers({ now: START });
  runs = [];
  scheduler = new TimerTaskScheduler();
  scheduler.start();
});
afterEach(async () => {
  const stopping = scheduler.stop();
  await pass(HOUR);
  await stopping;
  jest.useRealTimers();
});

/** A cron is planned once croner has been imported, which takes real time. */
async function scheduleCron(task, cron) {
  scheduler.schedule(task, { cron, zone: 'UTC' });
  while (jest.getTimerCount() === 0) await pass(0);
}

test.each([
  [{ fixedRate: 10_000 }, [3000, 3000], [0, 10, 20, 30, 40, 50]],
  [{ fixedRate: 10_000 }, [35_000], [0, 35, 40, 50]],
  [{ fixedDelay: 10_000, initialDelay: 5000 }, [3000, 20_000], [5, 18, 48]],
  [{ initialDelay: 7000 }, [], [7]],
  [new Date(START + 9000), [], [9]],
  [{ cron: '-' }, [], []],
])('%j with runs of %j starts at %j', async (when, times, expected) => {
  scheduler.schedule(taking(...times), when);
  await pass(55_000);
  expect(runs).toEqual(expected);
});

test('a cron leaves out the firings that pass during a run', async () => {
  await scheduleCron(taking(25_000), '*/10 * * * * *');
  await pass(55_000);
  expect(runs).toEqual([10, 40, 50]);
});

test('a delay may be longer than a timer', async () => {
  scheduler.schedule(taking(), { initialDelay: 2 ** 31 + 60_000 });
  jest.advanceTimersByTime(0);
  for (let naps = 0; naps < 3; naps++) await jest.advanceTimersToNextTimerAsync();
  expect(runs).toEqual([]);
  jest.advanceTimersByTime(2 ** 31);
  await pass(0);
  expect(runs).toEqual([]);
  await pass(60_000);
  expect(runs).toEqual([2_147_544]);
});

test('a clock that jumps ahead gives one run for all that it passed, and leaves rates alone', async () => {
  const beats = jest.fn();
  await scheduleCron(taking(), '@hourly');
  scheduler.schedule(beats, { fixedRate: HOUR, initialDelay: HOUR });
  jest.setSystemTime(START + 5.5 * HOUR);
  await pass(HOUR / 2);
  expect(runs).toEqual([19_810, 21_600]);
  expect(beats).not.toHaveBeenCalled();
});

test.each([
  ['a little repeats no firing', 60_000, [3600]],
  ['by days starts afresh', 48 * HOUR, [3600, 3600 - 47 * 3600]],
])('a clock that goes back %s', async (_, jump, expected) => {
  await scheduleCron(taking(), '@hourly');
  await pass(HOUR + 1000);
  jest.setSystemTime(Date.now() - jump);
  await pass(HOUR);
  expect(runs).toEqual(expected);
});

test('tasks of one name take turns, and so do those of a full pool', async () => {
  for (const name of ['a', 'a', 'b']) scheduler.schedule(taking(5000), { name, initialDelay: 0 });
  await pass(20_000);
  expect(runs.splice(0)).toEqual([0, 0, 5]);

  scheduler = new TimerTaskScheduler({ poolSize: 1 });
  scheduler.start();
  for (const name of ['a', 'b']) scheduler.schedule(taking(5000), { name, initialDelay: 0 });
  while (runs.length < 2) await pass(100);
  expect(runs[1] - runs[0]).toBeGreaterThanOrEqual(5);
});

test('cancel aborts the signal, and finished waits for the run', async () => {
  const task = scheduler.schedule((signal) => sleep(5000).then(() => runs.push(signal.aborted)), {
    fixedRate: 1000,
  });
  void task.finished.then(() => runs.push('finished'));
  await pass(1000);
  task.cancel();
  await pass(20_000);
  expect(runs).toEqual([true, 'finished']);
});

test('a restart resumes what repeats, but not a single run that has begun', async () => {
  scheduler.schedule(taking(2000), { initialDelay: 0 });
  scheduler.schedule(taking(), { fixedRate: 60_000, initialDelay: 3000 });
  await pass(1000);
  await Promise.all([scheduler.stop(), pass(9000)]);
  scheduler.start();
  await pass(9000);
  expect(runs).toEqual([0, 13]);
});

test.each([
  [{}, 'There is no trigger'],
  [{ fixedrate: 5 }, "Did you mean 'fixedRate'?"],
  [{ fixedRate: '5m' }, 'The fixed rate cannot be 5m'],
  [{ cron: '* * * * *' }, "Put the seconds first: '0 * * * * *'."],
  [{ fixedRate: 5, lock: {} }, 'has no name'],
  [new Date(NaN), 'The date is invalid'],
])('refuses %j at once', (when, message) => {
  expect(() => scheduler.schedule(taking(), when)).toThrow(message);
});

test('schedule says what it needs', () => {
  expect(() => scheduler.schedule(() => {}, 1000)).toThrow('needs a function, and then a schedule');
  expect(() => scheduler.schedule(Promise.resolve(), new Date())).toThrow('needs a function');
});
