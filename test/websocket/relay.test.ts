import { IOC, start } from '../support/project.js';
import { STOMP, describeWithRabbit, rabbitName, rabbitProxy } from '../support/rabbit.js';
import { serve, webProject } from '../web/support.js';
import { document, stomp, until } from './support.js';

const APP = `export class App {
  availability = [];
  preSend({ command, headers, session }) { if (command === 'CONNECT' && headers.login) session.user = { name: headers.login }; }
  onApplicationEvent(event) { if ('isAvailable' in event) this.availability.push(event.isAvailable); }
}`;

function files({
  channel = rabbitName(),
  host = STOMP.host,
  port = STOMP.port,
  passcode = STOMP.passcode,
  more = '',
}) {
  const beans = document(`<bean id="app" class="./app.js#App"/>
    <websocket:message-broker application-destination-prefix="/app">
      <websocket:stomp-endpoint path="/stomp"/>
      <websocket:stomp-broker-relay relay-host="${host}" relay-port="${port}" user-channel="${channel}" ${more}
        system-login="${STOMP.login}" system-passcode="${STOMP.passcode}" client-login="${STOMP.login}" client-passcode="${passcode}"/>
      <websocket:client-inbound-channel><websocket:interceptors><ref bean="app"/></websocket:interceptors></websocket:client-inbound-channel>
    </websocket:message-broker>`);
  return { 'beans.xml': beans, 'app.js': APP };
}

async function relay(settings = {}, options) {
  const app = await serve(files(settings), options);
  const [template, { availability }] = ['brokerMessagingTemplate', 'app'].map((name) =>
    app.context.getBean(name),
  );
  return { ...app, ws: `${app.url}/stomp`, template, availability };
}

describeWithRabbit('a relay', () => {
  test("lets two processes reach each other's subscribers and users", async () => {
    const [channel, topic] = [rabbitName(), `/topic/${rabbitName()}`];
    const near = await relay({ channel }, { compiled: true });
    const theirs = files({ channel });
    const far = start(
      webProject({ ...theirs, 'beans.xml': theirs['beans.xml'].replace('quiet="true"', '') }),
      [IOC, 'run'],
    );
    await far.printed('Listening on');
    const url = `${/http:\S+/.exec(far.output.stderr)}/stomp`;
    const [ann, eve] = [
      await stomp(url, { login: 'ann', passcode: 'not for the broker' }),
      await stomp(url, { login: 'eve' }),
    ];
    const [news, own] = [await ann.subscribe(topic), await ann.subscribe('/user/queue/a')];
    const pried = await eve.subscribe('/user/**');

    await (await stomp(near.ws)).send(topic, 'one', { k: 'a:\nb', 'reply-to': '/temp-queue/x' });
    await near.template.convertAndSend(topic, { two: 2 });
    await near.template.convertAndSendToUser('ann', '/queue/a', 'three');
    await near.template.convertAndSendToUser('eve', '/queue/a', 'four');
    expect([await news.body(), await news.body(), await own.body(), await pried.body()]).toEqual([
      'one',
      '{"two":2}',
      'three',
      'four',
    ]);
    expect(news.all[0].headers).toMatchObject({ k: 'a:\nb' });
    expect(news.all[0].headers).not.toHaveProperty('reply-to');

    far.child.kill('SIGTERM');
    expect((await far.ended).stderr).not.toMatch('error');
  }, 60_000);

  test('keeps clients from the channel of the users', async () => {
    const channel = rabbitName();
    const { ws } = await relay({ channel });
    for (const key of ['beanwire.users', 'beanwire%2Eusers']) {
      const destination = `/exchange/amq.direct/${key}.${channel}`;
      await expect((await stomp(ws)).subscribe(destination)).rejects.toThrow('Access is denied.');
      await expect((await stomp(ws)).send(destination)).rejects.toThrow('Access is denied.');
    }
  });

  test('passes on acknowledgements and transactions', async () => {
    const queue = `/queue/${rabbitName()}`;
    const { ws } = await relay();
    const client = await stomp(ws);
    const jobs = await client.subscribe(queue, { ack: 'client-individual', 'prefetch-count': '1' });
    const transaction = client.client.begin();
    client.client.publish({ destination: queue, body: 'never', headers: { transaction: transaction.id } });
    transaction.abort();
    for (const body of ['one', 'two']) await client.send(queue, body);
    (await jobs.next()).nack();
    (await jobs.next()).ack();
    await jobs.next();
    expect(jobs.all.map(({ body }) => body)).toEqual(['one', 'one', 'two']);
  });

  test('lets a bad destination fail its sender alone', async () => {
    const topic = `/topic/${rabbitName()}`;
    const { ws, template } = await relay();
    const news = await (await stomp(ws)).subscribe(topic);
    await expect((await stomp(ws)).send('/nowhere/x')).rejects.toThrow(/^The broker refused a frame.$/);
    await expect(template.convertAndSend('/nowhere/x', 1)).rejects.toThrow('Cannot send to /nowhere/x');
    await template.convertAndSend(topic, 'still');
    expect(await news.body()).toBe('still');
  });

  test('keeps a name that a client may have chosen from failing the messages of others', async () => {
    const topic = `/topic/${rabbitName()}`;
    const { template } = await relay();
    const destinations = [`${topic}/a`, topic, topic + 'é'.repeat(128), topic, '/topic/', topic];
    const results = await Promise.allSettled(destinations.map((each) => template.convertAndSend(each, 1)));
    expect(results.map(({ status }) => status === 'fulfilled')).toEqual(
      destinations.map((each) => each === topic),
    );
  });

  test.each(['cut', 'stall'])(
    'tells clients of a %s, and comes back',
    async (mishap) => {
      const proxy = await rabbitProxy(STOMP.port);
      const more = mishap === 'stall' ? 'heartbeat-receive-interval="1s"' : '';
      const { ws, template, availability, errors } = await relay({
        host: '127.0.0.1',
        port: proxy.port,
        more,
      });
      const client = await stomp(ws);
      proxy[mishap]();
      expect(await client.error).toBe('The broker is not available.');
      await until(() => availability.length === 2);
      await expect(stomp(ws)).rejects.toThrow('not available');
      await expect(template.convertAndSendToUser('ann', '/a', 1)).rejects.toThrow('not available');
      proxy.cut();
      proxy.mend();
      await until(() => availability.length === 3);
      const own = await (await stomp(ws, { login: 'ann' })).subscribe('/user/a');
      await template.convertAndSendToUser('ann', '/a', 'back');
      expect([await own.body(), availability]).toEqual(['back', [true, false, true]]);
      expect(errors.map(({ code }) => code)).toEqual(['message-failed']);
    },
    60_000,
  );

  test("never uses a client's credentials, and reports wrong ones of its own without the password", async () => {
    const { ws, errors } = await relay({ passcode: 'hunter-two' });
    await expect(stomp(ws, { login: STOMP.login, passcode: STOMP.passcode })).rejects.toThrow(
      'not available',
    );
    expect(errors[0].message).toMatch('refused a client');
    expect(errors[0].message).not.toMatch('hunter-two');
  });
});

test('an application starts and stops while its broker is away', async () => {
  const proxy = await rabbitProxy(STOMP.port);
  proxy.cut();
  const { ws, errors, availability } = await relay({ channel: 'none', host: '127.0.0.1', port: proxy.port });
  await expect(stomp(ws)).rejects.toThrow('The broker is not available.');
  expect([errors.map(({ code }) => code), availability]).toEqual([['message-failed'], [false]]);
});
