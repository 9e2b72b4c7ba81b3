import { unescape } from 'node:querystring';
import { types } from 'node:util';
import { expandUri } from '../../web/http/uri-builder.js';
import { encodeStrictly } from '../../web/http/uri-template.js';
import type { RequestOptions } from './options.js';

const ABSOLUTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

export function httpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : undefined;
}

/** No message repeats a URL, which may hold a secret. */
export function baseUrlOf(text: string): URL {
  const url = httpUrl(text);
  if (url) return url;
  throw new URIError('The URL of the server is not valid. Write one such as https://example.com/api.');
}

/** A URL is taken as it is. A string is a template, which unless it is absolute goes after the base. */
export function urlOf(uri: string | URL, base: URL | undefined, { variables, query }: RequestOptions): URL {
  const text = typeof uri === 'string' ? expandUri(uri, variables ?? {}) : uri.href;
  const url = base && !ABSOLUTE.test(text) ? appended(base, text) : httpUrl(text, base);
  if (!url) {
    const remedy = base ? 'start its path with a slash' : 'give the client a base-url';
    throw new URIError(`The URI of a request is no http or https URL. Write a whole one, or ${remedy}.`);
  }
  if (query) addQuery(url, formText(query));
  url.hash = '';
  return url;
}

function appended(base: URL, relative: string): URL {
  const [, path, query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(relative)!;
  const url = new URL(base);
  if (path) url.pathname = `${base.pathname.replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
  addQuery(url, query);
  return url;
}

function addQuery(url: URL, query: string): void {
  if (query) url.search = url.search ? `${url.search}&${query}` : `?${query}`;
}

/** An array repeats its name, and null or undefined leaves it out. */
export function fieldsOf(fields: object): [string, unknown][] {
  const entries = Symbol.iterator in fields ? [...(fields as Map<string, unknown>)] : Object.entries(fields);
  return entries.flatMap(([name, values]) =>
    (types.isSet(values) ? [...values] : [values].flat())
      .filter((value) => value !== undefined && value !== null)
      .map((value): [string, unknown] => [name, value]),
  );
}

export function fieldText(name: string, value: unknown): string {
  const text = types.isDate(value) ? value.toISOString() : String(value);
  if (typeof value === 'object' && text.startsWith('[object '))
    throw new TypeError(`The parameter '${name}' is an object. Give it text, or send a JSON body.`);
  return text;
}

/** As in a query, or in the body of a form. */
export function formText(fields: object): string {
  return fieldsOf(fields)
    .map(([name, value]) => `${encodeStrictly(name)}=${encodeStrictly(fieldText(name, value))}`)
    .join('&');
}

/** Takes the user and password out of a URL, and gives the Authorization header that stands for them. */
export function takeUserInfo(url: URL): string | undefined {
  if (!url.username && !url.password) return undefined;
  const pair = `${unescape(url.username)}:${unescape(url.password)}`;
  url.username = url.password = '';
  return `Basic ${Buffer.from(pair).toString('base64')}`;
}
