import type { Resource } from '../../resources/resource.js';

export interface Mailbox {
  readonly name?: string | undefined;
  readonly address: string;
}

/** One mailbox: `ada@example.com`, `Ada <ada@example.com>`, or the name and the address apart. */
export type MailAddress = string | Mailbox;

export interface MailAttachment {
  /** Needed unless the content is a Resource. */
  readonly filename?: string;
  /** Text is the content itself, and never a path or a URL. */
  readonly content: string | Uint8Array | AsyncIterable<Uint8Array | string> | Resource;
  /** By default it follows from the file name. */
  readonly contentType?: string;
  /** Makes it an inline part, which the HTML shows with `<img src="cid:logo">`. */
  readonly cid?: string;
}

/**
 * A message of plain text. As a bean it holds what many messages share.
 *
 * ```ts
 * await sender.send({ ...this.template, to: customer.email, text: `Order ${id} is on its way.` });
 * ```
 */
export class SimpleMailMessage {
  // Only declared, so that spreading a message overwrites nothing with undefined.
  declare from?: MailAddress;
  declare replyTo?: MailAddress | readonly MailAddress[];
  declare to?: MailAddress | readonly MailAddress[];
  declare cc?: MailAddress | readonly MailAddress[];
  declare bcc?: MailAddress | readonly MailAddress[];
  declare subject?: string;
  declare text?: string;
  declare sentDate?: Date;

  constructor(original?: SimpleMailMessage) {
    Object.assign(this, original);
  }
}

export interface MimeMessage extends SimpleMailMessage {
  html?: string;
  /** `welcome` gives the parts that are left out here, from `welcome.html.eta`, `.text.eta` and `.subject.eta`. */
  template?: string;
  /** What the templates know as `it`. */
  model?: object;
  locale?: string | Intl.Locale;
  attachments?: readonly MailAttachment[];
  headers?: Readonly<Record<string, string>>;
}

/** A message as it went out: its templates rendered, and its addresses taken apart. */
export interface SentMail {
  readonly messageId: string;
  readonly from: Mailbox;
  readonly replyTo: readonly Mailbox[];
  readonly to: readonly Mailbox[];
  readonly cc: readonly Mailbox[];
  readonly bcc: readonly Mailbox[];
  readonly subject: string;
  readonly text: string | undefined;
  readonly html: string | undefined;
  readonly sentDate: Date;
  readonly attachments: readonly (MailAttachment & { readonly content: Uint8Array })[];
  readonly headers: Readonly<Record<string, string>>;
}

export interface MailSender {
  /** Resolves once the server has taken the message for all its recipients, or rejects with a `MailError`. */
  send(message: MimeMessage): Promise<SentMail>;
}
