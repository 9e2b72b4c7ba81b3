import { types } from 'node:util';
import { checkOptions } from '../../modules/http/client/check-options.js';
import { isCredential } from '../../modules/http/client/headers.js';
import type { RequestOptions } from '../../modules/http/client/options.js';
import { toJson } from '../../modules/web/converters/json.js';
import { bodyDifference } from './bodies.js';

/** A request as it would have gone out, after the interceptors. */
export interface ReceivedRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: Headers;
  /** Parsed if it is JSON, an object if it is a form, a FormData if it is multipart, and else text or a Buffer. */
  readonly body: unknown;
}

export interface ExpectedRequest extends Pick<RequestOptions, 'variables' | 'query'> {
  /** It may have others too. Undefined stands for one that it must not have. */
  readonly headers?: Readonly<Record<string, string | RegExp | undefined>>;
  readonly body?: unknown;
  /** Any further test. It refuses a request by throwing, as `expect` does, or by returning false. */
  readonly match?: (request: ReceivedRequest) => unknown;
  /** How often it must come: once by default. */
  readonly times?: number | 'any';
}

export interface MockResponseOptions {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
}

type Responder = (request: ReceivedRequest) => unknown;

/** A request that is to come. Unless told otherwise, it is answered with an empty 200. */
export class Expectation {
  readonly #method: string;
  readonly #url: URL;
  readonly #expected: ExpectedRequest;
  #respond: (request: ReceivedRequest) => Response | Promise<Response> = () => new Response();
  #count = 0;

  /** @internal */
  constructor(method: string, url: URL, expected: ExpectedRequest) {
    this.#method = method.toUpperCase();
    this.#url = url;
    this.#expected = expected;
  }

  /**
   * Text and bytes go as they are, an async iterable of them as a stream, and any other value as JSON. A function
   * is given the request, and returns such a value or a `Response`.
   */
  andRespond(body: Responder, options?: MockResponseOptions): void;
  andRespond(body?: unknown, options?: MockResponseOptions): void;
  andRespond(body?: unknown, options: MockResponseOptions = {}): void {
    checkOptions('andRespond()', options, ['status', 'headers']);
    if (typeof body === 'function')
      this.#respond = async (request) => responseOf(await body(request), options);
    // A body can be read once, so all but the last request get a copy.
    else if (body instanceof Response) this.#respond = () => (this.isOpen ? body.clone() : body);
    else this.#respond = async () => responseOf(body, options);
  }

  /** The connection fails, and the caller gets an `HttpConnectionError` with this code. */
  andFail(code: string = 'ECONNREFUSED'): void {
    const cause = Object.assign(new Error(code), { code });
    this.#respond = () => Promise.reject(new TypeError('fetch failed', { cause }));
  }

  /** @internal Whether it has yet to come. */
  get isOwed(): boolean {
    const { times = 1 } = this.#expected;
    return times !== 'any' && this.#count < times;
  }

  /** @internal Whether it may come again. */
  get isOpen(): boolean {
    return this.isOwed || this.#expected.times === 'any';
  }

  /** @internal */
  get title(): string {
    const { times = 1 } = this.#expected;
    const tally = times === 1 || times === 'any' ? '' : ` (${this.#count} of ${times} times)`;
    return `${this.#method} ${this.#url.href}${tally}`;
  }

  /** @internal Undefined if the request is the one. */
  differenceFrom(request: ReceivedRequest): string | undefined {
    const { headers = {}, body, match } = this.#expected;
    if (request.method !== this.#method) return 'the method differs';
    if (placeOf(request.url) !== placeOf(this.#url)) return 'the URL differs';
    if (queryOf(request.url) !== queryOf(this.#url)) return 'the query differs';
    for (const [name, wanted] of Object.entries(headers)) {
      const actual = request.headers.get(name) ?? undefined;
      if (types.isRegExp(wanted) ? actual !== undefined && actual.search(wanted) >= 0 : actual === wanted)
        continue;
      if (actual === undefined) return `the header ${name} is missing`;
      return `the header ${name} ${isCredential(name) ? 'differs' : `is '${actual}', not '${wanted}'`}`;
    }
    const difference = body === undefined ? undefined : bodyDifference(request.body, body);
    if (difference) return difference;
    try {
      const verdict = match?.(request);
      if (!types.isPromise(verdict)) return verdict === false ? 'its match gave false' : undefined;
      verdict.catch(() => {});
      return 'its match is async, and must not be';
    } catch (error) {
      return (error as Error).message;
    }
  }

  /** @internal */
  answer(request: ReceivedRequest): Response | Promise<Response> {
    this.#count++;
    return this.#respond(request);
  }
}

function placeOf({ origin, pathname }: URL): string {
  return origin + pathname;
}

function queryOf({ search }: URL): string {
  const parameters = new URLSearchParams(search);
  parameters.sort();
  return String(parameters);
}

function responseOf(body: unknown, { status = 200, headers }: MockResponseOptions): Response {
  if (body instanceof Response) return body;
  if (body === undefined || typeof body === 'string' || types.isUint8Array(body))
    return new Response(body, { status, headers });
  if (Symbol.asyncIterator in Object(body))
    return new Response(bytesOf(body as AsyncIterable<string | Uint8Array>), { status, headers });
  const response = new Response(Buffer.from(toJson(body)), { status, headers });
  if (!response.headers.has('content-type')) response.headers.set('content-type', 'application/json');
  return response;
}

async function* bytesOf(chunks: AsyncIterable<string | Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}
