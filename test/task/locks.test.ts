import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onDatabases } from '../support/databases.js';
import { IOC, start } from '../support/project.js';
import { REDIS_URL, describeWithRedis, redisClient, redisPrefix, redisProxy } from '../support/redis.js';
import { events, launch, projectOf, until } from './support.js';

const LONG = 60_000;
/** Each process has its own idea of the time. A slow run lasts until the journal says `go`. */
const JOB = `
  import { appendFileSync, readFileSync } from 'node:fs';
  import { setTimeout as delay } from 'node:timers/promises';
  const real = Date.now;
  Date.now = () => real() + Number(process.env.SKEW);
  const note = (what) => appendFileSync('journal', [what, process.pid, Date.now(), real()].join(' ') + '\\n');
  export class Job {
    quick() { note('ran'); }
    async slow(signal) {
      note('began');
      while (!readFileSync('journal', 'utf8').includes('go')) await delay(10, undefined, { signal });
      note('ended');
    }
    beat() { console.log('beat'); }
  }`;

/** Two processes of one application. `beats` waits until both have been through some more tenths of a second. */
async function pair(lock, scheduled) {
  const { folder } = projectOf(
    `${lock}<bean id="job" class="./job.js"/>
     <task:scheduled-tasks lock="cluster">
       <task:scheduled ref="job" ${scheduled}/>
       <task:scheduled ref="job" method="beat" fixed-delay="100" lock=""/>
     </task:scheduled-tasks>`,
    { 'job.js': JOB, journal: '' },
  );
  const processes = ['0', '-400'].map((SKEW) => start(folder, [IOC, 'run'], { SKEW }));
  await Promise.all(processes.map(({ printed }) => printed('beat')));
  const journal = () =>
    Array.from(
      readFileSync(join(folder, 'journal'), 'utf8').matchAll(/^(\w+) (\d+) (\d+) (\d+)$/gm),
      (line) => ({
        what: line[1],
        pid: Number(line[2]),
        own: Number(line[3]),
        real: Number(line[4]),
      }),
    );
  return {
    processes,
    journal,
    go: () => appendFileSync(join(folder, 'journal'), 'go\n'),
    beats: (count) =>
      Promise.all(processes.map(({ output, printed }) => printed(output.stdout + 'beat\n'.repeat(count)))),
    async stop() {
      for (const { child } of processes) child.kill('SIGTERM');
      for (const { ended } of processes) expect((await ended).stderr).toBe('');
    },
  };
}

function describeLock(lockOf, stored) {
  test.each(['cron="* * * * * *"', 'fixed-rate="1s"'])(
    'a quick task with %s runs once for each firing, though the clocks differ',
    async (trigger) => {
      const { journal, beats, stop } = await pair(lockOf(), `method="quick" ${trigger}`);
      await beats(35);
      await until(() => journal().length >= 3);
      await stop();
      // On a loaded machine a run may slip into the next second, but two for each would double the count.
      const seconds = journal().map(({ own }) => Math.floor(own / 1000));
      expect(seconds.length).toBeLessThanOrEqual(Math.max(...seconds) - Math.min(...seconds) + 2);
    },
    LONG,
  );

  test(
    'a fixed delay lies between the runs of all processes',
    async () => {
      const { journal, stop } = await pair(lockOf(), 'method="quick" fixed-delay="1s"');
      await until(() => journal().length >= 4);
      await stop();
      const times = journal().map(({ real }) => real);
      for (const [index, time] of times.slice(1).entries()) expect(time - times[index]).toBeGreaterThan(550);
    },
    LONG,
  );

  test(
    'a run that outlasts its lease keeps the lock, until its process is killed',
    async () => {
      const { processes, journal, beats, go, stop } = await pair(
        lockOf('lease="3s"'),
        'method="slow" fixed-rate="200"',
      );
      await until(() => journal().length > 0);
      await beats(40);
      const [{ pid }, ...overlapping] = journal();
      expect(overlapping).toEqual([]);

      processes.find(({ child }) => child.pid === pid).child.kill('SIGKILL');
      await until(() => journal().length > 1);
      expect(journal()[1].what).toBe('began');
      expect(journal()[1].pid).not.toBe(pid);
      go();
      await until(() => journal().length > 4);
      await stop();
    },
    LONG,
  );

  test('honours what the first release stored, and ignores a clock that was far ahead', async () => {
    const hour = Math.floor(Date.now() / 3_600_000) * 3_600_000;
    const lock = lockOf();
    const prefix = /key-prefix="(.*?)"/.exec(lock)[1];
    const { context, errors } = await launch(`${lock}<task:scheduler id="timers"/>`, {});
    await context.getBean('cluster').open();
    for (const [name, time] of Object.entries({
      done: hour + 3_600_000,
      due: hour - 3_600_000,
      wrong: hour * 2,
    })) {
      await stored(prefix + name, 'rate 3600000', time);
      const schedule = { name, fixedRate: 3_600_000, lock: context.getBean('cluster') };
      context.getBean('timers').schedule(() => log(name), schedule);
    }
    await until(() => events.length >= 2);
    await context.close();
    expect([events.toSorted(), errors]).toEqual([['due', 'wrong'], []]);
  });

  test('does not keep ioc run alive, and works in a compiled module', async () => {
    const document = `${lockOf()}<task:annotation-driven/><bean id="job" class="./job.ts"/>`;
    const files = {
      'job.ts': `import { Scheduled } from 'beanwire/task';
        export class Job { @Scheduled({ initialDelay: 0, lock: 'cluster' }) run() { (globalThis.log ?? console.log)('ran'); } }`,
    };
    const { ended } = start(projectOf(document, files).folder, [IOC, 'run']);
    expect(await ended).toEqual({ status: 0, stdout: 'ran\n', stderr: '' });
    await launch(document, files, { compiled: true });
    await until(() => events.includes('ran'));
  });
}

describeWithRedis('on Redis', () => {
  const lockOf = (attributes = '', url = REDIS_URL) =>
    `<task:lock id="cluster" redis="${url}" key-prefix="${redisPrefix()}" ${attributes}/>`;
  describeLock(lockOf, (task, trigger, time) => redisClient().hset(`${task}:v1`, trigger, time));

  test(
    'an outage tells a run to stop and skips firings, and the schedule goes on afterwards',
    async () => {
      const proxy = await redisProxy();
      const { context, errors } = await launch(
        `${lockOf('lease="2s"', proxy.url)}<task:scheduler id="timers"/>`,
        {},
      );
      const task = (signal) => (log('began'), until(() => signal.aborted));
      context
        .getBean('timers')
        .schedule(task, { name: 'job', fixedRate: 100, lock: context.getBean('cluster') });
      await until(() => events.length === 1);
      proxy.cut();
      await until(() => errors.some((error) => error.includes("'job' was skipped")));
      expect(errors[0]).toContain("'job' lost its lock, and was told to stop");
      expect(events).toHaveLength(1);
      proxy.mend();
      await until(() => events.length === 2);
    },
    LONG,
  );
});

onDatabases(['postgres'], (database) => {
  const lockOf = (attributes = '') => `
    <jdbc:data-source url="${database.url}" pool-size="1"/>
    <task:lock id="cluster" data-source="dataSource" key-prefix="${randomBytes(6).toString('hex')}:" ${attributes}/>`;
  describeLock(lockOf, (task, trigger, time) =>
    database
      .connect()
      .jdbc.update('INSERT INTO beanwire_task_lock_v1 (task, firings) VALUES (?, ?)', [
        task,
        JSON.stringify({ [trigger]: time }),
      ]),
  );
});
