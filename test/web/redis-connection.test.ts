import { inspect } from 'node:util';
import { RedisConnection } from '../../src/modules/redis/connection.js';
import { REDIS_URL, describeWithRedis, redisProxy } from '../support/redis.js';

const failureOf = (url) =>
  new RedisConnection(url, 'A test').open().then(
    () => 'it opened',
    (error) => inspect(error),
  );

test.each([
  'localhost:6379',
  'http://:hunter2@localhost',
  'redis://:hunter2/x@localhost',
  'redis://me:12/hunter2@localhost',
  'redis://me:12#hunter2@localhost',
  'redis://me:12?hunter2@localhost',
  'redis://:hunter2%@localhost',
])('%s is refused, and not repeated', (url) => {
  expect(() => new RedisConnection(url, 'A test')).toThrow(/^The URL of Redis is not valid(?!.*hunter2)/);
});

test('a server that hangs up fails the start, with its address and without the password', async () => {
  const proxy = await redisProxy();
  proxy.cut();
  const { host } = new URL(proxy.url);
  const failure = await failureOf(`redis://me:hunter2@${host}`);
  expect(failure).toMatch(new RegExp(`Cannot connect to Redis at redis://${host}: .*Check that it runs`));
  expect(failure).not.toContain('hunter2');
});

describeWithRedis('on Redis', () => {
  const changed = (parts) => Object.assign(new URL(REDIS_URL), parts).href;

  test('a wrong password fails the start, and is not printed', async () => {
    const failure = await failureOf(changed({ username: 'nobody', password: 'hunter2' }));
    expect(failure).toMatch(/WRONGPASS.*Check the user and password/);
    expect(failure).not.toContain('hunter2');
  });

  test('an unknown database fails the start, and is not taken for database 0', async () => {
    expect(await failureOf(changed({ pathname: '/99999' }))).toContain('Check the number of the database');
  });

  test('a server that stays silent fails the start', async () => {
    const proxy = await redisProxy();
    proxy.stall();
    expect(await failureOf(proxy.url)).toContain('Cannot connect to Redis');
  }, 20_000);

  test('closing lets a command finish, and refuses later ones', async () => {
    const redis = new RedisConnection(REDIS_URL, 'A test');
    await redis.open();
    const [answer] = await Promise.all([redis.run((client) => client.ping()), redis.close()]);
    expect(answer).toBe('PONG');
    await expect(redis.run((client) => client.ping())).rejects.toThrow('it is not open');
  });
});
