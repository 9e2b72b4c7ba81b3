import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { IOC, project, start, write, xml } from '../support/project.js';

/** `after(files, text)` writes files, and waits for that text to be printed anew. */
function watch(folder, args) {
  const running = start(folder, [IOC, ...args, '--watch']);
  const streams = [running.child.stdout, running.child.stderr];
  function after(change, text) {
    return new Promise((resolve, reject) => {
      let output = '';
      for (const stream of streams) stream.on('data', (more) => (output += more).includes(text) && resolve());
      running.ended.then(() => reject(new Error(`It ended without printing ${text}:\n${output}`)));
      if (typeof change === 'function') change();
      else write(folder, change);
    });
  }
  const changes = () =>
    Array.from(running.output.stderr.matchAll(/\[watch\] (.*) changed/g), ([, file]) => file);
  return { ...running, after, changes };
}

const SERVER = `
  import { appendFileSync } from 'node:fs';
  import { greeting } from './lib/greeting.js';
  export class Server {
    name = '';
    start() {
      this.timer = setInterval(() => appendFileSync('data.json', '1'), 20);
      console.log(greeting, this.name);
    }
    async stop() {
      console.log('stopping');
      await new Promise((resolve) => setTimeout(resolve, 200));
      clearInterval(this.timer);
      console.log('stopped');
    }
  }`;

const server = () =>
  project({
    'beans.xml': xml(
      '<bean class="./server.js" init-method="start" destroy-method="stop" p:name="${WHO:Ada}"/>',
    ),
    'server.js': SERVER,
    'lib/greeting.js': "export { greeting } from './words.js';",
    'lib/words.js': "export const greeting = 'Hello';",
  });

test.concurrent('check follows documents, property files and sources, present or not', async () => {
  const folder = project({
    'beans.yaml': [
      'imports: parts/*.xml',
      'context: { property-placeholder: { location: conf/app.properties } }',
      'beans: { pool: { class: ./src/pool.ts#Pool, properties: { size: "${size}" } } }',
    ].join('\n'),
  });
  const { after, changes, child, printed } = watch(folder, ['check']);
  await printed('Waiting for changes');
  await after({ 'conf/app.properties': 'size=many', 'app.log': '', 'data.yaml': 'rows: 1' }, ': 1 error.');
  await after({ 'src/pool.ts': 'export class Pool { size = 1; }', 'data.yaml': 'rows: 2' }, 'invalid-value');
  write(folder, { 'src/pool.ts~': 'export class Pool { size = ""; }' });
  await after(() => renameSync(join(folder, 'src/pool.ts~'), join(folder, 'src/pool.ts')), 'no problems');
  await after({ 'parts/more.xml': xml('') }, 'in 2 documents:');
  await after({ 'other.xml': xml(''), 'third.xml': xml('') }, 'of 3 applications');
  await printed('other.xml and 1 more');
  expect(changes()).toEqual([
    'conf/app.properties',
    'src/pool.ts',
    'src/pool.ts',
    'parts/more.xml',
    'other.xml and 1 more',
  ]);
  child.kill();
});

test.concurrent(
  'run restarts in order, outlives failures, and ignores what the application writes',
  async () => {
    const { after, changes, child, ended, printed } = watch(server(), ['run']);
    await printed('Hello Ada');
    await after({ 'lib/words.js': "export const greeting = 'Hi';" }, 'Hi Ada');
    await after({ 'lib/words.js': "export * from './later.js';" }, 'failed with code 1');
    await after({ 'lib/later.js': "export const greeting = 'Welcome';" }, 'Welcome Ada');
    child.kill('SIGTERM');
    const { status, stdout } = await ended;
    expect(status).toBe(0);
    expect(stdout).toBe(
      ['Hello', 'Hi', 'Welcome'].map((word) => `${word} Ada\nstopping\nstopped\n`).join(''),
    );
    expect(changes()).toEqual(['lib/words.js', 'lib/words.js', 'lib/later.js']);
  },
);

test.concurrent('Ctrl-C during a restart lets the shutdown finish, and starts nothing', async () => {
  const folder = server();
  write(folder, { 'local.env': 'WHO=Grace' });
  const { after, child, ended, printed } = watch(folder, ['run', '--env-file', 'local.env']);
  await printed('Hello Grace');
  await after({ 'local.env': 'WHO=Edsger' }, 'stopping');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 0, stdout: 'Hello Grace\nstopping\nstopped\n' });
});

test.concurrent('the application shuts down when its watcher is killed', async () => {
  const { child, ended, printed } = watch(server(), ['run']);
  await printed('Hello Ada');
  child.kill('SIGKILL');
  expect((await ended).stdout).toBe('Hello Ada\nstopping\nstopped\n');
});

test.concurrent(
  'an application that ends starts again when its messages change, with its arguments',
  async () => {
    const folder = project({
      'beans.yaml': `beans:
      messageSource:
        class: org.springframework.context.support.ResourceBundleMessageSource
        properties: { basename: messages }
      job: { class: ./job.js, run-method: run, properties: { messages: { ref: messageSource } } }`,
      'job.js': `export class Job {
      messages;
      run(args) { console.log(this.messages.getMessage('hello', args, 'en')); }
    }`,
      'messages.properties': 'hello=Hello {0}',
    });
    const { child, output, printed } = start(folder, [IOC, 'run', '--watch', '--', 'Ada']);
    await printed('The application ended.');
    write(folder, { 'messages.properties': 'hello=Hi {0}' });
    await printed('Hi Ada');
    expect(output.stdout).toBe('Hello Ada\nHi Ada\n');
    child.kill();
  },
);
