import { join } from 'node:path';
import { IOC, ioc, start } from '../support/project.js';
import { events, launch, projectOf, until } from './support.js';

const JOBS = {
  'jobs.ts': `
    import { Async, Scheduled, type TaskExecutor, type TaskScheduler } from 'beanwire/task';
    export class Plain {
      constructor(readonly executor: TaskExecutor, readonly scheduler: TaskScheduler) {}
      tick(days = 30) { log('tick', days); }
      async wait(signal: AbortSignal) {
        log('waiting');
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
        await new Promise((resolve) => setTimeout(resolve, 20));
        log('waited');
        signal.throwIfAborted();
      }
      never() { log('never'); }
      send(what: string): void { log('sent', what); }
      [Symbol.dispose]() { log('destroyed'); }
    }
    export class Decorated {
      busy = false;
      @Scheduled({ fixedRate: 5 })
      @Scheduled({ fixedDelay: '\${pause}' })
      @Async
      async both() {
        log(this.busy ? 'overlap' : 'both');
        this.busy = true;
        await new Promise((resolve) => setTimeout(resolve, 10));
        this.busy = false;
      }
      @Scheduled({ cron: '* * * * * *', zone: 'Asia/Tokyo' })
      private fail() { throw new Error('disk full'); }
    }`,
};
const XML = `
  <task:annotation-driven/>
  <task:scheduler id="timers" pool-size="5"/>
  <task:executor id="pool" pool-size="\${size:2-4}" queue-capacity="10" rejection-policy="\${policy:ABORT}" keep-alive="60"/>
  <bean id="plain" class="./jobs.ts#Plain" autowire="constructor"/>
  <bean id="decorated" class="./jobs.ts#Decorated" lazy-init="true"/>
  <task:async ref="plain" method="send" executor="pool"/>
  <task:scheduled-tasks scheduler="timers">
    <task:scheduled ref="plain" method="tick" fixed-rate="\${pause}" initial-delay="1ms"/>
    <task:scheduled ref="plain" method="wait" fixed-delay="5m"/>
    <task:scheduled ref="plain" method="never" cron="\${cron:-}"/>
  </task:scheduled-tasks>`;
const YAML = `
task:
  annotation-driven: {}
  scheduler: { id: timers, pool-size: 5 }
  executor: { id: pool, pool-size: 2-4, queue-capacity: 10 }
  async: { ref: plain, method: send }
  scheduled-tasks:
    scheduled:
      - { ref: plain, method: tick, fixed-rate: '\${pause}', initial-delay: 1 }
      - { ref: plain, method: wait, fixed-delay: 5m }
      - { ref: plain, method: never, cron: '-' }
beans:
  plain: { class: ./jobs.ts#Plain, autowire: constructor }
  decorated: { class: ./jobs.ts#Decorated }`;

test.each([
  ['XML', XML, false],
  ['YAML', YAML, false],
  ['a compiled module', XML, true],
])('runs the schedules of %s', async (_, document, compiled) => {
  const { context, errors } = await launch(document, JOBS, { compiled, properties: { pause: '7ms' } });
  const plain = context.getBean('plain');
  expect(plain.send('post')).toBeUndefined();
  expect(events).not.toContain('sent post');
  expect(await plain.executor.submit(() => 7)).toBe(7);
  await plain.scheduler.schedule(() => log('once'), new Date()).finished;
  await until(() => errors.length >= 2);
  await context.close();

  expect(new Set(errors)).toEqual(
    new Set([expect.stringContaining("the scheduled task 'decorated.fail' failed: disk full")]),
  );
  expect(new Set(events)).toEqual(
    new Set(['tick 30', 'both', 'sent post', 'once', 'waiting', 'waited', 'destroyed']),
  );
  expect(events.at(-1)).toBe('destroyed');
});

test('a compiled module checks at its start what it could not before', async () => {
  const properties = { pause: '1s', cron: '0 0 25 * * *' };
  await expect(launch(XML, JOBS, { compiled: true, properties })).rejects.toThrow("has '25' as its hour");
});

test('schedules wait in a test context until they are started', async () => {
  const { testContext } = await import('beanwire/testing');
  const { folder, name } = projectOf(YAML, JOBS);
  const context = await testContext([join(folder, name)], { properties: { pause: '5' }, onError() {} });
  try {
    expect(context.getBean('scheduledTasks').isRunning()).toBe(false);
    await context.getBean('scheduledTasks').start();
    await until(() => events.includes('tick 30'));
  } finally {
    await context.close();
  }
  expect(events).toContain('waited');
});

test('ioc run lives for its schedules, and ends cleanly even under a task that is always late', async () => {
  const { folder } = projectOf(
    `<bean id="job" class="./job.js"/>
     <task:scheduled-tasks><task:scheduled ref="job" method="spin" fixed-rate="1"/></task:scheduled-tasks>`,
    {
      'job.js': `export class Job { spin() { const end = Date.now() + 5; while (Date.now() < end); console.log('spun'); } }`,
    },
  );
  const { child, printed, ended } = start(folder, [IOC, 'run']);
  await printed('spun\nspun\n');
  child.kill('SIGTERM');
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('ioc run ends by itself when nothing is left to fire', async () => {
  const { folder } = projectOf(
    `<bean id="job" class="./job.js"/><task:executor id="pool"/><task:scheduler id="timers"/>
     <task:scheduled-tasks>
       <task:scheduled ref="job" method="run" initial-delay="20"/><task:scheduled ref="job" method="run" cron="-"/>
     </task:scheduled-tasks>`,
    { 'job.js': `export class Job { run(signal) { console.log('ran', signal.aborted); } }` },
  );
  expect(await ioc(folder, ['run'])).toEqual({ status: 0, stdout: 'ran false\n', stderr: '' });
});
