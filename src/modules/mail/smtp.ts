import { loadPeer } from '../../resources/peers.js';
import { type SmtpFailure, failureOf, refusalOf } from './failures.js';
import type { Mailbox, SentMail } from './message.js';
import type { MailSettings, Server } from './settings.js';

/** As much of nodemailer as is used here. Before version 10 it has no types. */
interface Transport {
  sendMail(mail: object): Promise<{ accepted: string[]; rejectedErrors?: SmtpFailure[] }>;
  verify(): Promise<unknown>;
  close(): void;
}

interface Nodemailer {
  createTransport(options: object): Transport;
}

/** The way to one server. */
export class Smtp {
  readonly #library: Nodemailer;
  readonly #server: Server;
  readonly #options: object;
  readonly #idleTimeout: number;
  #transport: Transport | undefined;
  #users = 0;
  #idle: NodeJS.Timeout | undefined;

  static async open(server: Server, settings: MailSettings): Promise<Smtp> {
    return new Smtp(await loadPeer<Nodemailer>('nodemailer', 'Sending mail'), server, settings);
  }

  private constructor(library: Nodemailer, server: Server, settings: MailSettings) {
    this.#library = library;
    this.#server = server;
    this.#options = optionsOf(server, settings);
    this.#idleTimeout = settings.idleTimeout ?? 1000;
  }

  async send(mail: SentMail): Promise<void> {
    const { accepted, rejectedErrors } = await this.#use((transport) => transport.sendMail(dataOf(mail)));
    if (rejectedErrors?.length) throw refusalOf(accepted, rejectedErrors, this.#server);
  }

  async verify(): Promise<void> {
    await this.#use((transport) => transport.verify());
  }

  disconnect(): void {
    clearTimeout(this.#idle);
    this.#transport?.close();
    this.#transport = undefined;
  }

  async #use<Result>(action: (transport: Transport) => Promise<Result>): Promise<Result> {
    clearTimeout(this.#idle);
    this.#users++;
    try {
      return await action((this.#transport ??= this.#library.createTransport(this.#options)));
    } catch (error) {
      throw failureOf(error as SmtpFailure, this.#server);
    } finally {
      // The sockets of a pool would keep a finished program alive.
      if (--this.#users === 0) this.#idle = setTimeout(() => this.disconnect(), this.#idleTimeout).unref();
    }
  }
}

function optionsOf({ host, port, tls, username, password }: Server, settings: MailSettings): object {
  const { ca, verifyCertificate = true, poolSize, connectionTimeout = 30_000, timeout = 120_000 } = settings;
  return {
    host,
    port,
    secure: tls === 'implicit',
    requireTLS: tls === 'required',
    ignoreTLS: tls === 'none',
    tls: { rejectUnauthorized: verifyCertificate, ...(ca && { ca: ca.getContentAsString() }) },
    ...(username && { auth: { user: username, pass: password } }),
    // A message whose connection broke may have arrived, so whether to send it again is the caller's choice.
    ...(poolSize && { pool: true, maxConnections: poolSize, maxRequeues: 0 }),
    connectionTimeout,
    greetingTimeout: connectionTimeout,
    dnsTimeout: connectionTimeout,
    socketTimeout: timeout,
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}

function dataOf({ from, replyTo, to, cc, bcc, sentDate, attachments, ...rest }: SentMail): object {
  // Nodemailer changes the objects that it is given.
  const copy = ({ name = '', address }: Mailbox): Mailbox => ({ name, address });
  return {
    ...rest,
    subject: literally(rest.subject),
    from: copy(from),
    replyTo: replyTo.map(copy),
    to: to.map(copy),
    cc: cc.map(copy),
    bcc: bcc.map(copy),
    date: sentDate,
    attachments: attachments.map((attachment) => ({ ...attachment })),
  };
}

/** Nodemailer leaves ASCII as it is, and a reader would decode what looks like an encoded word. */
function literally(text: string): string {
  if (!text.includes('=?')) return text;
  const pieces = text.match(/[^]{1,11}/gu)!;
  return pieces.map((piece) => `=?UTF-8?B?${Buffer.from(piece).toString('base64')}?=`).join(' ');
}
