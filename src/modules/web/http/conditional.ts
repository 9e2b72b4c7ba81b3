import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';

const TAGS = /(?:W\/)?"[^"]*"/g;

/** An entity tag as a header has it. What a tag cannot hold, such as a space, is percent-encoded. */
export function quotedTag(tag: string): string {
  const [, weak = '', text = tag] = /^(W\/)?"(.*)"$/s.exec(tag) ?? [];
  return `${weak}"${text.replace(/[^\x21\x23-\x7e]+/g, encodeURIComponent)}"`;
}

/** Weighs the conditions of a request in the order of RFC 9110, and answers it if one of them fails. */
export function isNotModified(
  request: WebRequest,
  response: WebResponse,
  etag?: string,
  lastModified?: Date,
): boolean {
  const tag = etag === undefined ? undefined : quotedTag(etag);
  // Headers have whole seconds. NaN stands for no date, and fails every comparison.
  const time = Math.floor((lastModified?.getTime() ?? Number.NaN) / 1000) * 1000;
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  // After a change, these would describe what is no longer there.
  if (isRead && tag) response.setHeader('etag', tag);
  if (isRead && !Number.isNaN(time)) response.setHeader('last-modified', new Date(time).toUTCString());

  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = request.headers;
  const lists = (header: string, isSame: (other: string) => boolean): boolean =>
    header === '*' ? tag !== undefined || !Number.isNaN(time) : (header.match(TAGS) ?? []).some(isSame);
  const hasChanged = ifMatch
    ? !lists(ifMatch, (other) => other === tag && !other.startsWith('W/'))
    : time > timeOf(request.headers['if-unmodified-since']);
  const isKnown = ifNoneMatch
    ? lists(ifNoneMatch, (other) => other.replace(/^W\//, '') === tag?.replace(/^W\//, ''))
    : isRead && time <= timeOf(request.headers['if-modified-since']);
  if (hasChanged || isKnown) response.send(isRead && !hasChanged ? 304 : 412);
  return hasChanged || isKnown;
}

/** `Date.parse` takes nearly anything for a date, and the oldest form of HTTP, which has no zone, for local time. */
function timeOf(header: string = ''): number {
  if (!/^[a-z]{3,9},? .* \d\d:\d\d:\d\d /i.test(header)) return Number.NaN;
  return Date.parse(/ \d{4}$/.test(header) ? `${header} GMT` : header);
}
