import { MailPreparationError } from './errors.js';
import type { Mailbox } from './message.js';

const MAX_ADDRESS = 254;
const MAX_MAILBOX = 1000;
const ATOM = String.raw`[\p{L}\p{M}\p{N}!#$%&'*+/=?^_${'`'}{|}~-]+`;
const LABEL = String.raw`[\p{L}\p{M}\p{N}_-]+`;
const ADDRESS = new RegExp(String.raw`^${ATOM}(?:\.${ATOM})*@${LABEL}(?:\.${LABEL})*$`, 'u');
/** Outside quotation marks, a name with an `@` is more likely the first address of a list. */
const NAMED = /^(?:"((?:[^"\\]|\\.)*)" *|([^"<>@]*))<([^<>]*)>$/;
const LINE_BREAKS = /[\p{Cc}\u2028\u2029]+/gu;

export const ADDRESS_REMEDY =
  'Write ada@example.com or Ada <ada@example.com>, and several addresses as a list.';

/** Text for a header, in which a line break or another control character is a space. */
export function oneLine(text: string): string {
  return text.replace(LINE_BREAKS, ' ').trim();
}

/** Undefined unless the text is exactly one mailbox. */
export function parseMailbox(written: string): Mailbox | undefined {
  const text = written.trim();
  if (text.length > MAX_MAILBOX || oneLine(text) !== text) return undefined;
  const [, quoted, plain, address = text] = NAMED.exec(text) ?? [];
  return mailbox(address, quoted?.replace(/\\(.)/g, '$1') ?? plain);
}

export function mailboxOf(given: unknown, field: string): Mailbox {
  const { address, name } = Object(given) as Record<string, unknown>;
  const found = typeof given === 'string' ? parseMailbox(given) : mailbox(address, name);
  if (found) return found;
  const text = typeof given === 'string' ? given : address;
  const shown = typeof text === 'string' ? JSON.stringify(text.slice(0, MAX_ADDRESS)) : 'A value';
  throw new MailPreparationError(`${shown} in '${field}' is not one mail address. ${ADDRESS_REMEDY}`);
}

export function mailboxesOf(given: unknown, field: string): Mailbox[] {
  return [given ?? []].flat().map((each) => mailboxOf(each, field));
}

function mailbox(written: unknown, name: unknown): Mailbox | undefined {
  const address = typeof written === 'string' ? written.trim() : '';
  if (address.length > MAX_ADDRESS || !ADDRESS.test(address)) return undefined;
  const shown = typeof name === 'string' && oneLine(name);
  return shown ? { name: shown, address } : { address };
}
