import { DeadLetterError } from 'beanwire/jms';
import { TransactionSynchronizationManager, currentTransactionStatus } from 'beanwire/tx';
import { NOW, describeBrokers, gate, listening, messaging, newName, until } from './support.js';

const DATABASE = `<jdbc:data-source url="sqlite::memory:"/>
  <bean id="manager" class="beanwire/jdbc#DataSourceTransactionManager" autowire="constructor"/>
  <bean id="jdbc" class="beanwire/jdbc#JdbcTemplate" autowire="constructor"/>`;

const fail = () => {
  throw new Error('out of stock');
};

describeBrokers((url) => {
  let queue;
  let seen;
  beforeEach(() => {
    queue = newName();
    seen = [];
  });
  const note = (payload) => void seen.push(payload);

  test('a method gets the payload, the headers and the message, and its result is sent on', async () => {
    const handle = (payload, headers, message) => [payload, headers, message.attempt];
    const { jms } = await messaging(url, listening(queue, '', `response-destination="${queue}.a"`), {
      handle,
    });
    await jms.convertAndSend(queue, 'tea', { id: 'm1', headers: { size: 2 } });
    const reply = await jms.receive(`${queue}.a`);
    expect([String(reply.body), reply.correlationId]).toEqual(['["tea",{"size":2},1]', 'm1']);
  });

  test('a payload takes its declared type, and one that cannot goes to the dead letters at once', async () => {
    const files = {
      'orders.ts': `import type { JmsMessage, MessageHeaders } from 'beanwire/jms';
        export class Order { constructor(readonly due: Date, readonly counts: Map<string, number>) {} }
        export class Orders {
          place(message: JmsMessage, order: Order, headers: MessageHeaders) {
            return [order instanceof Order, order.due.getUTCFullYear(), order.counts.get('tea'), headers.a, message.attempt];
          }
          size(body: Buffer) { return body.length; }
          onMessage(message) { return message.contentType; }
        }`,
    };
    const body = `<bean id="orders" class="./orders.ts#Orders" scope="prototype"/>
      <jms:listener-container>
        <jms:listener destination="${queue}" ref="orders" method="place"/>
        <jms:listener destination="${queue}.a" ref="orders" method="size"/>
        <jms:listener destination="${queue}.b" ref="orders"/>
      </jms:listener-container>`;
    const { jms } = await messaging(url, body, { files });
    const order = { due: new Date('2030-01-02'), counts: new Map([['tea', 3]]) };
    expect(await jms.convertSendAndReceive(queue, order, { headers: { a: 'b' } })).toEqual([
      true,
      2030,
      3,
      'b',
      1,
    ]);
    expect(await jms.convertSendAndReceive(`${queue}.a`, 'abc')).toBe(5);
    expect(await jms.convertSendAndReceive(`${queue}.b`, 1)).toBe('application/json');

    await jms.convertAndSend(queue, { due: 'soon', counts: {} });
    await jms.send(queue, { body: '{"password": hunter22' });
    const letters = [await jms.receive(`${queue}.dead`), await jms.receive(`${queue}.dead`)];
    expect(
      letters.map(({ headers }) => [headers['dead-letter-attempts'], headers['dead-letter-reason']]),
    ).toEqual([
      [1, expect.stringContaining('payload.due must be')],
      [1, expect.stringMatching(/The body is not valid JSON$/)],
    ]);
  });

  test('no more handlers run than the concurrency, and no more messages are held than the prefetch', async () => {
    const { open, opened } = gate();
    const handle = (payload) => (note(payload), opened);
    const { jms } = await messaging(url, listening(queue, 'concurrency="1-2" prefetch="3"'), { handle });
    for (const number of [1, 2, 3, 4]) await jms.convertAndSend(queue, number);
    expect(await jms.receiveAndConvert(queue)).toBe(4);
    await until(() => seen.length >= 2);
    expect(seen).toEqual([1, 2]);
    open();
    await until(() => seen.length === 3);
  });

  test('a failure is tried again after growing delays, and then is a dead letter with its reason', async () => {
    const handle = (_payload, _headers, { attempt, destination }) => (note([attempt, destination]), fail());
    const settings = 'max-attempts="4" retry-delay="10ms" max-retry-delay="25ms"';
    const { jms, incidents } = await messaging(url, listening(queue, settings), { handle });
    await jms.convertAndSend(queue, 'tea', { id: 'm1', headers: { a: 1 } });
    const { id, body, headers } = await jms.receive(`${queue}.dead`);
    expect([id, String(body)]).toEqual(['m1', '"tea"']);
    expect(headers).toEqual({
      a: 1,
      'dead-letter-reason': expect.stringContaining('out of stock'),
      'dead-letter-source': queue,
      'dead-letter-attempts': 4,
      'dead-letter-time': expect.stringMatching(/^\d{4}-/),
    });
    expect(seen).toEqual([1, 2, 3, 4].map((attempt) => [attempt, queue]));
    expect(incidents.map(({ problems }) => problems[0].remedy)).toEqual([
      ...[10, 20, 25].map((delay) => `It is tried again in ${delay} ms.`),
      `It goes to the queue '${queue}.dead'.`,
    ]);
  });

  test('a retry holds up no other message, and outlasts a restart', async () => {
    const body = listening(queue, 'retry-delay="600ms" retry-multiplier="1"');
    const first = await messaging(url, body, { handle: (payload) => (payload === 'bad' ? fail() : payload) });
    const sent = Date.now();
    await first.jms.convertAndSend(queue, 'bad');
    expect(await first.jms.convertSendAndReceive(queue, 'good')).toBe('good');
    await first.context.close();
    await messaging(url, body, { handle: (payload, _headers, { attempt }) => note([payload, attempt > 1]) });
    await until(() => seen.length > 0);
    expect(seen).toEqual([['bad', true]]);
    expect(Date.now() - sent).toBeGreaterThan(590);
  });

  test('a DeadLetterError ends the attempts, and an error handler hears of it', async () => {
    const files = {
      'errors.js':
        'export class Errors { heard = []; handleError(error, message) { this.heard.push(error.message, message.id); } }',
    };
    const body = `<bean id="errors" class="./errors.js"/>${listening(queue, `error-handler="errors" dead-letter-queue="${queue}.a"`)}`;
    const handle = () => Promise.reject(new DeadLetterError('no such shop'));
    const { jms, context, incidents } = await messaging(url, body, { handle, files });
    await jms.convertAndSend(queue, 1, { id: 'm1' });
    expect((await jms.receive(`${queue}.a`)).headers['dead-letter-attempts']).toBe(1);
    expect([context.getBean('errors').heard, incidents]).toEqual([['no such shop', 'm1'], []]);
  });

  test('a listener to the dead letters of its container has dead letters of its own', async () => {
    const body = listening(queue, `dead-letter-queue="${queue}" max-attempts="1"`);
    const { jms, incidents } = await messaging(url, body, { handle: fail });
    await jms.convertAndSend(queue, 'tea');
    expect([await jms.receiveAndConvert(`${queue}.dead`), incidents.length]).toEqual(['tea', 1]);
  });

  test('a message that a generator never looked at is kept', async () => {
    const { jms } = await messaging(url, listening(queue, 'max-attempts="1"'), { *handle() {} });
    await jms.convertAndSend(queue, 'tea');
    expect((await jms.receive(`${queue}.dead`)).headers['dead-letter-reason']).toContain('is a generator');
  });

  test('messages are handled while beans of a higher phase stop', async () => {
    const files = {
      'late.js': `export class Late {
        constructor(jms) { this.jms = jms; }
        start() {}
        isRunning() { return !this.reply; }
        isAutoStartup() { return true; }
        getPhase() { return Number.MAX_SAFE_INTEGER; }
        async stop() { this.reply = await this.jms.convertSendAndReceive('${queue}', 1, { replyTimeout: 4000 }); }
      }`,
    };
    const body = `<bean id="late" class="./late.js" c:jms-ref="jmsTemplate"/>${listening(queue)}`;
    const { context, incidents } = await messaging(url, body, { files, handle: () => 'still here' });
    const late = context.getBean('late');
    await context.close();
    expect([late.reply, incidents]).toEqual(['still here', []]);
  });

  test('a message is done with only when its transaction has committed', async () => {
    const body =
      DATABASE + listening(queue, 'transaction-manager="manager" retry-delay="10ms" retry-multiplier="1"');
    async function handle(_payload, _headers, { attempt }) {
      await jdbc.update('INSERT INTO notes VALUES (?)', [attempt]);
      if (attempt === 1) fail();
      if (attempt === 2) TransactionSynchronizationManager.registerSynchronization({ beforeCommit: fail });
      if (attempt === 3) currentTransactionStatus().setRollbackOnly();
      if (attempt === 4)
        TransactionSynchronizationManager.registerSynchronization({
          beforeCommit: () => currentTransactionStatus().setRollbackOnly(),
        });
      return attempt;
    }
    const { jms, context } = await messaging(url, body, { handle });
    const jdbc = context.getBean('jdbc');
    await jdbc.execute('CREATE TABLE notes (attempt INTEGER)');
    expect(await jms.convertSendAndReceive(queue, 1)).toBe(5);
    expect(await jdbc.queryForList('SELECT attempt FROM notes')).toEqual([{ attempt: 5 }]);
  });

  test('so it is with @Transactional', async () => {
    const files = {
      'notes.ts': `import { JmsListener, type JmsMessage } from 'beanwire/jms';
        import { Transactional, TransactionSynchronizationManager as current } from 'beanwire/tx';
        export class Notes {
          @JmsListener('${queue}') @Transactional()
          async add({ attempt }: JmsMessage) {
            current.registerSynchronization({ beforeCommit() { if (attempt === 1) throw new Error('conflict'); } });
            return attempt;
          }
        }`,
    };
    const body = `${DATABASE}<bean class="./notes.ts"/><tx:annotation-driven/><jms:annotation-driven/>
      <jms:listener-container factory-id="jmsListenerContainerFactory" retry-delay="10ms"/>`;
    const { jms, incidents } = await messaging(url, body, { files });
    expect(await jms.convertSendAndReceive(queue, 1)).toBe(2);
    expect(incidents[0].problems[0].remedy).toContain('10 ms');
  });

  test('a handler is outside the transaction that sent the message and started the listener', async () => {
    const handle = () => TransactionSynchronizationManager.isActualTransactionActive();
    const { jms, context } = await messaging(
      url,
      DATABASE + listening(queue, 'auto-startup="false"', 'id="late"'),
      { handle },
    );
    expect(context.getBean('late').isRunning()).toBe(false);
    const reply = await context.getBean('manager').execute({}, async () => {
      await context.getBean('late').start();
      return jms.convertSendAndReceive(queue, 1);
    });
    expect(reply).toBe(false);
  });

  test('each subscriber of a topic gets a copy, and a durable one also what it missed', async () => {
    const heard = (name) => ({ handle: (payload) => note(`${name} ${payload}`) });
    const durable = listening(queue, 'destination-type="durableTopic" client-id="x"', 'subscription="a"');
    const passing = listening(queue, 'destination-type="topic"');
    const { jms } = await messaging(url, listening(queue, '', 'subscription="b"'), {
      ...heard('b'),
      template: 'pub-sub-domain="true"',
    });
    const away = [await messaging(url, durable, heard('a')), await messaging(url, passing, heard('passing'))];
    await jms.convertAndSend(queue, 1);
    await until(() => seen.length === 3);
    for (const { context } of away) await context.close();
    await jms.convertAndSend(queue, 2);
    await messaging(url, durable, heard('a'));
    await messaging(url, passing, heard('passing'));
    await jms.convertAndSend(queue, 3);
    await until(() => seen.length >= 8);
    expect(seen.sort()).toEqual(['a 1', 'a 2', 'a 3', 'b 1', 'b 2', 'b 3', 'passing 1', 'passing 3']);
  });

  test('a topic may have wildcards, and a retry goes to its own subscriber alone', async () => {
    const handle = (_payload, _headers, { attempt, destination }) =>
      attempt === 1 ? fail() : note(destination);
    const { jms } = await messaging(
      url,
      listening(`${queue}.*.paid.#`, 'destination-type="topic" retry-delay="10ms"'),
      { handle },
    );
    const others = [];
    await messaging(url, listening(`${queue}.eu.paid`, 'destination-type="topic"'), {
      handle: (each) => void others.push(each),
    });
    const topics = ['eu.paid', 'us.paid.in.full', 'paid', 'eu.west.paid'].map((end) => `${queue}.${end}`);
    const outcomes = await Promise.allSettled(topics.map((topic) => jms.convertAndSend({ topic }, 1)));
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected', 'rejected']);
    await until(() => seen.length === 2 && others.length > 0);
    expect([seen.sort(), others]).toEqual([topics.slice(0, 2), [1]]);
  });

  test('closing waits for the handler that runs, and gives back what was only prefetched', async () => {
    const { open, opened } = gate();
    async function handle(payload) {
      note(payload);
      await opened;
      await jms.convertAndSend(`${queue}.a`, 'finished');
    }
    const { jms, context } = await messaging(url, listening(queue, 'prefetch="5"'), {
      handle,
      queues: `<jms:queue name="${queue}.a"/>`,
    });
    for (const number of [1, 2]) await jms.convertAndSend(queue, number);
    await until(() => seen.length === 1);
    const closed = context.close().then(() => note('closed'));
    const other = await messaging(url);
    expect(seen).toEqual([1]);
    open();
    await closed;
    expect(seen).toEqual([1, 'closed']);
    expect(await other.jms.receiveAndConvert(`${queue}.a`, NOW)).toBe('finished');
    await messaging(url, listening(queue), { handle: note });
    await until(() => seen.length === 3);
    expect(seen).toEqual([1, 'closed', 2]);
  });
});
