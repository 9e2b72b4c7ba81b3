import { ioc } from '../support/project.js';
import { projectOf } from './support.js';

async function check(document, source) {
  const { folder } = projectOf(document, {
    'job.ts': `import { Async, Scheduled } from 'beanwire/task';\n${source}`,
  });
  const { stdout } = await ioc(folder, ['check']);
  return Array.from(
    stdout.matchAll(/^(\S+:\d+:\d+ .*)\n(?: +(?:\d+ )?\|.*\n)*(.*)/gm),
    ([, problem, remedy]) => `${problem} /${remedy.slice(1)}`,
  );
}

test('finds the mistakes of a document', async () => {
  const problems = await check(
    `<bean id="job" class="./job.ts"/><jdbc:embedded-database/>
<task:executor id="a" pool-size="5-25"/>
<task:executor id="b" pool-size="many" rejection-policy="PANIC"/>
<task:executor id="c" queue-capacity="-1"/>
<task:scheduler id="d" pool-size="0"/>
<task:lock id="e"/>
<task:lock id="f" data-source="dataSource"/>
<task:lock id="g" redis="redis://:hunter2@localhost" lease="30"/>
<task:async ref="job" method="count"/>
<task:scheduled-tasks>
<task:scheduled ref="jbo" method="run" cron="@daily"/>
<task:scheduled ref="job" method="rnu" cron="@daily"/>
<task:scheduled ref="job" method="run" cron="0 0 22-2 * * *" zone="Europe/Pari"/>
<task:scheduled ref="job" method="run" cron="\${when:0 0 0 30 2 *}"/>
<task:scheduled ref="job" method="run" cron="@daily" fixed-rate="5m"/>
<task:scheduled ref="job" method="run" cron="@daily" initial-delay="5m"/>
<task:scheduled ref="job" method="run"/>
<task:scheduled ref="job" method="run" fixed-rate="0" lock="job"/>
<task:scheduled ref="job" method="run" fixed-delay="soon"/>
<task:scheduled ref="job" method="run" trigger="job"/>
<task:scheduled ref="job" method="greet" fixed-rate="1s"/>
</task:scheduled-tasks>`,
    'export class Job { run() {} greet(name: string) {} count(): number { return 1; } }',
  );
  expect(problems).toMatchInlineSnapshot(`
   [
     "beans.xml:3:23 error invalid-task: in the executor 'a', the pool size '5-25' grows only when the queue is full, and the queue has no limit / Give a queue-capacity, or a single number.",
     "beans.xml:4:23 error invalid-task: in the executor 'b', the pool size cannot be 'many' / Give a whole number from 1 up, or a range such as 5-25.",
     "beans.xml:4:40 error invalid-value: bean 'b' gives 'rejectionPolicy' in argument 0 the value 'PANIC', which is not one of 'ABORT', 'CALLER_RUNS', 'DISCARD' or 'DISCARD_OLDEST' / Write one of 'ABORT', 'CALLER_RUNS', 'DISCARD' or 'DISCARD_OLDEST'.",
     "beans.xml:5:23 error invalid-task: in the executor 'c', the queue capacity cannot be -1 / Give a whole number from 0 up.",
     "beans.xml:6:24 error invalid-task: in the scheduler 'd', the pool size cannot be '0' / Give a whole number from 1 up, or a range such as 5-25.",
     "beans.xml:7:1 error invalid-task: in the lock 'e', there must be one place to keep it / Give either redis or data-source.",
     "beans.xml:8:19 error invalid-task: in the lock 'f', the data source is not PostgreSQL / Use one that is, or Redis.",
     "beans.xml:9:54 error invalid-task: in the lock 'g', the lease cannot be 30 ms / Give from 1s to 1d.",
     "beans.xml:10:23 error invalid-task: the asynchronous method Job.count() returns a value, which its callers would get as a promise / Make it an async method, or let it return nothing.",
     "beans.xml:12:17 error unknown-bean: 'task:scheduled' refers to 'jbo', which is not defined / Did you mean 'job' (beans.xml:2)?",
     "beans.xml:13:27 error unknown-method: 'task:scheduled' names 'rnu', which is no method of Job / Did you mean 'run'?",
     "beans.xml:14:40 error invalid-task: in the schedule of 'job.run', the cron expression '0 0 22-2 * * *' has the range '22-2', which runs backwards / Write two ranges, such as 22-23,0-2.",
     "beans.xml:14:62 error invalid-task: in the schedule of 'job.run', the time zone 'Europe/Pari' is not known / Did you mean 'Europe/Paris'?",
     "beans.xml:15:40 warning invalid-task: in the schedule of 'job.run', the cron expression '0 0 0 30 2 *' never fires, since there is no such day / Correct its days or months, or write - to switch it off.",
     "beans.xml:16:54 error invalid-task: in the schedule of 'job.run', there is more than one trigger / Give each a schedule of its own.",
     "beans.xml:17:54 error invalid-task: in the schedule of 'job.run', a cron expression cannot have an initial delay / Remove it.",
     "beans.xml:18:1 error invalid-task: in the schedule of 'job.run', there is no trigger / Give a cron expression, a fixed rate or a fixed delay.",
     "beans.xml:19:40 error invalid-task: in the schedule of 'job.run', the fixed rate cannot be 0 / Give 1 or more milliseconds.",
     "beans.xml:19:55 error invalid-task: the lock of 'job.run' is 'job', which is no lock / Give the id of a <task:lock>.",
     "beans.xml:20:40 error invalid-value: bean 'scheduledTasks' gives 'fixedDelay' in an element of argument 'methods' the value 'soon', which is not a duration / Write milliseconds, or units as in 500ms, 10s, 1h30m, 1d or PT10S.",
     "beans.xml:21:40 error invalid-task: 'task:scheduled' cannot take its times from a trigger bean / Give the bean a TaskScheduler, and let each run schedule the next for a Date.",
     "beans.xml:22:27 error invalid-task: the scheduled method 'job.greet' needs arguments / Give it no parameters, or just one of the type AbortSignal.",
   ]
  `);
});

test('finds the mistakes of decorators', async () => {
  const problems = await check(
    `<task:annotation-driven/><bean id="job" class="./job.ts#Job"><property name="inner"><bean class="./job.ts#Inner"/></property></bean>
     <bean id="each" class="./job.ts#Each" scope="prototype"/>`,
    `export class Job {
  @Scheduled({ cron: '0 0 0 * * MONDAY' }) a() {}
  @Scheduled({ fixedrate: 5 }) b() {}
  @Scheduled({ fixedRate: -5, scheduler: 'none' }) c() {}
  @Scheduled({ cron: process.env.CRON }) d() {}
  @Scheduled({ fixedRate: 5 }) static e() {}
  @Scheduled({ fixedRate: 5 }) #f() {}
  @Scheduled({ fixedRate: 5 }) *g() {}
  @Async('nowhere') h() {}
  @Async i(): string { return ''; }
  @Async inner?: Inner;
}
export class Inner { @Scheduled({ fixedRate: 5 }) run() {} }
export class Each { @Scheduled({ fixedRate: 5 }) run() {} }`,
  );
  expect(problems).toMatchInlineSnapshot(`
   [
     "job.ts:3:22 error invalid-task: in the schedule of 'job.a', the cron expression '0 0 0 * * MONDAY' has 'MONDAY' as its day of the week / Use 0 to 7 or MON to SUN, or FRIL for the last Friday, or FRI#1 to FRI#5.",
     "job.ts:4:27 error invalid-decorator: @Scheduled has no option 'fixedrate' / Did you mean 'fixedRate'?",
     "job.ts:5:27 error invalid-task: in the schedule of 'job.c', the fixed rate cannot be -5 / Give 1 or more milliseconds.",
     "job.ts:5:42 error unknown-bean: the scheduler of 'job.c' refers to 'none', which is not defined / Define it, or activate its profile.",
     "job.ts:6:22 error invalid-decorator: @Scheduled has an argument that is known only at run time / Write a string, or name a constant that holds it. For a setting, write a placeholder such as \${name}.",
     "job.ts:7:3 error invalid-decorator: @Scheduled cannot stand on the static 'e' / Make it a method of the instance.",
     "job.ts:8:3 error invalid-decorator: @Scheduled cannot stand on '#f', which nothing outside the class can reach / Declare it as private f.",
     "job.ts:9:3 error invalid-task: the scheduled method 'job.g' is a generator / Schedule a method that reads it.",
     "job.ts:10:10 error unknown-bean: the executor of 'Job.h' refers to 'nowhere', which is not defined / Define it, or activate its profile.",
     "job.ts:11:3 error invalid-task: the asynchronous method Job.i() returns a value, which its callers would get as a promise / Make it an async method, or let it return nothing.",
     "job.ts:12:3 error invalid-decorator: @Async cannot stand on 'inner', which is no method / Put it on a method.",
     "job.ts:14:22 error invalid-decorator: @Scheduled cannot stand on a method of an inner bean / Define the bean beside the others.",
     "job.ts:15:21 error invalid-decorator: @Scheduled stands on 'each', which has the scope 'prototype' / Schedule a method of a singleton.",
   ]
  `);
});

test('check finds an exception handler that is missing, and half an executor', async () => {
  const { folder } = projectOf(
    '<task:annotation-driven exception-handler="lost" executor="half"/><bean id="half" class="./half.ts"/>',
    { 'half.ts': 'export class Half { submit() {} }' },
  );
  const { stdout } = await ioc(folder, ['check']);
  expect(stdout).toContain("'exception-handler' refers to 'lost', which is not defined");
  expect(stdout).toContain("'half', which is no executor");
});
