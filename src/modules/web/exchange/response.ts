import { validateHeaderName, validateHeaderValue } from 'node:http';
import { type Readable, finished } from 'node:stream';
import { stringifySetCookie } from 'cookie';
import type { FastifyReply } from 'fastify';
import type { HeaderValues } from '../errors.js';
import { closeWithConnection } from './pipelining.js';

export type ResponseBody = string | Uint8Array | Readable;

export interface CookieOptions {
  /** `/` by default. */
  readonly path?: string;
  readonly domain?: string;
  /** In seconds. 0 removes the cookie. */
  readonly maxAge?: number;
  /** True by default. */
  readonly httpOnly?: boolean;
  /** By default, whether the request came over HTTPS. */
  readonly secure?: boolean;
  /** `lax` by default. */
  readonly sameSite?: 'lax' | 'strict' | 'none';
}

/** @internal */
export function isReadable(body: ResponseBody | undefined): body is Readable {
  return typeof body === 'object' && typeof (body as Readable | null)?.pipe === 'function';
}

/** @internal Percent-encodes whatever a URL cannot hold as it is, line breaks among it. */
export function encodeLocation(location: string): string {
  return location.replace(/[^\x21-\x7e]+|["<>\\`]/gu, percentEncoded);
}

/** @internal Every byte of it. */
export function percentEncoded(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** A response in the making. Nothing is sent until the outermost filter has returned. */
export class WebResponse {
  status = 200;
  body: ResponseBody | undefined = undefined;
  readonly fastify: FastifyReply;
  /** @internal Whether it is settled, so that what a handler returns is ignored. */
  isComplete = false;
  /** @internal */
  preparations: (() => unknown)[] | undefined;

  /** @internal */
  constructor(reply: FastifyReply) {
    this.fastify = reply;
  }

  getHeader(name: string): string | undefined {
    const value = this.fastify.getHeader(name);
    return Array.isArray(value) ? value.join(', ') : value?.toString();
  }

  /** Throws if the name or value could not stand in a header, as a line break cannot. */
  setHeader(name: string, value: string | number | readonly string[]): this {
    const text = typeof value === 'object' ? [...value] : String(value);
    validateHeaderName(name);
    for (const each of [text].flat()) validateHeaderValue(name, each);
    this.fastify.removeHeader(name).header(name, text);
    return this;
  }

  addHeader(name: string, value: string): this {
    const earlier = [this.fastify.getHeader(name) ?? []].flat().map(String);
    return this.setHeader(name, [...earlier, value]);
  }

  removeHeader(name: string): this {
    this.fastify.removeHeader(name);
    return this;
  }

  /** @internal Cookies are added to those that are set, and Vary is joined. */
  setHeaders(headers: HeaderValues): void {
    for (const [name, value] of Object.entries(headers)) {
      if (value === undefined) continue;
      const values = [value].flat().map(String);
      if (/^set-cookie$/i.test(name)) for (const each of values) this.addHeader(name, each);
      else if (/^vary$/i.test(name)) this.vary(...values.flatMap((each) => each.split(/\s*,\s*/)));
      else this.setHeader(name, value);
    }
  }

  /** Tells caches that the response depends on these headers of the request. */
  vary(...names: string[]): this {
    const all = [...(this.getHeader('vary')?.split(/\s*,\s*/) ?? []), ...names];
    const distinct = new Map(all.map((name) => [name.toLowerCase(), name]));
    return this.setHeader('vary', [...distinct.values()].join(', '));
  }

  setCookie(name: string, value: string, options: CookieOptions = {}): this {
    const { path = '/', httpOnly = true, sameSite = 'lax', domain, maxAge } = options;
    const { secure = sameSite === 'none' || this.fastify.request.protocol === 'https' } = options;
    const cookie = stringifySetCookie(name, value, { path, domain, maxAge, httpOnly, secure, sameSite });
    return this.addHeader('set-cookie', cookie);
  }

  /** Settles the response. A handler that calls this need return nothing. */
  send(status: number, body?: ResponseBody, contentType?: string): void {
    this.status = status;
    this.body = body ?? undefined;
    this.isComplete = true;
    if (contentType) this.setHeader('content-type', contentType);
  }

  redirect(location: string, status: number = 302): void {
    this.setHeader('location', encodeLocation(location)).send(status);
  }

  /** @internal */
  dropBody(): void {
    if (isReadable(this.body)) this.body.on('error', () => {}).destroy();
    this.body = undefined;
  }

  /** @internal Adds work that is awaited after all filters and before anything is sent. The last runs first. */
  beforeSend(callback: () => unknown): void {
    (this.preparations ??= []).push(callback);
  }

  /** @internal Whether the application has answered through Fastify's reply or Node's response. */
  get isTakenOver(): boolean {
    return this.fastify.sent || this.fastify.raw.headersSent;
  }

  /** @internal Whether all of it is sent, or the client is gone. */
  get isOver(): boolean {
    const { raw, request } = this.fastify;
    return raw.writableFinished || raw.destroyed || request.raw.socket?.destroyed === true;
  }

  /** @internal */
  untilOver(): Promise<unknown> {
    const { raw } = this.fastify;
    closeWithConnection(raw);
    return new Promise((resolve) => finished(raw, resolve));
  }

  /** @internal */
  abortSignal(): AbortSignal {
    const { raw } = this.fastify;
    const controller = new AbortController();
    const abort = (): void => void (raw.writableFinished || controller.abort());
    closeWithConnection(raw);
    if (this.isOver) abort();
    else raw.once('close', abort);
    return controller.signal;
  }
}
