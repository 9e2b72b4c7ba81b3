import { inspect } from 'node:util';
import { ioc } from '../support/project.js';
import {
  REDIS_URL,
  describeWithRedis,
  redisClient,
  redisKeys,
  redisPrefix,
  redisProxy,
} from '../support/redis.js';
import { GATE, SECRET, browser, hold, inRedis, onStores, until } from './session-support.js';
import { mvc, serve, webProject } from './support.js';

const NOTES = `
import { GetMapping, HttpSession, RestController, WebRequest } from 'beanwire/web';
${GATE}
@RestController()
export class Notes {
  constructor(private readonly gate: Gate) {}

  @GetMapping('/plain') plain() { return 'plain'; }
  @GetMapping('/all') all(request: WebRequest) {
    const session = request.getSession(false);
    if (!session) return 'none';
    return Object.fromEntries(session.getAttributeNames().map((name) => [name, session.getAttribute(name)]));
  }
  @GetMapping('/set') set(session: HttpSession, name: string, value: string) {
    session.setAttribute(name, value);
    return { id: session.id, isNew: session.isNew };
  }
  @GetMapping('/slow-set') async slowSet(session: HttpSession, name: string) {
    for (const each of session.getAttributeNames()) session.getAttribute(each);
    await this.gate.pass();
    session.setAttribute(name, 'slow');
  }
  @GetMapping('/remove') remove(session: HttpSession, name: string) { session.removeAttribute(name); }
  @GetMapping('/push') push(session: HttpSession) {
    if (!session.getAttribute('list')) session.setAttribute('list', []);
    session.getAttribute<number[]>('list')!.push(1);
  }
  @GetMapping('/spoil') spoil(session: HttpSession) { session.getAttribute<unknown[]>('list')!.push(() => {}); }
  @GetMapping('/fail') fail(session: HttpSession) {
    session.setAttribute('tries', 1);
    throw new Error('failed');
  }
  @GetMapping('/sign-in') signIn(session: HttpSession) { return session.changeId(); }
  @GetMapping('/sign-out') signOut(session: HttpSession) { session.invalidate(); }
  @GetMapping('/renew') renew(request: WebRequest) {
    request.getSession().invalidate();
    request.getSession().setAttribute('fresh', true);
  }
  @GetMapping('/stale') stale(session: HttpSession) {
    session.invalidate();
    session.setAttribute('a', 1);
  }
  @GetMapping('/stream') async *stream(request: WebRequest) {
    yield 'first';
    await this.gate.pass();
    request.getSession().setAttribute('streamed', true);
  }
}`;

const start = (attributes, options) =>
  serve(
    {
      'beans.xml':
        mvc(`<mvc:server port="0" quiet="true"/><mvc:annotation-driven/><mvc:sessions ${attributes}/>
        <bean id="gate" class="./notes.ts#Gate"/><bean class="./notes.ts#Notes" autowire="constructor"/>`),
      'notes.ts': NOTES,
    },
    options,
  );

async function withSession(attributes, options) {
  const app = await start(attributes, options);
  const client = browser(app);
  return { app, client, first: await client.send('/set?name=a&value=1') };
}

onStores((store) => {
  test.each([false, true])(
    'a session is made when asked for, and is its client’s alone (compiled: %s)',
    async (compiled) => {
      const { app, client, first } = await withSession(store(), { compiled });
      expect(first.setCookie).toMatch(/^SESSION=[\w-]{32}\.[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/);
      expect(first.body.isNew).toBe(true);
      expect(await client.send('/set?name=b&value=2')).toMatchObject({
        body: { id: first.body.id, isNew: false },
        setCookie: undefined,
      });
      expect(await client.get('/all')).toEqual({ a: '1', b: '2' });
      expect(await browser(app).send('/all')).toMatchObject({ body: 'none', setCookie: undefined });
    },
  );

  test('removals, changes in place, and those of a handler that threw are saved', async () => {
    const { client } = await withSession(store());
    for (const path of ['/remove?name=a', '/push', '/push', '/fail']) await client.send(path);
    expect(await client.get('/all')).toEqual({ list: [1, 1], tries: 1 });
  });

  test('a cookie that is forged or names an ended session is never adopted', async () => {
    const { app, client, first } = await withSession(store());
    const { id } = first.body;
    const { cookie } = client.jar;
    for (const forged of [id, `${id}.${'A'.repeat(43)}`, `${id}.${'%C3%A9'.repeat(43)}`, '%', '']) {
      const { body } = await browser(app, { cookie: `SESSION=${forged}` }).send('/set?name=b&value=2');
      expect(body).toEqual({ id: expect.not.stringContaining(id), isNew: true });
    }
    await client.send('/sign-out');
    expect((await browser(app, { cookie }).get('/set?name=b&value=2')).id).not.toBe(id);
  });

  test('changeId keeps the contents, and leaves nothing to the old cookie', async () => {
    const { client } = await withSession(store());
    const before = client.copy();
    const id = await client.get('/sign-in');
    expect(client.jar.cookie).toContain(id);
    expect([await client.get('/all'), await before.get('/all')]).toEqual([{ a: '1' }, 'none']);
  });

  test('invalidate clears the cookie, or makes way for a new session', async () => {
    const { app, client } = await withSession(store());
    const before = client.copy();
    await client.send('/renew');
    expect([await client.get('/all'), await before.get('/all')]).toEqual([{ fresh: true }, 'none']);
    expect((await client.send('/sign-out')).setCookie).toMatch(/^SESSION=; Max-Age=0/);
    expect((await client.send('/stale')).status).toBe(500);
    expect(String(app.errors)).toContain('This session has been invalidated');
  });

  test('a slow request undoes nothing that it only read', async () => {
    const { app, client } = await withSession(store());
    await client.send('/set?name=b&value=1');
    const finish = await hold(app, client, '/slow-set?name=c');
    await client.send('/set?name=a&value=2');
    await client.send('/remove?name=b');
    await finish();
    expect(await client.get('/all')).toEqual({ a: '2', c: 'slow' });
  });

  test.each(['/sign-out', '/sign-in'])(
    'a slow request does not bring back the id that %s ended',
    async (path) => {
      const { app, client } = await withSession(store());
      const before = client.copy();
      const finish = await hold(app, before, '/slow-set?name=c');
      await client.send(path);
      expect((await finish()).setCookie).toBeUndefined();
      expect(await before.get('/all')).toBe('none');
    },
  );

  test('a request that passes max-size, or spoils a value, fails and leaves the session as it was', async () => {
    const { app, client } = await withSession(`${store()} max-size="1KB"`);
    await client.send('/push');
    expect((await client.send(`/set?name=b&value=${'é'.repeat(500)}`)).status).toBe(500);
    expect((await client.send('/spoil')).status).toBe(500);
    expect(app.errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('would hold more than 1024 bytes'),
      expect.stringContaining("the attribute 'list' in the session: its '[1]' is a function"),
    ]);
    expect(await client.get('/all')).toEqual({ a: '1', list: [1] });
  });

  test('a change made while streaming is saved at the end, but it is too late to make a session', async () => {
    const { app, client } = await withSession(store());
    await (
      await hold(app, client, '/stream')
    )();
    await until(async () => (await client.get('/all')).streamed);

    const gate = app.context.getBean('gate');
    gate.isReached = false;
    const response = await app.fetch('/stream');
    await until(() => gate.isReached);
    gate.open();
    await response.text().catch(() => {});
    await until(() => app.errors.length > 0);
    expect(String(app.errors)).toContain('Cannot create a session once the response has begun');
  });

  test('an unused session expires', async () => {
    const { client, first } = await withSession(`${store()} timeout="50ms"`);
    expect(first.setCookie).toBeDefined();
    await new Promise((resolve) => setTimeout(resolve, 120));
    expect(await client.get('/all')).toBe('none');
  });
});

test('in memory the longest unused session gives way', async () => {
  const app = await start('max-sessions="2"');
  const [a, b, c] = [browser(app), browser(app), browser(app)];
  await a.send('/push');
  await b.send('/push');
  await a.send('/plain');
  await c.send('/push');
  const kept = { list: [1] };
  expect([await a.get('/all'), await b.get('/all'), await c.get('/all')]).toEqual([kept, 'none', kept]);
});

test.each([
  [
    'cookie-name="id" cookie-domain="example.com" same-site="strict"',
    /^id=.*Domain=example.com.*HttpOnly; SameSite=Strict$/,
  ],
  ['secure="true"', /Secure/],
  ['same-site="none"', /Secure; SameSite=None/],
  ['cookie-name="__Host-id"', /Secure/],
  ['redis="" secret=""', /^SESSION=/],
])('%s shapes the cookie', async (attributes, expected) => {
  expect((await withSession(attributes)).first.setCookie).toMatch(expected);
});

test.each([
  [`redis="${REDIS_URL}"`, 'needs a secret of at least 32 characters'],
  [`redis="${REDIS_URL}" secret="${SECRET},short"`, 'needs a secret of at least 32 characters'],
  [`redis="localhost" secret="${SECRET}"`, 'The URL of Redis is not valid'],
  ['timeout="0s"', 'has a timeout that is not above zero'],
  ['max-sessions="0"', 'Give a whole number of 1 or more'],
  ['max-size="10B"', 'has a max-size below 1KB'],
  ['cookie-name="a;b"', 'cannot stand in a cookie'],
  ['cookie-domain="https://example.com"', 'cannot stand in a cookie'],
  ['same-site="none" secure="false"', 'which browsers refuse'],
])('senseless settings are refused (%#)', async (attributes, message) => {
  await expect(start(attributes)).rejects.toThrow(message);
});

test('without its Redis an application does not start, and prints neither password nor secret', async () => {
  const proxy = await redisProxy();
  proxy.cut();
  const { host } = new URL(proxy.url);
  const folder = webProject({
    'beans.yaml': `mvc:
  server: { port: 0 }
  sessions: { redis: "redis://me:hunter2@${host}", secret: ${SECRET} }
`,
  });
  expect((await ioc(folder, ['check', 'beans.yaml'])).status).toBe(0);
  const { status, stderr } = await ioc(folder, ['run', 'beans.yaml']);
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining(`Cannot connect to Redis at redis://${host}`),
  ]);
  expect(stderr).not.toMatch(new RegExp(`hunter2|${SECRET}`));
});

describeWithRedis('Redis', () => {
  test('has nothing until a session is made, and any request renews the time to live', async () => {
    const prefix = redisPrefix();
    const client = browser(await start(`${inRedis(REDIS_URL, prefix)} timeout="1h"`));
    await client.send('/all');
    expect(await redisKeys(prefix)).toEqual([]);
    const key = prefix + (await client.get('/set?name=a&value=1')).id;
    expect(await redisClient().hgetall(key)).toMatchObject({ format: '1', 'attribute:a': '"1"' });
    expect(await redisClient().ttl(key)).toBeGreaterThan(3000);
    await redisClient().expire(key, 600);
    await client.send('/plain');
    expect(await redisClient().ttl(key)).toBeGreaterThan(3000);
  });

  test('a secret can be changed without signing anyone out', async () => {
    const prefix = redisPrefix();
    const newer = SECRET.toUpperCase();
    const { client } = await withSession(inRedis(REDIS_URL, prefix));
    const during = await start(inRedis(REDIS_URL, prefix, `${newer}, ${SECRET}`));
    const after = await start(inRedis(REDIS_URL, prefix, newer));
    expect(await client.at(after).get('/all')).toBe('none');
    await client.at(during).send('/plain');
    expect(await client.at(after).get('/all')).toEqual({ a: '1' });
  });

  test('a session of a later format is reported, and left as it is', async () => {
    const prefix = redisPrefix();
    const { app, client, first } = await withSession(inRedis(REDIS_URL, prefix));
    await redisClient().hset(prefix + first.body.id, 'format', '2');
    expect(await client.get('/all')).toBe('none');
    expect(String(app.errors)).toContain('does not know its format');
    expect(await redisClient().hget(prefix + first.body.id, 'attribute:a')).toBe('"1"');
  });

  test.each(['cut', 'stall'])(
    'an outage (%s) gives a 503 where a session is needed, and passes',
    async (fail) => {
      const proxy = await redisProxy();
      const { app, client } = await withSession(inRedis(proxy.url));
      proxy[fail]();
      expect(await client.send('/set?name=a&value=2')).toMatchObject({ status: 503, setCookie: undefined });
      expect(await browser(app).send('/push')).toMatchObject({ status: 503, setCookie: undefined });
      expect(await browser(app).get('/plain')).toBe('plain');
      expect(app.errors).toHaveLength(2);
      expect(inspect(app.errors)).toContain(new URL(proxy.url).host);
      proxy.mend();
      await until(async () => (await client.send('/plain')).status === 200);
      expect(await client.get('/all')).toEqual({ a: '1' });
    },
  );

  test('the application closes during an outage', async () => {
    const proxy = await redisProxy();
    const { app } = await withSession(inRedis(proxy.url));
    proxy.cut();
    await expect(app.context.close()).resolves.toBeUndefined();
  });
});
