import type { IncomingHttpHeaders } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import { Readable } from 'node:stream';
import { parse as parseCookies } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isNotModified } from '../http/conditional.js';
import { segmentsOf } from '../http/segments.js';
import type { MultipartFile } from '../multipart/multipart-file.js';
import type { HandlerMethod } from '../roles.js';
import type { HttpSession } from '../sessions/session.js';
import type { ModelAndView } from '../views/model.js';
import { readBody } from './read-body.js';
import { WebResponse } from './response.js';
import type { WebServices } from './services.js';

/** @internal How a request came out, for tests. */
export interface Outcome {
  handler?: HandlerMethod;
  modelAndView?: ModelAndView;
  error?: unknown;
}

const NONE: Readonly<Record<string, string>> = Object.freeze(Object.create(null));

/** A request, as filters, interceptors, handlers and views see it. */
export class WebRequest {
  /** A filter may change this and `path`, and so the route. */
  method: string;
  /** Without the query, and still percent-encoded. */
  path: string;
  /** Without the question mark. */
  readonly queryString: string;
  readonly headers: IncomingHttpHeaders;
  readonly fastify: FastifyRequest;
  /** Decoded. Empty until a route has matched. */
  pathVariables: Readonly<Record<string, string>> = NONE;
  /** @internal */
  readonly response: WebResponse;
  /** @internal */
  readonly services: WebServices;
  /** @internal The fields of a form body. */
  form: URLSearchParams | undefined;
  /** @internal */
  files: readonly MultipartFile[] | undefined;
  /** @internal Whether the response is over, and the callbacks for that have run. */
  hasEnded = false;
  /** @internal The beans of the request scope. */
  beans: Map<string, unknown> | undefined;
  /** @internal */
  outcome: Outcome | undefined;
  #segments: readonly string[] = [];
  #segmented: string | undefined;
  #query: URLSearchParams | undefined;
  #parameters: { form: URLSearchParams; all: URLSearchParams } | undefined;
  #cookies: Readonly<Record<string, string | undefined>> | undefined;
  #attributes: Map<unknown, unknown> | undefined;
  #body: Promise<Buffer> | undefined;
  #isBodyTaken = false;
  #locale: Intl.Locale | undefined;
  #signal: AbortSignal | undefined;
  #endings: (() => unknown)[] | undefined;

  /** @internal */
  constructor(request: FastifyRequest, reply: FastifyReply, services: WebServices) {
    const { url } = request;
    const mark = url.indexOf('?');
    const target = mark < 0 ? url : url.slice(0, mark);
    this.method = request.method;
    // A client that takes us for a proxy sends a whole URL.
    this.path = target[0] === '/' ? target : target.replace(/^https?:\/\/[^/]*\/?/i, '/');
    this.queryString = mark < 0 ? '' : url.slice(mark + 1);
    this.headers = request.raw.headers;
    this.fastify = request;
    this.services = services;
    this.response = new WebResponse(reply);
  }

  /** The path as routes and mappings see it: decoded, and without matrix variables. Decide access by this. */
  get segments(): readonly string[] {
    if (this.#segmented !== this.path) {
      this.#segments = segmentsOf(this.path);
      this.#segmented = this.path;
    }
    return this.#segments;
  }

  get query(): URLSearchParams {
    return (this.#query ??= new URLSearchParams(`?${this.queryString}`));
  }

  /** @internal Puts the parameters of a `forward:` before the request's own. */
  overrideQuery(first: URLSearchParams): void {
    this.#query = new URLSearchParams([...first, ...this.query]);
    this.#parameters = undefined;
  }

  /** The query, followed by the fields of a form. */
  get parameters(): URLSearchParams {
    const { form, query } = this;
    if (!form) return query;
    if (this.#parameters?.form !== form)
      this.#parameters = { form, all: new URLSearchParams([...query, ...form]) };
    return this.#parameters.all;
  }

  get cookies(): Readonly<Record<string, string | undefined>> {
    return (this.#cookies ??= this.headers.cookie ? parseCookies(this.headers.cookie) : NONE);
  }

  /** What filters and interceptors pass on to handlers. */
  get attributes(): Map<unknown, unknown> {
    return (this.#attributes ??= new Map());
  }

  /** The scheme and host that the client used, as far as `trust-proxy` lets us know them. */
  get origin(): string {
    return `${this.fastify.protocol}://${this.fastify.host}`;
  }

  get remoteAddress(): string {
    return this.fastify.ip;
  }

  /** What the bean `localeResolver` says, or else the Accept-Language header. Setting it holds for this request. */
  get locale(): Intl.Locale {
    return (this.#locale ??= this.services.localeResolver.resolveLocale(this));
  }

  set locale(locale: Intl.Locale) {
    this.#locale = locale;
  }

  /** Aborted if the client hangs up before it has the whole response. */
  get signal(): AbortSignal {
    return (this.#signal ??= this.response.abortSignal());
  }

  /** Several of one name are joined by commas. */
  getHeader(name: string): string | undefined {
    const key = name.toLowerCase();
    const value = Object.hasOwn(this.headers, key) ? this.headers[key] : undefined;
    return Array.isArray(value) ? value.join(', ') : value;
  }

  getParameter(name: string): string | undefined {
    return this.parameters.get(name) ?? undefined;
  }

  /** The uploaded files of one field, or of all. */
  getFiles(field?: string): MultipartFile[] {
    return (this.files ?? []).filter(({ name }) => field === undefined || name === field);
  }

  getSession(create?: true): HttpSession;
  getSession(create: boolean): HttpSession | undefined;
  getSession(create: boolean = true): HttpSession | undefined {
    return this.services.sessions.sessionOf(this, create);
  }

  /** The whole body. One that is past the limit gives a 413. */
  readBody(): Promise<Buffer> {
    return (this.#body ??= readBody(this.bodyStream, this.headers, this.services.maxBodySize));
  }

  /** @internal The body as it arrives, after what Fastify's plug-ins did to it. */
  get bodyStream(): Readable {
    this.#isBodyTaken = true;
    return (this.fastify.body as Readable | undefined) ?? this.fastify.raw;
  }

  /** @internal The body from its start, even if it has been read whole, as a form is. */
  async openBody(): Promise<Readable> {
    return this.#body ? Readable.from([await this.#body], { objectMode: false }) : this.bodyStream;
  }

  /** @internal Node skips only a body that nobody has begun to read. The rest of another holds up the next request. */
  get blocksConnection(): boolean {
    const { raw } = this.fastify;
    return raw.complete === false && (this.#isBodyTaken || raw.readableDidRead);
  }

  /** @internal */
  get hasBody(): boolean {
    const { 'content-length': length, 'transfer-encoding': encoding } = this.headers;
    if (encoding !== undefined) return true;
    if (length !== undefined) return length !== '0';
    // HTTP/2 needs neither header.
    return (
      (this.fastify.raw as Partial<Pick<Http2ServerRequest, 'stream'>>).stream?.endAfterHeaders === false
    );
  }

  /**
   * Sets the ETag and Last-Modified headers. If the request's conditions make the work needless, the response
   * gets its 304 or 412, and what the handler returns is ignored.
   */
  checkNotModified(etag: string | Date | undefined, lastModified?: Date): boolean {
    const [tag, date] = typeof etag === 'object' ? [undefined, etag] : [etag, lastModified];
    return isNotModified(this, this.response, tag, date);
  }

  /** Adds work for when the handler is done, and the response is sent or the client is gone. The last runs first. */
  onEnd(callback: () => unknown): void {
    if (this.hasEnded) return void this.#attempt(callback);
    (this.#endings ??= []).push(callback);
  }

  /** @internal */
  get hasEndings(): boolean {
    return this.#endings !== undefined;
  }

  /** @internal */
  async end(): Promise<void> {
    for (let next = this.#endings?.pop(); next; next = this.#endings?.pop()) await this.#attempt(next);
    this.hasEnded = true;
  }

  async #attempt(callback: () => unknown): Promise<void> {
    try {
      await callback();
    } catch (error) {
      this.services.report(error, this);
    }
  }
}
