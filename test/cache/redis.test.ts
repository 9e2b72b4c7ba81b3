import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compiled } from '../support/compiled.js';
import { failure } from '../support/context.js';
import { ROOT } from '../support/project.js';
import {
  REDIS_URL,
  describeWithRedis,
  redisClient,
  redisKeys,
  redisPrefix,
  redisProxy,
} from '../support/redis.js';
import { cached, documentOf, gate, until } from './support.js';

const start = (prefix, url = REDIS_URL) =>
  cached({ manager: `<cache:manager redis="${url}" key-prefix="${prefix}"/>` });

describeWithRedis('caches in Redis', () => {
  test('values keep their types from one process to another', async () => {
    const prefix = redisPrefix();
    const [one, other] = [await start(prefix), await start(prefix)];
    const value = {
      at: new Date(5),
      big: 1n,
      tags: new Set(['a']),
      by: new Map([[1, -0]]),
      raw: Buffer.of(1),
    };
    await one.pets.save(1, value);
    expect(await other.pets.find(1)).toEqual(value);
  });

  test('entries of format 1 still open', async () => {
    const prefix = redisPrefix();
    const entries = JSON.parse(readFileSync(join(ROOT, 'fixtures/cache/format-1.json'), 'utf8'));
    for (const [key, text] of Object.entries(entries)) await redisClient().set(prefix + key, text);
    const { cache } = await start(prefix);
    const keys = [1, 'leo', [{ since: new Date(0), kinds: new Set(['cat']) }, 2n, null]];
    expect(await Promise.all(keys.map((key) => cache.get(key)))).toEqual([
      { value: { name: 'Leo', born: new Date('2020-09-07'), chip: 9007199254740993n } },
      { value: undefined },
      { value: new Map([[1, Buffer.of(1)]]) },
    ]);
  });

  test.each([
    ['set', '1:{'],
    ['set', '2:"later"'],
    ['set', '1:{"$new":1}'],
    ['set', Buffer.of(0xac, 0xed)],
    ['rpush', 'a list'],
  ])('what %s %p leaves is a miss, and is replaced', async (command, text) => {
    const prefix = redisPrefix();
    await redisClient()[command](`${prefix}pets::1`, text);
    const { pets, errors } = await start(prefix);
    expect([await pets.find(1), await pets.find(1), pets.runs, errors]).toEqual([1, 1, 1, []]);
  });

  test('a value that would lose its methods is reported, and leaves nothing behind', async () => {
    const prefix = redisPrefix();
    const { pets, errors } = await start(prefix);
    const pet = new (class Pet {
      greet() {}
    })();
    await pets.find(1);
    pets.work = () => pet;
    expect([await pets.save(1, pet), await pets.find(2)]).toEqual([pet, pet]);
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('whose methods would be lost'),
    ]);
    expect(await redisKeys(prefix)).toEqual([]);
  });

  test('clearing touches only its own keys', async () => {
    const prefix = redisPrefix();
    const { manager } = await start(prefix);
    const others = ['pets', 'p*:', 'p*::x', 'p'];
    for (const name of others) await manager.getCache(name).put(1, 1);
    await Promise.all(Array.from({ length: 2500 }, (_, key) => manager.getCache('p*').put(key, 1)));
    await manager.getCache('p*').clear();
    expect(await redisKeys(prefix)).toHaveLength(others.length);
  });

  test.each(['remove', 'reset'])("another process's %s() overtakes a load", async (method) => {
    const prefix = redisPrefix();
    const [one, other] = [await start(prefix), await start(prefix)];
    const { work, started, finish } = gate();
    one.pets.work = work;
    const slow = one.pets.find(1);
    await started;
    await other.pets[method](1);
    finish('stale');
    await slow;
    expect(await other.cache.get(1)).toBeUndefined();
  });

  test.each(['remove', 'reset'])(
    "a call after another process's %s() shares no earlier load",
    async (method) => {
      const prefix = redisPrefix();
      const [one, other] = [await start(prefix), await start(prefix)];
      const { work, started, finish } = gate();
      one.pets.work = work;
      const slow = one.pets.find(1);
      await started;
      await other.pets[method](1);
      one.pets.work = () => 'fresh';
      const later = one.pets.find(1);
      await until(() => one.manager.getStatistics().pets.misses === 2);
      finish('stale');
      expect([await slow, await later, await other.pets.find(1)]).toEqual(['stale', 'fresh', 'fresh']);
    },
  );

  test('a call that comes during a load shares it', async () => {
    const { pets, manager } = await start(redisPrefix());
    const { work, started, finish } = gate();
    pets.work = work;
    const first = pets.find(1);
    await started;
    const second = pets.find(1);
    await until(() => manager.getStatistics().pets.misses === 2);
    finish('once');
    expect([await first, await second, pets.runs]).toEqual(['once', 'once', 1]);
  });

  test('methods run through an outage, and what it lost is evicted afterwards', async () => {
    const [prefix, proxy] = [redisPrefix(), await redisProxy()];
    const { pets, errors } = await start(prefix, proxy.url);
    for (const id of [1, 2, 3]) await pets.save(id, 'old');
    proxy.cut();
    expect([await pets.find(1), await pets.find(1), await pets.remove(1)]).toEqual([1, 1, 1]);
    await pets.save(2, 'new');
    expect(errors.map(({ code, message }) => [code, /could not be (\w+)/.exec(message)[1]])).toEqual([
      ['cache-failed', 'read'],
      ['cache-failed', 'evicted'],
      ['cache-failed', 'written'],
    ]);
    proxy.mend();
    await until(async () => (await redisKeys(prefix)).length === 1);
    expect(await pets.find(3)).toBe('old');
  }, 30_000);

  test('the first read after an outage does not find what was evicted in it', async () => {
    const proxy = await redisProxy();
    const { pets, cache, manager } = await start(redisPrefix(), proxy.url);
    await pets.save(1, 'old');
    await manager.getCache('probe').put(1, 'back');
    proxy.cut();
    await pets.reset();
    proxy.mend();
    await until(() => manager.getCache('probe').get(1));
    expect(await cache.get(1)).toBeUndefined();
  }, 30_000);

  test('a method that is not async is refused at the start, where only that shows Redis', async () => {
    const manager = '<cache:manager redis="${url}"/>';
    const module = await compiled([documentOf({ manager, operations: '<cache:cacheable method="peek"/>' })]);
    const { message } = await failure(module.createContext({ properties: { url: REDIS_URL } }));
    expect(message).toContain("pets.peek() is not async, so it cannot wait for the cache 'pets'");
  });

  test('the start fails without Redis, and does not tell the password', async () => {
    const proxy = await redisProxy();
    proxy.cut();
    const { message } = await failure(start(redisPrefix(), proxy.url.replace('//', '//:hunter2@')));
    expect(message).toContain('Cannot connect to Redis');
    expect(message).not.toContain('hunter2');
  });
});
