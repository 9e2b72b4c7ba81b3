import { MailAuthenticationError, MailSendError, type RefusedRecipient } from './errors.js';
import type { Server } from './settings.js';

/** What nodemailer adds to its errors. */
export interface SmtpFailure extends Error {
  readonly code?: string;
  readonly command?: string;
  readonly response?: string;
  readonly responseCode?: number;
  readonly recipient?: string;
  readonly rejectedErrors?: readonly SmtpFailure[];
}

const UNREACHABLE = new Set(['ECONNECTION', 'ESOCKET', 'ETIMEDOUT', 'EDNS']);

/** Nodemailer's error is not kept as the cause, since a server may repeat the password in its answer. */
export function failureOf(failure: SmtpFailure, server: Server): MailSendError {
  const { code = '', command, responseCode, rejectedErrors } = failure;
  if (rejectedErrors?.length) return refusalOf([], rejectedErrors, server);

  const reason = masked(failure.message, server).trim().replace(/\.$/, '');
  const temporary = responseCode === undefined ? UNREACHABLE.has(code) : responseCode < 500;
  const place = `${server.host}:${server.port}`;
  if (code === 'EAUTH')
    return new MailAuthenticationError(
      `The mail server ${place} refused the user '${server.username}': ${reason}. Check the user name and the password.`,
      { temporary },
    );
  const remedy = tlsRemedy(reason, command, responseCode);
  return new MailSendError(`Mail cannot be sent through ${place}: ${reason}.${remedy ?? ''}`, {
    temporary: temporary && remedy === undefined,
  });
}

export function refusalOf(
  accepted: readonly string[],
  failures: readonly SmtpFailure[],
  server: Server,
): MailSendError {
  const refused = failures.map(({ recipient = '', response, message }): RefusedRecipient => ({
    address: recipient,
    response: masked(response ?? message, server),
  }));
  const list = refused.map(({ address, response }) => `${address} (${response})`).join(', ');
  const outcome = accepted.length > 0 ? `The message went to ${accepted.join(', ')}.` : 'Nothing was sent.';
  const temporary = failures.some(({ responseCode = 500 }) => responseCode < 500);
  return new MailSendError(`The mail server refused ${list}. ${outcome}`, { accepted, refused, temporary });
}

function tlsRemedy(reason: string, command?: string, responseCode?: number): string | undefined {
  if (command === 'STARTTLS' && responseCode !== undefined && responseCode >= 500)
    return " The server offers no TLS. If the network can be trusted, set 'tls' to none.";
  if (responseCode !== undefined) return undefined;
  if (/certificate|altnames/i.test(reason))
    return " Use the host name that its certificate has, and name a private issuer in 'ca'.";
  if (/wrong version number|packet length too long/.test(reason))
    return " This port does not start with TLS. Use smtp: in the URL, or set 'tls' to required.";
  return undefined;
}

function masked(text: string, { username, password }: Server): string {
  if (!password) return text;
  const encoded = [`\0${username}\0${password}`, password].map((each) =>
    Buffer.from(each).toString('base64'),
  );
  return [...encoded, password].reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}
