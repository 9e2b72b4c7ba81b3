import { join } from 'node:path';
import { Readable } from 'node:stream';
import { MailPreparationError } from 'beanwire/mail';
import { CERTIFICATE, failureOf, mailServer, senderWith } from './support.js';

const to = 'ada@example.com';
let server;
let sender;

async function delivered(message) {
  await sender.send({ to, ...message });
  return server.mails.at(-1);
}

beforeAll(async () => void (server = await mailServer()));

describe('a message', () => {
  beforeEach(async () => {
    server.mails.length = 0;
    sender = await senderWith(`url="${server.url}"`);
  });

  test('reaches all its recipients, and shows no blind copy', async () => {
    const sentDate = new Date('2030-01-02T03:04:05Z');
    const sent = await sender.send({
      to: ['"Lovelace, Ada" <ada@example.com>', { name: 'Zoë "Z"', address: 'zoe@example.com' }],
      cc: 'Doe, Jane <jane+x@example.com>',
      bcc: 'archive@example.com',
      replyTo: 'help@example.com',
      subject: 'Grüße 🐕',
      text: 'one\n.\ntwo',
      sentDate,
    });
    const [mail] = server.mails;
    expect(mail.recipients).toEqual([to, 'zoe@example.com', 'jane+x@example.com', 'archive@example.com']);
    expect(mail.to.value.map(({ name }) => name)).toEqual(['Lovelace, Ada', 'Zoë "Z"']);
    expect(mail).toMatchObject({ subject: 'Grüße 🐕', text: 'one\n.\ntwo\n', messageId: sent.messageId });
    expect([mail.from.text, mail.replyTo.text, +mail.date]).toEqual([
      'shop@example.com',
      'help@example.com',
      +sentDate,
    ]);
    expect(mail.bcc).toBeUndefined();
  });

  test('has HTML, text, attachments and inline images', async () => {
    const mail = await delivered({
      text: 'plain',
      html: '<img src="cid:logo">',
      attachments: [
        { filename: 'logo.png', content: new Uint8Array([0, 255, 13]), cid: 'logo' },
        { filename: 'Übersicht.csv', content: Readable.from(['a,', 'b']) },
        { content: sender.context.getResource(`file:${CERTIFICATE}`), contentType: 'application/x-pem-file' },
      ],
    });
    expect([mail.text.trim(), mail.html.trim()]).toEqual(['plain', '<img src="cid:logo">']);
    expect(
      mail.attachments.map((each) => [each.filename, each.contentType, each.contentDisposition]),
    ).toEqual([
      ['logo.png', 'image/png', 'inline'],
      ['Übersicht.csv', 'text/csv', 'attachment'],
      ['test-certificate.pem', 'application/x-pem-file', 'attachment'],
    ]);
    expect([...mail.attachments[0].content]).toEqual([0, 255, 13]);
    expect(String(mail.attachments[1].content)).toBe('a,b');
  });

  test.each(['\r\n', '\n', '\r', '\u2028', '\x85', '\r\n\r\n'])('gains no header from %j', async (gap) => {
    const text = `x${gap}Bcc: eve@example.com`;
    const flat = 'x Bcc: eve@example.com';
    const mail = await delivered({
      to: { name: text, address: to },
      subject: text,
      headers: { 'X-Note': text },
      attachments: [{ filename: text, content: 'a' }],
    });
    expect(mail.recipients).toEqual([to]);
    expect(mail.headers.has('bcc')).toBe(false);
    expect([
      mail.subject,
      mail.to.value[0].name,
      mail.headers.get('x-note'),
      mail.attachments[0].filename,
    ]).toEqual([flat, flat, flat, flat]);
  });

  test('keeps text that looks like an encoded word', async () => {
    const text = '=?utf-8?Q?a=0D=0Ab?=';
    expect((await delivered({ subject: text })).subject).toBe(text);
  });

  test.each([
    [{ to: `${to}\r\nBcc: eve@example.com` }, 'is not one mail address'],
    [{ to: `${to}, eve@example.com` }, 'is not one mail address'],
    [{ to: `${to} eve@example.com` }, 'is not one mail address'],
    [{ to: `eve@example.com, Ada <${to}>` }, 'is not one mail address'],
    [{ to: `all: ${to}, eve@example.com;` }, 'is not one mail address'],
    [{ cc: { address: `${to}>, <eve@example.com` } }, "in 'cc'"],
    [{ from: 'shop' }, `"shop" in 'from'`],
    [{ to: [[to]] }, 'is not one mail address'],
    [{ to: [] }, 'has no recipient'],
    [{ headers: { BCC: 'eve@example.com' } }, "cannot be set through 'headers'"],
    [{ headers: { 'X\r\nBcc': 'eve@example.com' } }, 'cannot be the name of a header'],
    [{ headers: { 'X-Note': { prepared: true, value: 'a\r\nb: c' } } }, 'must be a string'],
    [{ text: { path: CERTIFICATE } }, "'text' must be a string"],
    [{ html: { path: CERTIFICATE } }, "'html' must be a string"],
    [{ attachments: [{ filename: 'a', path: CERTIFICATE }] }, "needs a 'content'"],
    [{ attachments: [{ filename: 'a', content: { path: CERTIFICATE } }] }, "needs a 'content'"],
    [{ attachments: [{ filename: 'a', content: '', contentType: 'a/b\r\nc: d' }] }, "bad 'contentType'"],
    [{ attachments: [{ filename: 'a', content: '', cid: 'a\r\nb' }] }, "bad 'cid'"],
    [{ template: 'welcome' }, 'the sender has none'],
  ])('is refused for %j', async (fields, message) => {
    const error = await failureOf(sender.send({ to, ...fields }));
    expect(error).toBeInstanceOf(MailPreparationError);
    expect(error.message).toContain(message);
    expect(server.mails).toEqual([]);
  });

  test("passes none of nodemailer's own options on", async () => {
    const mail = await delivered({
      text: 'hello',
      raw: { path: CERTIFICATE },
      envelope: { to: 'eve@example.com' },
    });
    expect([mail.recipients, mail.text]).toEqual([[to], 'hello\n']);
  });

  test('names an attachment that cannot be read', async () => {
    const content = sender.context.getResource(`file:${join(CERTIFICATE, '../none.pdf')}`);
    await expect(sender.send({ to, attachments: [{ content }] })).rejects.toThrow(
      "'none.pdf' cannot be read",
    );
  });
});

describe('templates', () => {
  const model = { name: '<Ada & Co>', total: 1234.5 };
  const render = (fields) => sender.send({ to, template: 'order', model, locale: 'en', ...fields });

  beforeEach(async () => {
    sender = await senderWith('url="memory:" templates="mail"', {
      'mail/order.subject.eta': 'For <%= it.name %>\n',
      'mail/order.html.eta': "<% layout('frame') %><p><%= it.name %><%= it.absent %></p>",
      'mail/frame.html.eta': '<body><%~ it.body %></body>',
      'mail/order.text.eta': "\ufeffDear <%= it.name %>\r\n<%~ include('parts/sum', it) %>",
      'mail/order_de.text.eta': "Summe: <%~ include('/parts/sum', it) %>",
      'mail/parts/sum.text.eta': '<%= formatNumber(it.total) %>',
      'mail/broken.text.eta': 'a\n<%= it.a.b %>',
      'secret.text.eta': 'secret',
    });
  });

  test('escape in HTML alone, and keep the lines of text', async () => {
    expect(await render()).toMatchObject({
      subject: 'For <Ada & Co>',
      html: '<body><p>&lt;Ada &amp; Co&gt;</p></body>',
      text: 'Dear <Ada & Co>\n1,234.5',
    });
  });

  test('vary by locale, and give way to the message', async () => {
    expect(await render({ locale: 'de_DE', subject: 'Mine' })).toMatchObject({
      subject: 'Mine',
      text: 'Summe: 1.234,5',
    });
  });

  test.each([
    ['broken', /broken\.text\.eta:2: Cannot read/],
    ['none', /no template 'none.html.eta' or 'none.text.eta'/],
    ['../secret', /no template/],
  ])('fail for %s', async (template, message) => {
    await expect(render({ template })).rejects.toThrow(message);
    expect(sender.outbox).toEqual([]);
  });
});
