import { once } from 'node:events';
import { jest } from '@jest/globals';
import { TimerTaskScheduler } from 'beanwire/task';
import { events, launch, until } from './support.js';

const untilAborted = (name) => async (signal) => {
  events.push(`${name} began`);
  if (!signal.aborted) await once(signal, 'abort');
  events.push(`${name} ended`);
};

test('an executor does not wait for the tasks of one that has yet to be told to stop', async () => {
  const { context } = await launch('<task:executor id="a"/><task:executor id="b"/>', {});
  for (const name of ['a', 'b']) context.getBean(name).execute(untilAborted(name));
  await until(() => events.length === 2);
  await context.close();
  expect(events.slice(2).toSorted()).toEqual(['a ended', 'b ended']);
});

test.each([
  ['room', { poolSize: 1 }, undefined],
  ['its turn', {}, 'shared'],
])('a run that waits for %s is called off at once', async (_, settings, name) => {
  jest.useFakeTimers();
  const scheduler = new TimerTaskScheduler(settings);
  scheduler.start();
  scheduler.schedule(untilAborted('first'), { name, initialDelay: 0 });
  const second = scheduler.schedule(untilAborted('second'), { name, initialDelay: 10 });
  await jest.advanceTimersByTimeAsync(20).finally(() => jest.useRealTimers());
  await until(() => events.length > 0);
  second.cancel();
  await second.finished;
  await scheduler.stop();
  expect(events).toEqual(['first began', 'first ended']);
});
