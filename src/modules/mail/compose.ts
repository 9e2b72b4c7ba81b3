// A message is built anew from checked values, since nodemailer takes `{ path }` or `{ href }` almost anywhere.
import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { domainToASCII } from 'node:url';
import { types } from 'node:util';
import type { Resource } from '../../resources/resource.js';
import { mailboxOf, mailboxesOf, oneLine } from './addresses.js';
import { MailPreparationError } from './errors.js';
import type { MailAttachment, Mailbox, MimeMessage, SentMail } from './message.js';

const HEADER_NAME = /^[!-9;-~]+$/;
/** These would add a recipient, or contradict the message's own fields and structure. */
const RESERVED_HEADER =
  /^(?:from|to|cc|bcc|reply-to|subject|date|message-id|mime-version|resent-.*|content-(?:type|transfer-encoding))$/i;
const CONTENT_TYPE = /^[\w.+-]+\/[\w.+-]+(?:;[ -~]*)?$/;
const CONTENT_ID = /^[\w.@+-]+$/;

export async function compose(message: MimeMessage, defaultFrom: Mailbox | undefined): Promise<SentMail> {
  const from = mailboxOf(
    message.from ?? defaultFrom ?? refuse("The message has no 'from'. Give it one, or give the sender one."),
    'from',
  );
  const to = mailboxesOf(message.to, 'to');
  const cc = mailboxesOf(message.cc, 'cc');
  const bcc = mailboxesOf(message.bcc, 'bcc');
  if (to.length + cc.length + bcc.length === 0)
    refuse("The message has no recipient. Give it 'to', 'cc' or 'bcc'.");
  const { sentDate = new Date(), attachments = [], headers = {} } = message;
  if (!types.isDate(sentDate) || Number.isNaN(sentDate.getTime())) refuse("'sentDate' must be a valid Date.");
  if (!Array.isArray(attachments)) refuse("'attachments' must be an array.");

  return {
    messageId: `<${randomUUID()}@${domainToASCII(from.address.split('@')[1]!) || 'localhost'}>`,
    from,
    replyTo: mailboxesOf(message.replyTo, 'replyTo'),
    to,
    cc,
    bcc,
    subject: oneLine(textOf(message.subject, 'subject') ?? ''),
    text: textOf(message.text, 'text'),
    html: textOf(message.html, 'html'),
    sentDate,
    headers: Object.fromEntries(Object.entries(headers).map(headerOf)),
    attachments: await Promise.all(attachments.map(attachmentOf)),
  };
}

/** Gives the function that closes them. A stream that fails while nobody reads it would end the process. */
export function adoptStreams(message: MimeMessage | undefined): () => void {
  const contents = [message?.attachments].flat().map((attachment) => attachment?.content);
  const streams = contents.filter((content) => content instanceof Readable);
  for (const stream of streams) stream.on('error', () => {});
  return () => {
    for (const stream of streams) stream.destroy();
  };
}

function headerOf([name, value]: [string, unknown]): [string, string] {
  if (!HEADER_NAME.test(name))
    refuse(`${JSON.stringify(name)} cannot be the name of a header. Use letters, digits and hyphens.`);
  if (RESERVED_HEADER.test(name))
    refuse(`The header '${name}' cannot be set through 'headers'. Use the fields of the message.`);
  return [name, oneLine(textOf(value, name) ?? '')];
}

async function attachmentOf(given: MailAttachment | undefined): Promise<SentMail['attachments'][number]> {
  const content = given?.content;
  const written = textOf(given?.filename, 'filename') ?? (isResource(content) ? content.getFilename() : '');
  const filename = oneLine(written);
  const contentType = textOf(given?.contentType, 'contentType');
  const cid = textOf(given?.cid, 'cid');
  if (!filename) refuse("An attachment has no 'filename'. Give it one, such as invoice.pdf.");
  if (contentType !== undefined && (!CONTENT_TYPE.test(contentType) || /^multipart\//i.test(contentType)))
    refuse(`The attachment '${filename}' has a bad 'contentType'. Write one such as application/pdf.`);
  if (cid !== undefined && !CONTENT_ID.test(cid))
    refuse(`The attachment '${filename}' has a bad 'cid'. Use letters, digits, dots and hyphens.`);
  return {
    filename,
    content: await bytesOf(content, filename),
    ...(contentType && { contentType }),
    ...(cid && { cid }),
  };
}

async function bytesOf(content: unknown, filename: string): Promise<Buffer> {
  if (typeof content === 'string' || types.isUint8Array(content)) return Buffer.from(content);
  if (!isResource(content) && !(Symbol.asyncIterator in Object(content)))
    refuse(`The attachment '${filename}' needs a 'content' that is text, bytes, a stream or a Resource.`);
  try {
    return await buffer(isResource(content) ? content.getInputStream() : (content as AsyncIterable<unknown>));
  } catch (cause) {
    const message = `The attachment '${filename}' cannot be read: ${(cause as Error).message}`;
    throw new MailPreparationError(message, { cause });
  }
}

/** Data from a request has no functions, so it cannot pass for one. */
function isResource(content: unknown): content is Resource {
  return typeof (content as Resource | undefined)?.getInputStream === 'function';
}

function textOf(value: unknown, field: string): string | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === 'string' ? value : refuse(`'${field}' must be a string.`);
}

function refuse(message: string): never {
  throw new MailPreparationError(message);
}
