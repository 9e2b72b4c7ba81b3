import { failure } from '../support/context.js';
import { REDIS_URL, describeWithRedis, redisPrefix } from '../support/redis.js';
import { USUAL, cached, gate, until } from './support.js';

function describeStore(attributes) {
  const start = (parts, more = '') =>
    cached({ manager: `<cache:manager ${attributes()} ${more}/>`, ...parts });

  test('finds, puts, evicts and clears, and counts that', async () => {
    const { pets, manager } = await start();
    expect([await pets.find(1), await pets.find(1), await pets.find(2), pets.runs]).toEqual([1, 1, 2, 2]);
    await pets.save(1, 'new');
    expect(await pets.find(1)).toBe('new');
    await pets.remove(1);
    expect(await pets.find(1)).toBe(1);
    await pets.reset();
    expect(manager.getStatistics()).toEqual({ pets: { hits: 2, misses: 3, puts: 4, evictions: 3 } });
  });

  test.each([null, undefined, false, ''])('caches %p', async (value) => {
    const { pets } = await start();
    expect([await pets.find(value), await pets.find(value), pets.runs]).toEqual([value, value, 1]);
  });

  test('concurrent misses share one load, and its rejection is not cached', async () => {
    const { pets, manager } = await start();
    const { work, finish } = gate();
    pets.work = () => work().then(() => Promise.reject(new Error('down')));
    const calls = Promise.allSettled([pets.find(1), pets.find(1), pets.find(1)]);
    await until(() => manager.getStatistics().pets.misses === 3);
    finish();
    expect((await calls).map(({ reason }) => reason.message)).toEqual(['down', 'down', 'down']);
    pets.work = async () => 'up';
    expect(await Promise.all([pets.find(1), pets.find(1)])).toEqual(['up', 'up']);
    expect(pets.runs).toBe(2);
  });

  test('a load may ask for its own key', async () => {
    const { pets } = await start();
    pets.work = (id) => Promise.resolve().then(async () => (pets.runs < 3 ? (await pets.find(id)) + 1 : 0));
    expect(await pets.find(1)).toBe(2);
  });

  test('two loads may ask for each other', async () => {
    const { pets } = await start();
    const { work, finish } = gate();
    pets.work = async (id) => {
      if (pets.runs > 2) return 'end';
      if (pets.runs === 2) finish();
      await work();
      return pets.find(3 - id);
    };
    expect(await Promise.all([pets.find(1), pets.find(2)])).toEqual(['end', 'end']);
  });

  test.each([
    ['an eviction', ({ pets }) => pets.remove(1), 'fresh'],
    ['a clearing', ({ pets }) => pets.reset(), 'fresh'],
    ['a put', ({ pets }) => pets.save(1, 'put'), 'put'],
    ['an eviction by hand', ({ cache }) => cache.evict(1), 'fresh'],
  ])('a load that %s overtakes is neither stored nor joined', async (_, overtake, expected) => {
    const app = await start();
    const { pets } = app;
    const { work, started, finish } = gate();
    pets.work = work;
    const slow = pets.find(1);
    await started;
    pets.work = () => 'fresh';
    await overtake(app);
    expect(await pets.find(1)).toBe(expected);
    finish('stale');
    expect([await slow, await pets.find(1)]).toEqual(['stale', expected]);
  });

  test('two methods that fill one cache keep apart, and an eviction or a put reaches both', async () => {
    const { pets, cache } = await start({ operations: `${USUAL}<cache:cacheable method="count"/>` });
    pets.work = () => pets.runs;
    const both = async () => [await pets.find(1), await pets.count(1)];
    expect([await both(), await both()].flat()).toEqual([1, 2, 1, 2]);
    await cache.evict(1);
    expect(await both()).toEqual([3, 4]);
    await pets.save(1, 'put');
    expect(await both()).toEqual([5, 6]);
  });

  test('entries expire', async () => {
    const { pets } = await start({}, 'time-to-live="30ms"');
    await until(async () => (await pets.find(1), pets.runs > 1));
    expect(pets.runs).toBe(2);
  });

  test('a result that unless keeps out of the cache reaches no other caller', async () => {
    const operations = `<cache:cacheable method="list" key="#p0" unless="#p1 == 'admin'"/>`;
    const { pets } = await start({ operations });
    pets.work = async (_, role) => `for ${role}`;
    const both = await Promise.all([pets.list(1, 'admin'), pets.list(1, 'guest')]);
    expect(both).toEqual(['for admin', 'for guest']);
  });

  test('condition and unless', async () => {
    const operations = '<cache:cacheable method="find" condition="#id > 0" unless="#result == 2"/>';
    const { pets } = await start({ operations });
    for (const id of [0, 0, 1, 1, 2, 2]) await pets.find(id);
    expect(pets.runs).toBe(5);
  });

  test.each([
    ['false', { value: 1 }],
    ['true', undefined],
  ])('with before-invocation="%s", a method that fails leaves %p', async (early, left) => {
    const operations = `<cache:cache-evict method="remove" before-invocation="${early}"/>`;
    const { pets, cache } = await start({ operations });
    await cache.put(1, 1);
    pets.work = () => Promise.reject(new Error('no'));
    await failure(pets.remove(1));
    expect(await cache.get(1)).toEqual(left);
  });

  test('several caches are all filled, and any answers', async () => {
    const { pets, manager } = await start({ operations: '<cache:cacheable method="find" cache="a, b"/>' });
    await pets.find(1);
    await manager.getCache('a').clear();
    expect([await pets.find(1), pets.runs]).toEqual([1, 1]);
  });
}

describe('in memory', () => {
  describeStore(() => '');
});
describeWithRedis('in Redis', () =>
  describeStore(() => `redis="${REDIS_URL}" key-prefix="${redisPrefix()}"`),
);

test('a method that is not async stays so, and what it throws is not cached', async () => {
  const { pets } = await cached({ operations: '<cache:cacheable method="peek"/>' });
  expect([pets.peek(1), pets.peek(1), pets.runs]).toEqual([1, 1, 1]);
  pets.work = () => JSON.parse('{');
  expect(() => pets.peek(2)).toThrow('JSON');
  pets.work = () => 2;
  expect(pets.peek(2)).toBe(2);
});

test('an undeclared promise is a promise on a hit too, and its rejection is not cached', async () => {
  const { pets } = await cached({ operations: '<cache:cacheable method="peek"/>' });
  pets.work = () => Promise.reject(new Error('no'));
  await failure(pets.peek(1));
  pets.work = async () => 'yes';
  await pets.peek(1);
  await expect(pets.peek(1)).resolves.toBe('yes');
  expect(pets.runs).toBe(2);
});

test('a full cache drops the longest unused', async () => {
  const manager = '<cache:manager max-entries="9"><cache:cache name="pets" max-entries="2"/></cache:manager>';
  const app = await cached({ manager });
  for (const id of [1, 2, 1, 3]) await app.pets.find(id);
  expect([1, 2, 3].map((id) => app.cache.get(id)?.value)).toEqual([1, undefined, 3]);
  expect(app.manager.getStatistics().pets.evictions).toBe(1);
  expect(app.manager.getCache('other')).toBeUndefined();
});

test.each([
  ['#p0', 7],
  ['{#root.methodName, #a0}', ['find', 7]],
  ["methodName + ':' + #root.args[0]", 'find:7'],
  ['#root.targetClass.name + #root.method.name + #root.caches[0].name', 'Petsfindpets'],
  ['@pets.runs', 0],
])('the key %s', async (key, expected) => {
  const { pets, cache } = await cached({ operations: `<cache:cacheable method="fi*" key="${key}"/>` });
  await pets.find(7);
  expect(cache.get(expected)).toEqual({ value: 7 });
});

test('a put beside a look-up runs the method, where its condition holds', async () => {
  const operations = '<cache:cacheable method="find"/><cache:cache-put method="find" condition="#id == 2"/>';
  const { pets } = await cached({ operations });
  for (const id of [1, 1, 2, 2]) await pets.find(id);
  expect(pets.runs).toBe(3);
});

test('an expression that fails names its method', async () => {
  const { pets } = await cached({ operations: '<cache:cacheable method="find" key="#id.name"/>' });
  expect((await failure(pets.find(null))).message).toContain(
    "the cache's 'key' on pets.find() fails: cannot read property 'name' of null",
  );
});

test.each([
  `key="#p0 + ':' + #p1"`,
  `key="{'of ' + #p0, #p1}"`,
  'key="#p0.toString()"',
  'key-generator="keys"',
])('with %s, objects that all give one text share no entry', async (key) => {
  const { pets, errors } = await cached({
    operations: `<cache:cacheable method="list" ${key}/>`,
    others: '<bean id="keys" class="./keys.js"/>',
    files: { 'keys.js': 'export class Keys { generate(_, __, args) { return args.join(); } }' },
  });
  class User {
    constructor(name) {
      this.name = name;
    }
  }
  pets.work = ({ name }) => name;
  expect([await pets.list(new User('ann'), 1), await pets.list(new User('bob'), 1)]).toEqual(['ann', 'bob']);
  expect(errors).toMatchObject([
    { code: 'cache-failed', message: expect.stringContaining('[object Object]') },
  ]);
});

test('a key that reads a missing property fails, and is not null for all', async () => {
  const { pets } = await cached({ operations: '<cache:cacheable method="find" key="#id.nmae"/>' });
  expect((await failure(pets.find({ name: 'Leo' }))).message).toContain('nmae');
});

test('a key generator', async () => {
  const { pets, cache } = await cached({
    operations: '<cache:cacheable method="find" key-generator="keys"/>',
    others: '<bean id="keys" class="./keys.js"/>',
    files: {
      'keys.js': 'export class Keys { generate(_, method, args) { return method.getName() + args; } }',
    },
  });
  await pets.find(1);
  expect(cache.get('find1')).toEqual({ value: 1 });
});

describe("a manager of the application's own", () => {
  const parts = {
    manager: '<bean id="cacheManager" class="./own.js"/>',
    files: {
      'own.js': `export class Own {
        map = new Map();
        cache = {
          get: async (key) => this.map.get(key),
          put: async (key, value) => void this.map.set(key, { value }),
          evict: async (key) => void this.map.delete(key),
          clear: async () => this.map.clear(),
        };
        getCache() { return this.cache; }
        getCacheNames() { return ['pets']; }
      }`,
    },
  };

  test('gets keys as text, and its failures are reported once', async () => {
    const { pets, manager, errors } = await cached(parts);
    await Promise.all([pets.find(1), pets.find(1), pets.find('1')]);
    expect([pets.runs, ...manager.map.keys()]).toEqual([2, '1', '"1"']);
    manager.cache.get = () => Promise.reject(new Error('down'));
    expect([await pets.find(1), await pets.find(1)]).toEqual([1, 1]);
    expect(errors.map(({ code }) => code)).toEqual(['cache-failed']);
  });

  test('loses the old entry when a put fails', async () => {
    const { pets, manager, errors } = await cached(parts);
    await pets.save(1, 'old');
    manager.cache.put = () => Promise.reject(new Error('too large'));
    await pets.save(1, 'new');
    expect([await pets.find(1), errors.length]).toEqual([1, 1]);
  });

  test('is refused to a method that cannot wait for it', async () => {
    const { pets } = await cached({ ...parts, operations: '<cache:cacheable method="peek"/>' });
    expect(() => pets.peek(1)).toThrow("pets.peek() is not async, so it cannot wait for the cache 'pets'");
  });
});
