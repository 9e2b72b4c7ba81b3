import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { MailAuthenticationError, MailSendError, SmtpMailSender } from 'beanwire/mail';
import { beans } from '../docs/support.js';
import { ioc } from '../support/project.js';
import { application } from '../tx/support.js';
import { CERTIFICATE, PASSWORD, failureOf, mailServer, senderWith } from './support.js';

const message = { to: 'ada@example.com', text: 'Hello' };
const login = (port, scheme = 'smtp', password = PASSWORD) =>
  `url="${scheme}://shop:${encodeURIComponent(password)}@127.0.0.1:${port}"`;
const TRUSTING = `ca="file:${CERTIFICATE}"`;

describe('TLS', () => {
  test.each([
    ['smtp', { tls: true }],
    ['smtps', { secure: true }],
  ])('protects a login over %s', async (scheme, options) => {
    const server = await mailServer(options);
    await (await senderWith(`${login(server.port, scheme)} ${TRUSTING}`)).send(message);
    expect([server.logins, server.mails.length]).toEqual([[{ username: 'shop', secure: true }], 1]);
  });

  test('is required for a login, unless the user says otherwise', async () => {
    const server = await mailServer();
    const error = await failureOf((await senderWith(login(server.port))).send(message));
    expect(error).toMatchObject({ message: expect.stringContaining('offers no TLS'), temporary: false });
    expect(server.logins).toEqual([]);

    await (
      await senderWith(
        `host="127.0.0.1" port="${server.port}" username="shop" password="${PASSWORD}" tls="none"`,
      )
    ).send(message);
    expect(server.logins).toEqual([{ username: 'shop', secure: false }]);
  });

  test('is verified, unless the user says otherwise', async () => {
    const server = await mailServer({ tls: true });
    await expect((await senderWith(login(server.port))).send(message)).rejects.toThrow(/certificate.*'ca'/);
    expect(server.logins).toEqual([]);
    await (await senderWith(`${login(server.port)} verify-certificate="false"`)).send(message);
    expect(server.mails).toHaveLength(1);
  });

  test('that the port does not start with is explained', async () => {
    const sender = await senderWith(login((await mailServer()).port, 'smtps'));
    await expect(sender.send(message)).rejects.toThrow('does not start with TLS');
  });
});

describe('a failure', () => {
  test('to log in hides the password, though the server repeats it', async () => {
    const { port } = await mailServer({ tls: true });
    const error = await failureOf(
      (await senderWith(`${login(port, 'smtp', 'hunter2')} ${TRUSTING}`)).send(message),
    );
    expect(error).toBeInstanceOf(MailAuthenticationError);
    expect(error.message).toContain("refused the user 'shop': Invalid login: 535 *** is wrong");
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  });

  test('tells who got the message', async () => {
    const server = await mailServer();
    const sender = await senderWith(`url="${server.url}"`);
    const some = await failureOf(sender.send({ ...message, cc: 'nobody@example.com' }));
    expect(some).toBeInstanceOf(MailSendError);
    expect(some).toMatchObject({
      message:
        'The mail server refused nobody@example.com (550 No such user). The message went to ada@example.com.',
      accepted: ['ada@example.com'],
      refused: [{ address: 'nobody@example.com', response: '550 No such user' }],
      temporary: false,
    });
    const none = await failureOf(sender.send({ to: 'busy@example.com' }));
    expect(none).toMatchObject({
      message: expect.stringContaining('Nothing was sent'),
      accepted: [],
      temporary: true,
    });
    expect(server.mails).toHaveLength(1);
  });

  test.each([
    ['connection-timeout="50ms"', { onConnect() {} }],
    ['timeout="100ms" pool-size="1"', { onMailFrom() {} }],
  ])('of a silent server comes after %s', async (attributes, options) => {
    const sender = await senderWith(`url="${(await mailServer(options)).url}" ${attributes}`);
    expect(await failureOf(sender.send(message))).toMatchObject({ name: 'MailSendError', temporary: true });
  });
});

test('a pool bounds the connections, and closing waits for its messages', async () => {
  const server = await mailServer();
  const sender = await senderWith(`url="${server.url}" pool-size="2"`);
  const shared = { text: 'Hello' };
  const addresses = Array.from({ length: 8 }, (_, index) => `user${index}@example.com`);
  for (const to of addresses) void sender.send(Object.assign(shared, { to }));
  await sender.context.close();
  expect(server.mails.flatMap(({ recipients }) => recipients).sort()).toEqual(addresses);
  expect(server.connections).toBe(2);
  await expect(sender.send(message)).rejects.toThrow('is closed');
});

test('a message is read at once, so its model and lists can be used again', async () => {
  const sender = await senderWith('url="memory:" templates="mail"', {
    'mail/code.text.eta': '<%= it.name %>',
  });
  const shared = { template: 'code', to: [], model: {} };
  await Promise.all(
    ['ada', 'bob'].map((name) => {
      shared.to[0] = `${name}@example.com`;
      shared.model.name = name;
      return sender.send(shared);
    }),
  );
  expect(sender.outbox.map(({ to, text }) => `${to[0].address} ${text}`)).toEqual([
    'ada@example.com ada',
    'bob@example.com bob',
  ]);
});

test('the streams of a refused message are closed, and their errors end nothing', async () => {
  const sender = new SmtpMailSender({ url: 'memory:', from: 'shop@example.com' });
  const streams = [CERTIFICATE, join(application({}), 'none.pdf')].map((file) => createReadStream(file));
  const closed = streams.map((stream) => new Promise((resolve) => stream.on('close', resolve)));
  const attachments = streams.map((content) => ({ filename: 'a.pdf', content }));
  await expect(sender.send({ to: 'ada', attachments })).rejects.toThrow('not one mail address');
  await Promise.all(closed);
  expect(streams.map(({ closed }) => closed)).toEqual([true, true]);
});

test('a sender inside a bean is refused', async () => {
  const folder = application({
    'beans.xml': beans(
      '<bean class="./job.js"><constructor-arg><mail:sender url="memory:"/></constructor-arg></bean>',
    ),
    'job.js': 'export class Job { constructor(mail) {} }',
  });
  const { status, stdout, stderr } = await ioc(folder, ['check', 'beans.xml']);
  expect([status, stdout + stderr]).toEqual([
    1,
    expect.stringMatching(/cannot stand inside.*Move it beside/s),
  ]);
});

test('an idle pool lets ioc run end', async () => {
  const server = await mailServer();
  const folder = application({
    'job.js': `export class Job { constructor(mail) { this.mail = mail; } go() { return this.mail.send({ to: 'a@example.com' }); } }`,
    'beans.xml': beans(
      `<mail:sender url="\${MAIL_URL}" from="shop@example.com" pool-size="1"/>`,
      '<context:property-placeholder/><bean class="./job.js#Job" c:mail-ref="mailSender" init-method="go"/>',
    ),
  });
  expect(await ioc(folder, ['run', 'beans.xml'], { MAIL_URL: server.url })).toMatchObject({ status: 0 });
  expect(server.mails).toHaveLength(1);
});

test('the health indicator is there when asked for, and probes share a login', async () => {
  const server = await mailServer({ tls: true });
  const indicatorOf = async (attributes) =>
    (await senderWith(`${attributes} health="true"`)).context.getBean('mailSenderHealth');
  const up = await indicatorOf(`${login(server.port)} ${TRUSTING}`);
  expect([await up.health(), await up.health()]).toEqual([{ status: 'UP' }, { status: 'UP' }]);
  expect(server.logins).toHaveLength(1);
  expect(await (await indicatorOf(login(server.port))).health()).toMatchObject({ status: 'DOWN' });
  expect((await senderWith('url="memory:"')).context.containsBean('mailSenderHealth')).toBe(false);
});

test('the outbox keeps the latest messages', async () => {
  const sender = new SmtpMailSender({ url: 'memory:', from: 'shop@example.com' });
  for (let count = 0; count <= 1000; count++) await sender.send({ ...message, subject: `${count}` });
  expect([sender.outbox.length, sender.outbox[0].subject]).toEqual([1000, '1']);
});

test.each([
  [{ url: 'smtp://shop:hunter2#@127.0.0.1' }, /^(?!.*hunter2).*not that of a mail server/],
  [{ host: '127.0.0.1', username: 'shop' }, /both, or neither/],
  [{ url: '' }, /has no server/],
])('the settings %j are refused at the start', (settings, expected) => {
  expect(() => new SmtpMailSender(settings)).toThrow(expected);
});

test('check finds the mistakes of senders and messages', async () => {
  const folder = application({
    'beans.xml': beans(
      '<mail:sender url="http://shop:hunter2@127.0.0.1"/>',
      '<mail:sender id="b" host="127.0.0.1:25" port="70000" from="shop" timeout="0"/>',
      '<mail:sender id="c" url="memory:" templates="none" ca="none.pem" tls="maybe" pool-size="few"/>',
      '<mail:sender id="d"/>',
      '<bean id="e" class="beanwire/mail#SimpleMailMessage" p:to="a@example.com, b@example.com">',
      '<property name="cc"><list><value>a@example.com</value><value>b</value></list></property></bean>',
    ),
  });
  const { status, stdout, stderr } = await ioc(folder, ['check', 'beans.xml']);
  const output = stdout + stderr;
  expect(status).toBe(1);
  for (const expected of [
    /beans.xml:2:14.*not that of a mail server/s,
    'has a host that is no name',
    'has the port 70000',
    "has a 'from' that is not",
    'time-out of 0ms',
    "finds no folder 'none'",
    "finds no file 'none.pem'",
    /'c'.*maybe/,
    /'c'.*few/,
    "'d' names no mail server",
    "has a 'to' that is not",
    "has a 'cc' that is not",
  ])
    expect(output).toMatch(expected);
  expect(output).not.toContain('hunter2');
});
