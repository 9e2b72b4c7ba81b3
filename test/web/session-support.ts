import { REDIS_URL, describeWithRedis, redisPrefix } from '../support/redis.js';

export const SECRET = 'a-secret-that-is-long-enough-for-redis';

/** The attributes of `<mvc:sessions>` for keys of their own in Redis. */
export function inRedis(url = REDIS_URL, prefix = redisPrefix(), secret = SECRET) {
  return `redis="${url}" key-prefix="${prefix}" secret="${secret}"`;
}

/** Describes the same tests for both stores. They get a function that gives the attributes which choose the store. */
export function onStores(describeTests) {
  describe('in memory', () => describeTests(() => ''));
  describeWithRedis('in Redis', () => describeTests(inRedis));
}

/** A client that keeps its cookie, as a browser does. `at` gives the same client at another server. */
export function browser(app, jar = { cookie: undefined }) {
  async function send(path, init = {}) {
    const headers = { ...(jar.cookie && { cookie: jar.cookie }), ...init.headers };
    const response = await fetch(app.url + path, { redirect: 'manual', ...init, headers });
    const [setCookie] = response.headers.getSetCookie();
    if (setCookie) jar.cookie = setCookie.includes('Max-Age=0') ? undefined : setCookie.split(';')[0];
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    const { status } = response;
    return { status, setCookie, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }
  return {
    jar,
    send,
    get: async (path) => (await send(path)).body,
    at: (other) => browser(other, jar),
    copy: () => browser(app, { ...jar }),
  };
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 20));
}

/** The source of a bean that holds a request until the test lets it go on. */
export const GATE = `
export class Gate {
  isReached = false;
  open = () => {};
  pass() {
    this.isReached = true;
    return new Promise<void>((resolve) => (this.open = resolve));
  }
}`;

/** Starts a request and waits until it is at the gate. The function that this gives lets it finish. */
export async function hold(app, client, path) {
  const gate = app.context.getBean('gate');
  gate.isReached = false;
  const response = client.send(path);
  await until(() => gate.isReached);
  return () => (gate.open(), response);
}
