import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { closeTestContexts, testContext } from 'beanwire/testing';
import { TOKEN, beans, client, manage, managedProject } from './support.js';

afterAll(closeTestContexts);

const app = (attributes, options) =>
  manage(
    {
      'beans.xml': beans(
        `<management:server port="0" quiet="true" ${attributes}/><management:metrics process="false"/>`,
        '<management:export ref="tally" attributes="count" operations="add"/><bean id="tally" class="./app.js#Tally"/>',
      ),
      'app.js': `export class Tally { count = 0; add() { this.count++; } health() { return { status: 'UP' }; } }`,
    },
    options,
  );
const PAGES = ['/', '/metrics', '/beans', '/startup', '/exports', '/exports/tally', '/exports/tally/count'];

test('writes and operations need the very token', async () => {
  const { ask, context } = await app(`token="${TOKEN}"`);
  for (const token of [undefined, TOKEN.slice(0, -1), `${TOKEN}x`, TOKEN.toUpperCase()]) {
    expect(await ask('POST', '/exports/tally/add', { token })).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer' },
    });
    expect((await ask('PUT', '/exports/tally/count', { token, body: 9 })).status).toBe(401);
  }
  await ask('POST', '/exports/tally/add', { token: TOKEN });
  expect(context.getBean('tally').count).toBe(1);
});

test.each([[''], ['token="${unset.token:}"']])(
  'without a token they are refused (%s)',
  async (attributes) => {
    const { ask, get } = await app(attributes);
    for (const authorization of ['Bearer ', 'Bearer undefined'])
      expect((await ask('POST', '/exports/tally/add', { headers: { authorization } })).status).toBe(403);
    for (const path of PAGES) expect((await get(path)).status).toBe(200);
  },
);

test('on loopback, where an empty host leads too, a foreign Host header is refused', async () => {
  const { get, context } = await app(`host="" token="${TOKEN}"`);
  expect(context.getBean('managementServer').url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  for (const host of ['pages.example', 'localhost.example:80', '127.0.0.1.example'])
    expect((await get('/health', { headers: { host }, token: TOKEN })).status).toBe(403);
  for (const host of ['LOCALHOST:9', '[::1]:9', '127.0.0.1'])
    expect((await get('/health', { headers: { host } })).status).toBe(200);
});

test('on another host, all but the bare status needs the token', async () => {
  const { get } = await app(`host="0.0.0.0" token="${TOKEN}"`);
  for (const path of ['/health', '/health/liveness', '/health/readiness'])
    expect((await get(path, { headers: { host: 'pod.example' } })).body).toEqual({ status: 'UP' });
  expect((await get('/health', { token: TOKEN })).body.components).toEqual({ tally: { status: 'UP' } });
  for (const path of [...PAGES, '/exports/nobody']) expect((await get(path)).status).toBe(401);
  for (const path of PAGES) expect((await get(path, { token: TOKEN })).status).toBe(200);
});

test('a compiled module takes its token when it starts, and refuses a short one', async () => {
  const start = (token) => app('token="${admin}"', { compiled: true, properties: { admin: token } });
  expect((await (await start(TOKEN)).post('/exports/tally/add')).status).toBe(200);
  await expect(start('short')).rejects.toThrow('fewer than 16 characters');
});

test('a test context leaves the port alone', async () => {
  const taken = createServer().listen(0, '127.0.0.1').unref();
  await once(taken, 'listening');
  const document = beans(
    `<management:server port="${taken.address().port}" quiet="true"/><mvc:server quiet="true"/>`,
  );
  const file = join(managedProject({ 'beans.xml': document }), 'beans.xml');
  expect((await testContext(file)).getBean('managementServer').port).toBe(0);
  const { url } = (await testContext(file, { listen: true })).getBean('managementServer');
  expect((await client(url).get('/health')).status).toBe(200);
  taken.close();
});
