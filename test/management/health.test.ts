import { createServer, connect } from 'node:net';
import { once } from 'node:events';
import { IOC, ioc, start } from '../support/project.js';
import { SERVER, TOKEN, beans, client, manage, managedProject, variants } from './support.js';

const INDICATOR = `export class Indicator { answer = () => ({ status: 'UP' }); health() { return this.answer(); } }`;
const withIndicator = (server = SERVER) => ({
  'beans.xml': beans(server, '<bean id="tokenStore" class="./app.js#Indicator"/>'),
  'app.js': INDICATOR,
});
const urlOf = ({ output }) => /Management on (\S+)/.exec(output.stderr)[1];

test.each(
  variants(
    beans(SERVER, '<bean id="queue" class="./app.js#Indicator"/><jdbc:embedded-database id="db"/>'),
    `management: { server: { port: 0, quiet: true } }
jdbc: { embedded-database: { id: db } }
beans: { queue: { class: ./app.js#Indicator } }`,
  ),
)('asks indicators and data sources in %s', async (_, document, options) => {
  const { get, context } = await manage({ ...document, 'app.js': INDICATOR }, options);
  const db = { status: 'UP', details: { database: 'sqlite' } };
  expect(await get('/health')).toMatchObject({
    status: 200,
    body: { status: 'UP', components: { queue: { status: 'UP' }, db } },
  });

  context.getBean('queue').answer = async () => ({ status: 'DOWN', details: { backlog: 7 } });
  const queue = { status: 'DOWN', details: { backlog: 7 } };
  expect(await get('/health')).toMatchObject({
    status: 503,
    body: { status: 'DOWN', components: { queue, db } },
  });
  expect((await get('/health/liveness')).status).toBe(200);
  expect((await get('/health/readiness')).status).toBe(200);

  expect(context.getBean('db').getActiveConnections()).toBe(0);
  await context.getBean('db').close();
  expect((await get('/health')).body.components.db).toEqual({
    status: 'DOWN',
    error: 'The data source is closed.',
  });
});

test('an indicator that throws or hangs is down, and one with another kind of answer does not count', async () => {
  const { get, context } = await manage(
    withIndicator('<management:server port="0" quiet="true" timeout="50ms"/>'),
  );
  const after = async (answer) => {
    context.getBean('tokenStore').answer = answer;
    const { status, body } = await get('/health');
    return [status, body.components.tokenStore];
  };
  const fail = () => {
    throw new Error('No way to amqp://app:hunter22@broker');
  };
  expect(await after(fail)).toEqual([503, { status: 'DOWN', error: 'No way to amqp://app:******@broker' }]);
  expect(await after(() => new Promise(() => {}))).toEqual([
    503,
    { status: 'DOWN', error: 'There was no answer within 50 ms.' },
  ]);
  expect(await after(() => 'ok')).toMatchObject([200, { status: 'UNKNOWN' }]);
  expect(await after(() => ({ status: 'UP', details: { apiKey: 'k', note: TOKEN.length } }))).toEqual([
    200,
    { status: 'UP', details: { apiKey: '******', note: TOKEN.length } },
  ]);
});

test.each([['run'], ['compiled']])(
  'is alive but not ready all through the start and the shutdown (%s)',
  async (mode) => {
    const folder = managedProject({
      'beans.xml': beans(
        '<bean id="slow" class="./app.js#Slow" init-method="init" destroy-method="destroy" run-method="run"/>',
        '<mvc:server port="0"/><management:server port="0"/>',
      ),
      'main.js': `import { run } from './compiled.js'; run();`,
      'app.js': `import { once } from 'node:events';
      const step = (name) => (console.log('at ' + name), once(process.stdin, 'data'));
      export class Slow {
        running = false;
        init() { return step('init'); }
        async start() { await step('start'); this.running = true; }
        onApplicationEvent(event) { return step(event.constructor.className); }
        run() { console.log('at work'); }
        stop() { return step('stop'); }
        async destroy() { await step('destroy'); process.stdin.destroy(); }
        isRunning() { return this.running; }
        isAutoStartup() { return true; }
      }`,
    });
    if (mode === 'compiled') await ioc(folder, ['compile', 'beans.xml', '--out', 'compiled.js']);
    const app = start(folder, mode === 'run' ? [IOC, 'run', 'beans.xml'] : ['main.js']);
    await app.printed('Management on');
    const { get } = client(urlOf(app));
    const statuses = () =>
      Promise.all(['/liveness', '/readiness', ''].map(async (path) => (await get(`/health${path}`)).status));
    const pass = async (...steps) => {
      for (const step of steps) {
        await app.printed(`at ${step}`);
        expect([step, ...(await statuses())]).toEqual([step, 200, 503, 503]);
        app.child.stdin.write('\n');
      }
    };
    await pass('init', 'start', 'ContextRefreshedEvent');
    await app.printed('at work');
    expect(await statuses()).toEqual([200, 200, 200]);
    app.child.kill('SIGTERM');
    await pass('ContextClosedEvent', 'stop', 'destroy');
    expect((await app.ended).status).toBe(0);
  },
);

test('a stopped context is not ready until it is started again', async () => {
  const { get, context } = await manage(withIndicator());
  await context.stop();
  expect((await get('/health/readiness')).status).toBe(503);
  await context.start();
  expect((await get('/health/readiness')).status).toBe(200);
});

test('a batch job ends although a client is connected', async () => {
  const folder = managedProject({
    'beans.xml': beans(
      '<management:server port="0"/><management:metrics/><bean class="./app.js#Job" run-method="run"/>',
    ),
    'app.js': `export class Job { run() { return process.stdin.toArray().then(() => {}); } }`,
  });
  const app = start(folder, [IOC, 'run', 'beans.xml']);
  await app.printed('Management on');
  const socket = connect(new URL(urlOf(app)).port, '127.0.0.1').on('error', () => {});
  socket.write('GET /health/liveness HTTP/1.1\r\nHost: localhost\r\n\r\nGET /health HTTP/1.1\r\n');
  await once(socket, 'data');
  app.child.stdin.end();
  expect((await app.ended).status).toBe(0);
  socket.destroy();
});

test('a port that is taken fails the start with a remedy', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  await once(taken, 'listening');
  const starting = manage(withIndicator(`<management:server port="${taken.address().port}"/>`));
  await expect(starting.finally(() => taken.close())).rejects.toThrow(
    'give <management:server> another port',
  );
});
