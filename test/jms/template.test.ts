import { failure } from '../support/context.js';
import { NOW, describeBrokers, gate, listening, messaging, newName, until } from './support.js';

const DATABASE = `<jdbc:data-source url="sqlite::memory:"/>
  <bean id="manager" class="beanwire/jdbc#DataSourceTransactionManager" autowire="constructor"/>`;

describeBrokers((url) => {
  async function withQueue({ body, attributes = '', ...options } = {}) {
    const queue = newName();
    return {
      queue,
      ...(await messaging(url, body, { ...options, queues: `<jms:queue name="${queue}" ${attributes}/>` })),
    };
  }

  test('a message arrives with its headers, as JSON, and is taken once', async () => {
    const { jms, queue } = await withQueue();
    const headers = { tenant: 'é', count: 1.5, rush: true };
    await jms.convertAndSend(
      queue,
      { tags: new Set(['a']), big: 2n ** 70n },
      { headers, correlationId: 'c' },
    );
    const message = await jms.receive(queue);
    expect(message).toMatchObject({
      headers,
      correlationId: 'c',
      destination: queue,
      contentType: 'application/json',
    });
    expect(String(message.body)).toBe('{"tags":["a"],"big":"1180591620717411303424"}');
    expect(await jms.receive(queue, NOW)).toBeUndefined();
  });

  test('messages keep their order, and receive waits for one', async () => {
    const { jms, queue } = await withQueue();
    const first = jms.receiveAndConvert(queue);
    await Promise.all([1, 2, 3].map((number) => jms.convertAndSend(queue, number)));
    expect([
      await first,
      await jms.receiveAndConvert(queue, NOW),
      await jms.receiveAndConvert(queue, NOW),
    ]).toEqual([1, 2, 3]);
  });

  test('bytes and text are not JSON', async () => {
    const { jms, queue } = await withQueue();
    await jms.convertAndSend(queue, Buffer.from([0, 255]));
    await jms.send(queue, { body: Buffer.from([0xe9]), contentType: 'text/plain; charset=ISO-8859-1' });
    await jms.send(queue, { body: '\uFEFF[1]' });
    expect([...(await jms.receiveAndConvert(queue))]).toEqual([0, 255]);
    expect(await jms.receiveAndConvert(queue)).toBe('é');
    expect(await jms.receiveAndConvert(queue)).toEqual([1]);
  });

  test('a template has a default destination and a converter', async () => {
    const queue = newName();
    const { jms } = await messaging(url, '<bean id="simple" class="beanwire/jms#SimpleMessageConverter"/>', {
      queues: `<jms:queue name="${queue}"/>`,
      template: `default-destination="${queue}" message-converter="simple"`,
    });
    await jms.convertAndSend('plain');
    expect(String((await jms.receive()).body)).toBe('plain');
    expect((await failure(jms.convertAndSend({}))).name).toBe('MessageConversionError');
  });

  test('a message that no queue takes is an error, and fails no other', async () => {
    const { jms, queue } = await withQueue();
    const outcomes = await Promise.allSettled(
      [queue, newName(), { topic: newName() }, queue].map((to) => jms.convertAndSend(to, 1, { id: 'same' })),
    );
    const unroutable = 'UnroutableMessageError';
    expect(outcomes.map(({ reason }) => reason?.name)).toEqual([
      undefined,
      unroutable,
      unroutable,
      undefined,
    ]);
    await jms.convertAndSend({ topic: newName() }, 1, { mandatory: false });
  });

  test('a higher priority goes first', async () => {
    const { jms, queue } = await withQueue({ attributes: 'max-priority="5"' });
    await jms.convertAndSend(queue, 'low');
    await jms.convertAndSend(queue, 'high', { priority: 4 });
    expect([await jms.receiveAndConvert(queue), await jms.receiveAndConvert(queue)]).toEqual(['high', 'low']);
  });

  test('an expired message is dropped', async () => {
    const { jms, queue } = await withQueue();
    await jms.convertAndSend(queue, 'stale', { timeToLive: 1 });
    await jms.convertAndSend(queue, 'fresh', { timeToLive: 60_000 });
    const sent = Date.now();
    await until(() => Date.now() > sent + 50);
    expect(await jms.receiveAndConvert(queue)).toBe('fresh');
  });

  test('what cannot be sent is refused', async () => {
    const { jms, queue } = await withQueue();
    for (const [args, text] of [
      [[queue, undefined], 'undefined'],
      [[queue, { total: NaN }], 'NaN'],
      [[queue, { total: Promise.resolve(1) }], 'a promise'],
      [['', 1], 'destination is not valid'],
      [[1], 'No destination'],
      [[queue, 1, { priority: 256 }], 'priority is not valid'],
      [[queue, 1, { headers: { CC: 'other' } }], "named 'CC'"],
      [[queue, 1, { headers: { a: {} } }], "header 'a'"],
      [[queue, 1, { headers: { a: 'x'.repeat(40_000) } }], '32 KB'],
    ])
      expect((await failure(jms.convertAndSend(...args))).message).toContain(text);
    expect(await jms.receive(queue, NOW)).toBeUndefined();
  });

  test('receiveAndConvert keeps what it cannot read as a dead letter', async () => {
    const { jms, queue } = await withQueue();
    await jms.send(queue, { body: '{' });
    expect((await failure(jms.receiveAndConvert(queue))).name).toBe('MessageConversionError');
    expect(String((await jms.receive(`${queue}.dead`)).body)).toBe('{');
  });

  test('each request gets its own reply', async () => {
    const queue = newName();
    const handle = (number) => new Promise((resolve) => setTimeout(resolve, 10 - number, number * 2));
    const { jms } = await messaging(url, listening(queue, 'concurrency="5"'), { handle });
    const replies = await Promise.all([0, 1, 2, 3].map((number) => jms.convertSendAndReceive(queue, number)));
    expect(replies).toEqual([0, 2, 4, 6]);
  });

  test('a request times out, and fails when the context closes', async () => {
    const { jms, queue, context } = await withQueue();
    expect((await failure(jms.convertSendAndReceive(queue, 1, { replyTimeout: 50 }))).name).toBe(
      'JmsTimeoutError',
    );
    const waiting = failure(jms.convertSendAndReceive(queue, 2));
    await until(async () => (await jms.receiveAndConvert(queue)) === 2);
    await context.close();
    expect((await waiting).message).toContain('closed before the reply');
    expect((await failure(jms.convertAndSend(queue, 3))).message).toContain('the connection is closed');
  });

  test('with session-transacted, a message waits for the commit', async () => {
    const { jms, queue, context } = await withQueue({
      body: DATABASE,
      template: 'session-transacted="true"',
    });
    const manager = context.getBean('manager');
    await failure(
      manager.execute({}, async () => {
        await jms.convertAndSend(queue, 'dropped');
        throw new Error('no');
      }),
    );
    await manager.execute({}, async () => {
      await jms.convertAndSend(queue, 'kept');
      expect(await jms.receive(queue, NOW)).toBeUndefined();
    });
    expect(await jms.receiveAndConvert(queue, NOW)).toBe('kept');
  });

  test('with session-transacted, a message that comes after the rollback is refused', async () => {
    const { jms, queue, context } = await withQueue({
      body: DATABASE,
      template: 'session-transacted="true"',
    });
    const { open, opened } = gate();
    let late;
    await failure(
      context.getBean('manager').execute({}, () => {
        late = opened.then(() => jms.convertAndSend(queue, 'late'));
        throw new Error('no');
      }),
    );
    open();
    expect((await failure(late)).message).toMatch(/transaction/);
    expect(await jms.receive(queue, NOW)).toBeUndefined();
  });

  test('the connection tells its health', async () => {
    const { connection, context } = await withQueue();
    expect(connection.health()).toEqual({ status: 'UP', details: { broker: url.replace(/\/\/.*@/, '//') } });
    await context.close();
    expect(connection.health().status).toBe('DOWN');
  });
});
