import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beans } from '../docs/support.js';
import { failure } from '../support/context.js';
import { IOC, ROOT, ioc, start } from '../support/project.js';
import { AMQP_URL, describeWithRabbit, rabbitChannel, rabbitProxy } from '../support/rabbit.js';
import { application } from '../tx/support.js';
import { NOW, gate, listening, messaging, newName, until } from './support.js';

const numbers = (count) => Array.from({ length: count }, (_, index) => index);

/** A consumer for a process of its own, which writes down what it has handled. */
function consumer(queue, settings) {
  const folder = application({
    'handler.js': `import { appendFileSync } from 'node:fs';
      export class Handler {
        async handle(payload) {
          if (payload === 'poison') process.kill(process.pid, 'SIGKILL');
          if (payload >= Number(process.env.STUCK_FROM)) await new Promise(() => console.log('stuck on ' + payload));
          await new Promise((resolve) => setTimeout(resolve, 2));
          appendFileSync('done', payload + '\\n');
        }
      }`,
    'beans.xml': beans(
      '<jms:connection url="${amqp.url}"/><bean id="handler" class="./handler.js"/>',
      listening(queue, settings),
    ),
  });
  const file = join(folder, 'done');
  return {
    run: (env) => start(folder, [IOC, 'run', 'beans.xml'], { AMQP_URL, ...env }),
    done: () =>
      existsSync(file)
        ? [...new Set(readFileSync(file, 'utf8').trim().split('\n').map(Number))].sort((a, b) => a - b)
        : [],
  };
}

describeWithRabbit('on RabbitMQ', () => {
  let queue;
  let queues;
  beforeEach(() => {
    queue = newName();
    queues = `<jms:queue name="${queue}"/>`;
  });

  test('a consumer that is killed mid-stream loses no message', async () => {
    const { jms } = await messaging(AMQP_URL, '', { queues });
    await Promise.all(numbers(300).map((number) => jms.convertAndSend(queue, number)));
    const { run, done } = consumer(queue, 'concurrency="4" prefetch="20"');
    for (const from of [100, 200]) {
      const victim = run({ STUCK_FROM: String(from) });
      await victim.printed('stuck on');
      victim.child.kill('SIGKILL');
      await victim.ended;
      expect(done().length).toBeLessThanOrEqual(from);
    }
    const last = run();
    await until(() => done().length === 300);
    last.child.kill('SIGTERM');
    expect((await last.ended).stderr).toBe('');
    expect(done()).toEqual(numbers(300));
    for (const end of ['', '.redelivered', '.dead'])
      expect(await jms.receive(queue + end, NOW)).toBeUndefined();
  }, 90_000);

  test('a message that kills its process ends as a dead letter, and those around it do not', async () => {
    const { jms } = await messaging(AMQP_URL, '', { queues });
    for (const payload of [0, 1, 'poison', 2, 3, 4]) await jms.convertAndSend(queue, payload);
    const { run, done } = consumer(queue, 'concurrency="3" prefetch="10" max-redeliveries="2"');
    for (const _ of numbers(3)) expect((await run().ended).status).toBe('SIGKILL');
    const survivor = run();
    const letter = await jms.receive(`${queue}.dead`);
    expect([String(letter.body), letter.headers['dead-letter-reason']]).toEqual([
      '"poison"',
      expect.stringContaining('delivered 3 times'),
    ]);
    await until(() => done().length === 5);
    survivor.child.kill('SIGTERM');
    expect((await survivor.ended).status).not.toBe('SIGKILL');
    expect(await jms.receive(`${queue}.dead`, NOW)).toBeUndefined();
  }, 90_000);

  test('cutting the connection of a consumer and publisher loses no message', async () => {
    const proxy = await rabbitProxy();
    const seen = new Set();
    const cuts = new Set([50, 150]);
    async function handle(number) {
      if (cuts.delete(number)) return (proxy.cut(), seen.add(number), undefined);
      await new Promise((resolve) => setTimeout(resolve, 1));
      seen.add(number);
    }
    const { jms, connection, incidents } = await messaging(
      proxy.url,
      listening(queue, 'concurrency="4" prefetch="20"'),
      { handle, connection: 'send-timeout="30s"' },
    );
    const sending = Promise.all(
      numbers(4).map(async (lane) => {
        for (let number = lane; number < 400; number += 4) await jms.convertAndSend(queue, number);
      }),
    );
    for (const count of [1, 2]) {
      await until(() => incidents.length === count);
      expect(connection.health().status).toBe('DOWN');
      proxy.mend();
    }
    await sending;
    await until(() => seen.size === 400);
    expect(connection.health().status).toBe('UP');
    expect(incidents.map(({ message }) => /connection to .* was lost/.test(message))).toEqual([true, true]);
  }, 60_000);

  test('a reply finds its way after an outage', async () => {
    const proxy = await rabbitProxy();
    const [asked, answer] = [gate(), gate()];
    await messaging(AMQP_URL, listening(queue), { handle: () => (asked.open(), answer.opened) });
    const { jms, incidents } = await messaging(proxy.url);
    const reply = jms.convertSendAndReceive(queue, 1);
    await asked.opened;
    proxy.cut();
    await until(() => incidents.length > 0);
    answer.open('late');
    proxy.mend();
    expect(await reply).toBe('late');
  });

  test('sending fails without a confirm, is not made up for later, and a silent broker does not hold up closing', async () => {
    const proxy = await rabbitProxy();
    const { jms, connection, context } = await messaging(proxy.url, '', {
      queues,
      connection: 'send-timeout="1500ms"',
    });
    proxy.cut();
    expect((await failure(jms.convertAndSend(queue, 'never'))).name).toBe('JmsTimeoutError');
    proxy.mend();
    await until(() => connection.health().status === 'UP');
    await jms.convertAndSend(queue, 'next');
    expect(await jms.receiveAndConvert(queue)).toBe('next');
    proxy.stall();
    expect((await failure(jms.convertAndSend(queue, 'unconfirmed'))).message).toContain('it is silent');
    await context.close();
  }, 60_000);

  test('a listener makes its queue again when that is deleted', async () => {
    const { jms, incidents } = await messaging(AMQP_URL, listening(queue), { handle: () => 'back' });
    await (await rabbitChannel()).deleteQueue(queue);
    await until(async () => (await jms.convertSendAndReceive(queue, 1).catch(() => {})) === 'back');
    expect(incidents[0].message).toContain('the queue was deleted');
  });

  test('a queue that exists is used as it is, and one that refuses a message fails the sending', async () => {
    const channel = await rabbitChannel();
    await channel.assertQueue(queue, { maxLength: 1, overflow: 'reject-publish' });
    await channel.assertQueue(`${queue}.a`, { arguments: { 'x-queue-type': 'quorum' } });
    const { jms } = await messaging(AMQP_URL, listening(`${queue}.a`), { queues, handle: () => 'quorum' });
    await jms.convertAndSend(queue, 1);
    expect((await failure(jms.convertAndSend(queue, 2))).message).toContain('nacked');
    expect((await channel.get(queue, { noAck: true })).properties.deliveryMode).toBe(2);
    expect(await jms.convertSendAndReceive(`${queue}.a`, 1)).toBe('quorum');
  });

  test('a retry is not lost while its queue is full', async () => {
    const channel = await rabbitChannel();
    await channel.assertQueue(queue, { maxLength: 1, overflow: 'reject-publish' });
    const { open, opened } = gate();
    const seen = [];
    async function handle(payload, _headers, { attempt }) {
      seen.push(payload);
      if (attempt > 1) return;
      await opened;
      if (payload === 'first') throw new Error('not yet');
    }
    const body = listening(queue, 'retry-delay="600ms"', 'id="listener"');
    const { jms, context } = await messaging(AMQP_URL, body, { handle });
    const listener = context.getBean('listener');
    await jms.convertAndSend(queue, 'first');
    await until(() => seen.length === 1);
    const stopped = listener.stop();
    await until(async () => (await channel.checkQueue(queue)).consumerCount === 0);
    await jms.convertAndSend(queue, 'filler');
    open();
    await stopped;
    await until(async () => (await channel.checkQueue(`${queue}.retry.600`)).messageCount === 0);
    await listener.start();
    await until(() => seen.length === 3);
    expect(seen.sort()).toEqual(['filler', 'first', 'first']);
  }, 60_000);

  test('more messages may fail at once than a connection has channels', async () => {
    const url = Object.assign(new URL(AMQP_URL), { search: 'channelMax=10' }).href;
    const { open, opened } = gate();
    let count = 0;
    const handle = () => (++count === 30 && open(), opened.then(() => Promise.reject(new Error('down'))));
    const body = listening(queue, 'concurrency="30" max-attempts="1"');
    const { jms, incidents } = await messaging(url, body, { handle });
    const channel = await rabbitChannel();
    await channel.assertQueue(`${queue}.dead`);
    await Promise.all(numbers(30).map((number) => jms.convertAndSend(queue, number)));
    await until(async () => (await channel.checkQueue(`${queue}.dead`)).messageCount === 30);
    expect([count, incidents.length]).toEqual([30, 30]);
  }, 60_000);

  test('an amqplib with other private fields works all the same', async () => {
    const folder = application({
      'hide.cjs': `const amqp = require(${JSON.stringify(join(ROOT, 'node_modules/amqplib'))});
        const { connect } = amqp;
        amqp.connect = async (...args) => {
          const model = await connect(...args);
          console.log('hidden');
          return new Proxy({}, { get: (_, key) => (key === 'connection' ? undefined : model[key]?.bind(model)) });
        };`,
      'main.js': `export class Main {
        constructor(jms) { this.jms = jms; }
        async run() { await this.jms.convertAndSend('${queue}', 1); console.log('sent'); }
      }`,
      'beans.xml': beans(
        `<jms:connection url="\${amqp.url}">${queues}</jms:connection><jms:template/>`,
        '<bean class="./main.js" run-method="run"><constructor-arg ref="jmsTemplate"/></bean>',
      ),
    });
    const { child, printed, ended } = start(folder, ['--require', './hide.cjs', IOC, 'run', 'beans.xml'], {
      AMQP_URL,
    });
    await printed('sent');
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ stdout: 'hidden\nsent\n', stderr: '' });
  });

  test('a retry that an earlier release stored goes on where it was', async () => {
    const { body, properties } = JSON.parse(readFileSync(join(ROOT, 'fixtures/jms/retry-v1.json'), 'utf8'));
    let seen;
    await messaging(AMQP_URL, listening(queue), {
      handle: (payload, _headers, message) => void (seen = { payload, ...message }),
    });
    (await rabbitChannel()).sendToQueue(queue, Buffer.from(body), properties);
    await until(() => seen);
    expect(seen).toMatchObject({
      payload: { sku: 'tea' },
      attempt: 3,
      redelivered: true,
      destination: 'orders.paid',
    });
    expect(seen.headers).toEqual({ tenant: 'acme' });
  });

  test('an application that only sends ends by itself, and a wrong password is not printed', async () => {
    const folder = application({
      'main.js': `export class Main { constructor(jms) { this.jms = jms; } run() { return this.jms.convertAndSend('${queue}', 1); } }`,
      'beans.xml': beans(
        `<jms:connection url="\${amqp.url}">${queues}</jms:connection><jms:template/>`,
        '<bean class="./main.js" run-method="run"><constructor-arg ref="jmsTemplate"/></bean>',
      ),
    });
    expect(await ioc(folder, ['run', 'beans.xml'], { AMQP_URL })).toMatchObject({ status: 0, stderr: '' });
    expect((await (await rabbitChannel()).checkQueue(queue)).messageCount).toBe(1);

    const wrong = Object.assign(new URL(AMQP_URL), { password: 'hunter%2F22' }).href;
    const { status, stderr } = await ioc(folder, ['run', 'beans.xml'], { AMQP_URL: wrong });
    expect([status, stderr]).toEqual([1, expect.stringContaining('Check the user and password')]);
    expect(stderr).not.toContain('hunter');
  });
});
