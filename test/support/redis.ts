import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { relative } from 'node:path';
import { Redis } from 'ioredis';
import { ROOT } from './project.js';

/** The server that `.ci/services` starts. Others may be using it, so tests keep to keys of their own. */
export const REDIS_URL = process.env.BEANWIRE_REDIS_URL || 'redis://127.0.0.1:6379';

const prefixes = [];
const proxies = [];
let client;
let hasSkipped = false;

afterAll(async () => {
  for (const proxy of proxies) proxy.close();
  for (const prefix of prefixes) {
    const keys = await redisKeys(prefix);
    if (keys.length > 0) await redisClient().del(keys);
  }
  client?.disconnect();
  if (!hasSkipped) return;
  const file = relative(ROOT, expect.getState().testPath);
  process.stderr.write(`Skipped ${file} on Redis. Run .ci/services, and set BEANWIRE_TEST_SERVICES=1.\n`);
});

/** A `describe` whose tests need Redis. With BEANWIRE_TEST_SERVICES a server that does not answer fails them. */
export function describeWithRedis(title, describeTests) {
  const isSkipped = !process.env.BEANWIRE_TEST_SERVICES;
  hasSkipped ||= isSkipped;
  (isSkipped ? describe.skip : describe)(title, describeTests);
}

/** A prefix that no other test has. Its keys are deleted after the last test of the file. Call it inside a test. */
export function redisPrefix() {
  prefixes.push(`beanwire-test:${randomBytes(6).toString('hex')}:`);
  return prefixes.at(-1);
}

/** A connection for looking at what was stored. */
export function redisClient() {
  return (client ??= new Redis(REDIS_URL, { maxRetriesPerRequest: 1 }));
}

export async function redisKeys(prefix) {
  const batches = await redisClient()
    .scanStream({ match: `${prefix}*`, count: 1000 })
    .toArray();
  return [...new Set(batches.flat())];
}

/** A way to Redis at `url` that can fail: `cut()` drops connections, `stall()` swallows what they send, `mend()` ends both. */
export async function redisProxy() {
  const { hostname, port } = new URL(REDIS_URL);
  const sockets = new Set();
  let state = 'whole';
  const server = createServer((near) => {
    if (state === 'cut') return near.destroy();
    const far = connect(Number(port || 6379), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => state === 'whole' && to.write(bytes));
      from.on('error', () => {});
      from.on('close', () => sockets.delete(from) && to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    url: Object.assign(new URL(REDIS_URL), { host: `127.0.0.1:${server.address().port}` }).href,
    stall: () => void (state = 'stalled'),
    mend: () => void (state = 'whole'),
    cut() {
      state = 'cut';
      for (const socket of sockets) socket.destroy();
    },
    close() {
      proxy.cut();
      server.close();
    },
  };
  proxies.push(proxy);
  return proxy;
}
