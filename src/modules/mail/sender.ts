import { isAbsolute, resolve } from 'node:path';
import type { MessageSource } from '../../context/messages/message-source.js';
import type { ResourceLoader } from '../../resources/resource.js';
import { parseMailbox } from './addresses.js';
import { adoptStreams, compose } from './compose.js';
import { MailError, MailPreparationError } from './errors.js';
import type { MailSender, Mailbox, MimeMessage, SentMail } from './message.js';
import { type MailSettings, type Server, serverOf } from './settings.js';
import { Smtp } from './smtp.js';
import type { MailTemplates } from './templates.js';

const OUTBOX_SIZE = 1000;
/** Servers limit logins, so frequent probes share one. */
const HEALTH_LIFETIME = 30_000;

interface Health {
  readonly status: 'UP' | 'DOWN';
  readonly details?: Readonly<Record<string, unknown>>;
}

/**
 * What `<mail:sender>` defines. It connects when there is something to send.
 *
 * ```ts
 * const sender = new SmtpMailSender({ url: 'memory:', from: 'shop@example.com' });
 * await sender.send({ to: 'ada@example.com', subject: 'Hello', text: 'Welcome.' });
 * sender.outbox[0].subject;
 * ```
 */
export class SmtpMailSender implements MailSender {
  /** With the URL `memory:`, the latest 1,000 messages, the oldest first. */
  readonly outbox: SentMail[] = [];
  readonly #settings: MailSettings;
  readonly #server: Server | undefined;
  readonly #from: Mailbox | undefined;
  readonly #underWay = new Set<Promise<unknown>>();
  #folder: string | undefined;
  #messages: MessageSource | undefined;
  #opening: Promise<void> | undefined;
  #smtp: Smtp | undefined;
  #templates: MailTemplates | undefined;
  #isClosed = false;

  constructor(settings: MailSettings) {
    this.#settings = settings;
    this.#server = serverOf(settings);
    this.#from = parseMailbox(settings.from ?? '');
    this.#folder = settings.templates;
  }

  setResourceLoader(loader: ResourceLoader): void {
    if (this.#folder && !isAbsolute(this.#folder)) this.#folder = loader.getResource(this.#folder).getFile();
  }

  setMessageSource(messages: MessageSource): void {
    this.#messages = messages;
  }

  afterPropertiesSet(): Promise<void> {
    return (this.#opening ??= this.#open());
  }

  async send(message: MimeMessage): Promise<SentMail> {
    const closeStreams = adoptStreams(message);
    const sending = this.#send({ ...message });
    this.#underWay.add(sending);
    try {
      return await sending;
    } finally {
      this.#underWay.delete(sending);
      closeStreams();
    }
  }

  /** Connects and logs in, and rejects as `send` would. */
  async testConnection(): Promise<void> {
    await this.afterPropertiesSet();
    await this.#smtp?.verify();
  }

  /** An object of its own, since most applications can serve while their mail server is down. */
  healthIndicator(): { health(): Promise<Health> } {
    let latest: Promise<Health> | undefined;
    const probe = async (): Promise<Health> => {
      try {
        await this.testConnection();
        return { status: 'UP' };
      } catch (error) {
        return { status: 'DOWN', details: { error: (error as Error).message } };
      } finally {
        setTimeout(() => (latest = undefined), HEALTH_LIFETIME).unref();
      }
    };
    return { health: () => (latest ??= probe()) };
  }

  /** Waits for the messages that are under way. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#underWay);
    this.#smtp?.disconnect();
  }

  async #open(): Promise<void> {
    if (this.#server) this.#smtp = await Smtp.open(this.#server, this.#settings);
    if (!this.#folder) return;
    const { MailTemplates } = await import('./templates.js');
    this.#templates = await MailTemplates.open(resolve(this.#folder), this.#settings.cacheTemplates ?? true);
  }

  async #send(message: MimeMessage): Promise<SentMail> {
    if (this.#isClosed) throw new MailError('The mail sender is closed. Send before the context closes.');
    // No needless pause before the message is read: the caller may change its model or lists for the next recipient at once.
    if (message.template !== undefined && !this.#templates) await this.afterPropertiesSet();
    const mail = await compose(this.#rendered(message), this.#from);
    await this.afterPropertiesSet();
    if (this.#smtp) await this.#smtp.send(mail);
    else if (this.outbox.push(mail) > OUTBOX_SIZE) this.outbox.shift();
    return mail;
  }

  #rendered(message: MimeMessage): MimeMessage {
    if (message.template === undefined) return message;
    if (this.#templates) return this.#templates.complete(message, this.#messages);
    throw new MailPreparationError(
      "The message names a template, but the sender has none. Name their folder in 'templates'.",
    );
  }
}
