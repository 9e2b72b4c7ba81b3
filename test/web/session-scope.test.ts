import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IOC, ROOT, start as startNode } from '../support/project.js';
import { REDIS_URL, describeWithRedis, redisClient, redisKeys, redisPrefix } from '../support/redis.js';
import { GATE, browser, hold, inRedis, onStores, until } from './session-support.js';
import { mvc, serve, webProject } from './support.js';

const SHOP = `
import type { ObjectProvider } from 'beanwire';
import { GetMapping, HttpSession, RestController } from 'beanwire/web';
${GATE}
export class Log {
  lines: string[] = [];
}

class Line {
  constructor(readonly item: string) {}
  shout() { return this.item.toUpperCase(); }
}

export class Cart {
  items: unknown[] = [];
  readonly journal: string[];
  constructor(private readonly log: Log, readonly apiKey: string, readonly sold: Map<unknown, boolean>) {
    this.journal = log.lines;
  }
  add(item: unknown) {
    this.journal.push('added');
    this.sold.set(item, true);
    this.items.push(item);
  }
  close() { this.log.lines.push('closed ' + this.items.join()); }
}

export class Checkout {
  constructor(private readonly cart: Cart, private readonly log: Log) {}
  count() { return this.cart.items.length; }
  close() { this.log.lines.push('checked out ' + this.count()); }
}

export class Wishes {
  #lines: Line[] = [];
  async afterPropertiesSet() {}
  add(item: string) {
    this.#lines.push(new Line(item));
    return this.#lines.map((line) => line.shout());
  }
  getSessionState() { return this.#lines.map(({ item }) => item); }
  setSessionState(items: string[]) { this.#lines = items.map((item) => new Line(item)); }
}

export class Counter {
  #count = 0;
  next() { return ++this.#count; }
}

@RestController()
export class Shop {
  constructor(
    private readonly cart: Cart,
    private readonly checkout: Checkout,
    private readonly wishes: ObjectProvider<Wishes>,
    private readonly counter: Counter,
    private readonly gate: Gate,
  ) {}

  @GetMapping('/cart') show() { return this.cart.items; }
  @GetMapping('/add') add(item: string) {
    this.cart.add(item);
    return this.cart.items;
  }
  @GetMapping('/slow-add') async slowAdd(item: string) {
    await this.gate.pass();
    return this.add(item);
  }
  @GetMapping('/empty') empty() { this.cart.items = []; }
  @GetMapping('/line') line() { this.cart.add(new Line('bone')); }
  @GetMapping('/checkout') count() { return this.checkout.count(); }
  @GetMapping('/wish') async wish(item: string) { return (await this.wishes.getObjectAsync()).add(item); }
  @GetMapping('/next') next() { return this.counter.next(); }
  @GetMapping('/sign-in') signIn(session: HttpSession) { session.changeId(); }
  @GetMapping('/sign-out') signOut(session: HttpSession) { session.invalidate(); }
}`;

const files = (attributes, server = 'quiet="true"') => ({
  'beans.xml': mvc(`<mvc:server port="0" ${server}/><mvc:annotation-driven/><mvc:sessions ${attributes}/>
    <bean id="gate" class="./shop.ts#Gate"/>
    <util:map id="sold"/>
    <bean id="log" class="./shop.ts#Log"/>
    <bean id="cart" class="./shop.ts#Cart" scope="session" destroy-method="close">
      <constructor-arg ref="log"/><constructor-arg value="not-for-redis"/><constructor-arg ref="sold"/>
      <aop:scoped-proxy/>
    </bean>
    <bean id="checkout" class="./shop.ts#Checkout" scope="session" autowire="constructor" destroy-method="close">
      <aop:scoped-proxy/>
    </bean>
    <bean id="wishes" class="./shop.ts#Wishes" scope="session"/>
    <bean id="counter" class="./shop.ts#Counter" scope="session"><aop:scoped-proxy/></bean>
    <bean class="./shop.ts#Shop" autowire="constructor"/>`),
  'shop.ts': SHOP,
});

async function start(attributes, options) {
  const app = await serve(files(attributes), options);
  const { lines } = app.context.getBean('log');
  return { app, client: browser(app), destroyed: () => lines.filter((line) => line !== 'added') };
}

onStores((store) => {
  test.each([false, true])(
    'each session has its own beans, also after changeId (compiled: %s)',
    async (compiled) => {
      const { app, client, destroyed } = await start(store(), { compiled });
      for (const path of ['/add?item=a', '/wish?item=x', '/sign-in']) await client.send(path);
      expect(await browser(app).get('/add?item=other')).toEqual(['other']);
      expect(await client.get('/add?item=b')).toEqual(['a', 'b']);
      expect(await client.get('/wish?item=y')).toEqual(['X', 'Y']);
      expect(destroyed()).toEqual([]);
    },
  );

  test('concurrent requests share one bean, and lose nothing', async () => {
    const { app, client } = await start(store());
    await client.send('/cart');
    const finish = await hold(app, client, '/slow-add?item=slow');
    const items = [...'abcdefgh'];
    await Promise.all(
      items.flatMap((item) => [client.send(`/add?item=${item}`), client.send(`/wish?item=${item}`)]),
    );
    await finish();
    expect((await client.get('/cart')).sort()).toEqual([...items, 'slow']);
    expect(await client.get('/wish?item=z')).toHaveLength(9);
  });

  test('invalidation destroys them, the last first, and their callbacks can use each other', async () => {
    const { client, destroyed } = await start(store());
    for (const path of ['/add?item=a', '/checkout', '/sign-out']) await client.send(path);
    expect(destroyed()).toEqual(['checked out 1', 'closed a']);
    expect(client.jar.cookie).toBeUndefined();
  });

  test('expiry destroys them, with no further request', async () => {
    const { client, destroyed } = await start(`${store()} timeout="100ms"`);
    await client.send('/add?item=a');
    await until(() => destroyed().length > 0);
    expect(destroyed()).toEqual(['closed a']);
  });

  test('eviction and shutdown destroy them', async () => {
    const { app, client, destroyed } = await start(`${store()} max-sessions="1"`);
    await client.send('/add?item=a');
    await browser(app).send('/add?item=b');
    expect(destroyed()).toEqual(['closed a']);
    await app.context.close();
    expect(destroyed()).toEqual(['closed a', 'closed b']);
  });
});

test('in memory a bean may hold anything, and outside a request there is none', async () => {
  const { app, client } = await start('');
  expect((await client.send('/line')).status).toBeLessThan(300);
  expect([await client.get('/next'), await client.get('/next')]).toEqual([1, 2]);
  expect(() => app.context.getBean('cart').items).toThrow('this code runs outside a request');
});

describeWithRedis('with Redis', () => {
  test('state is shared in both directions, also with a compiled application, and dependencies are not stored', async () => {
    const prefix = redisPrefix();
    const one = await start(inRedis(REDIS_URL, prefix));
    const two = await start(inRedis(REDIS_URL, prefix), { compiled: true });
    const [here, there] = [one.client, one.client.at(two.app)];
    await here.send('/add?item=a');
    await here.send('/wish?item=x');
    expect(await there.get('/add?item=b')).toEqual(['a', 'b']);
    expect(await there.get('/wish?item=y')).toEqual(['X', 'Y']);
    expect(await here.get('/checkout')).toBe(2);
    expect(await here.get('/wish?item=z')).toEqual(['X', 'Y', 'Z']);

    const [key] = await redisKeys(prefix);
    expect(await redisClient().hget(key, 'bean:cart')).toBe('{"items":["a","b"]}');
    expect(two.app.context.getBean('log').lines).toEqual(['added']);
    expect([...two.app.context.getBean('sold').keys()]).toEqual(['b']);

    await here.send('/empty');
    expect(await there.get('/cart')).toEqual([]);
    const before = there.copy();
    await here.send('/sign-out');
    await before.send('/checkout');
    expect(two.destroyed()).toEqual(['closed ']);
  });

  test('a copy that was evicted is built again', async () => {
    const { app, client } = await start(`${inRedis()} max-sessions="1"`);
    await client.send('/add?item=a');
    await browser(app).send('/add?item=b');
    expect(await client.get('/cart')).toEqual(['a']);
  });

  test('state that would not come back is refused, and the bean is put back as it was', async () => {
    const { app, client } = await start(inRedis());
    await client.send('/add?item=a');
    expect([(await client.send('/line')).status, (await client.send('/next')).status]).toEqual([500, 500]);
    expect(app.errors.map(({ message }) => message)).toEqual([
      expect.stringContaining(
        "the bean 'cart' in the session: its 'items[1]' is an instance of Line, whose methods",
      ),
      expect.stringMatching(/'counter'.*no data but in #private fields.*getSessionState/),
    ]);
    expect(await client.get('/cart')).toEqual(['a']);
  });

  test('a session of format 1 opens', async () => {
    const sample = JSON.parse(readFileSync(join(ROOT, 'fixtures/sessions/format-1/session.json'), 'utf8'));
    const prefix = redisPrefix();
    await redisClient().hset(prefix + sample.id, sample.fields);
    const { app } = await start(inRedis(REDIS_URL, prefix, sample.secret));
    expect(await browser(app, { cookie: sample.cookie }).get('/cart')).toEqual(['bone', 'ball']);
  });

  test('two processes share a session, which outlives them', async () => {
    const folder = webProject(files(inRedis(), ''));
    async function run() {
      const running = startNode(folder, [IOC, 'run', 'beans.xml']);
      await running.printed('Listening on');
      return { ...running, url: /Listening on (\S+)/.exec(running.output.stderr)[1] };
    }
    const [one, two] = await Promise.all([run(), run()]);
    const client = browser(one);
    await client.send('/add?item=a');
    await client.at(two).send('/sign-in');
    expect(await client.at(two).get('/add?item=b')).toEqual(['a', 'b']);
    two.child.kill('SIGTERM');
    expect((await two.ended).stderr).not.toMatch(/error/i);
    expect(await client.get('/cart')).toEqual(['a', 'b']);
  });
});
