import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { beans } from '../docs/support.js';
import { ROOT } from '../support/project.js';
import { serve } from '../web/support.js';

export const CERTIFICATE = join(ROOT, 'fixtures/mail/test-certificate.pem');
export const PASSWORD = 'p@ss:w0rd/x';

const servers = [];

afterAll(() => Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve)))));

const refusal = (responseCode, message) => Object.assign(new Error(message), { responseCode });

/** A mail server on loopback, without TLS unless asked. It refuses `nobody@…` for good and `busy@…` for now. */
export async function mailServer({ tls = false, ...options } = {}) {
  const seen = { mails: [], logins: [], connections: 0 };
  const server = new SMTPServer({
    key: readFileSync(join(ROOT, 'fixtures/mail/test-key.pem')),
    cert: readFileSync(CERTIFICATE),
    disabledCommands: tls ? [] : ['STARTTLS'],
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect: (_session, done) => (seen.connections++, done()),
    onAuth({ username, password }, { secure }, done) {
      seen.logins.push({ username, secure });
      if (password === PASSWORD) done(null, { user: username });
      else done(refusal(535, `${password} is wrong`));
    },
    onRcptTo({ address }, _session, done) {
      if (address.startsWith('nobody@')) return done(refusal(550, 'No such user'));
      done(address.startsWith('busy@') ? refusal(451, 'Try later') : undefined);
    },
    async onData(stream, { envelope }, done) {
      const mail = await simpleParser(stream, { skipImageLinks: true, skipHtmlToText: true });
      seen.mails.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
    ...options,
  });
  // A client that refuses the certificate shows as an error here.
  server.on('error', () => {});
  servers.push(server);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.server.address();
  return Object.assign(seen, { port, url: `smtp://127.0.0.1:${port}` });
}

export async function senderWith(attributes, files = {}, more = '') {
  const document = beans(`<mail:sender from="shop@example.com" ${attributes}/>`, more);
  const { context } = await serve({ 'beans.xml': document, ...files });
  return Object.assign(context.getBean('mailSender'), { context });
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  );
