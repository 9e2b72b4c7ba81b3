import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { relative } from 'node:path';
import amqp from 'amqplib';
import { ROOT } from './project.js';

/** The broker that `.ci/services` starts. Others may be using it, so tests keep to names of their own. */
export const AMQP_URL = process.env.BEANWIRE_AMQP_URL || 'amqp://guest:guest@127.0.0.1:5672';

const { hostname, port, username, password } = new URL(AMQP_URL);

/** Where the same broker speaks STOMP. */
export const STOMP = {
  host: hostname,
  port: Number(process.env.BEANWIRE_STOMP_PORT || 61613),
  login: decodeURIComponent(username) || 'guest',
  passcode: decodeURIComponent(password) || 'guest',
};

const names = [];
const proxies = [];
let connection;
let hasSkipped = false;

afterAll(async () => {
  for (const proxy of proxies) proxy.close();
  if (names.length > 0 && process.env.BEANWIRE_TEST_SERVICES) {
    const channel = await rabbitChannel();
    for (const name of names) {
      await channel.deleteQueue(name);
      await channel.deleteExchange(name);
    }
  }
  await (await connection)?.close();
  if (!hasSkipped) return;
  const file = relative(ROOT, expect.getState().testPath);
  process.stderr.write(`Skipped ${file} on RabbitMQ. Run .ci/services, and set BEANWIRE_TEST_SERVICES=1.\n`);
}, 60_000);

/** A `describe` whose tests need RabbitMQ. With BEANWIRE_TEST_SERVICES a broker that does not answer fails them. */
export function describeWithRabbit(title, describeTests) {
  const isSkipped = !process.env.BEANWIRE_TEST_SERVICES;
  hasSkipped ||= isSkipped;
  (isSkipped ? describe.skip : describe)(title, describeTests);
}

/**
 * A name that no other test has. The queue and the exchange of that name are deleted after the last test of the file,
 * and so are those of the name with each of the `suffixes`. Call it inside a test.
 */
export function rabbitName(...suffixes) {
  const name = `beanwire-test-${randomBytes(6).toString('hex')}`;
  names.push(name, ...suffixes.map((suffix) => name + suffix));
  return name;
}

/** A new channel of amqplib, with confirms, for looking at the broker and for playing another client. */
export async function rabbitChannel() {
  const channel = await (
    await (connection ??= amqp.connect(AMQP_URL, { noDelay: true }))
  ).createConfirmChannel();
  return channel.on('error', () => {});
}

/**
 * A way to the broker that can fail: `cut()` drops connections, `stall()` swallows what they send, `mend()` ends both.
 * It leads to AMQP, at `url`; given `STOMP.port` it leads there, at `port`.
 */
export async function rabbitProxy(target = Number(port || 5672)) {
  const sockets = new Set();
  let state = 'whole';
  const server = createServer({ noDelay: true }, (near) => {
    if (state === 'cut') return near.destroy();
    const far = connect({ port: target, host: hostname, noDelay: true });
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
    port: server.address().port,
    url: Object.assign(new URL(AMQP_URL), { host: `127.0.0.1:${server.address().port}` }).href,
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
