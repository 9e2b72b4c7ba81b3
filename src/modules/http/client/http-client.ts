import { parseMediaType } from '../../web/http/media-type.js';
import { ResponseEntity } from '../../web/results/response-entity.js';
import { EVENT_STREAM } from '../../web/results/stream-formats.js';
import { Bodies, isBody } from './bodies.js';
import { Call } from './call.js';
import { OPTIONS, checkOptions } from './check-options.js';
import { HttpError, statusError } from './errors.js';
import { defaultHeaders, harmlessOf, headerValuesOf, isCredential, setHeaders } from './headers.js';
import { DEFAULT_LIMITS, checkedLimit, limitsOf } from './limits.js';
import type {
  ClientInterceptor,
  ExchangeOptions,
  HttpClientOptions,
  Limits,
  RequestOptions,
  SendRequest,
  StreamOptions,
} from './options.js';
import { intercepted, overNetwork, sendFollowing } from './send.js';
import { type StreamedEvent, eventsOf, jsonLinesOf } from './streams.js';
import { baseUrlOf, takeUserInfo, urlOf } from './urls.js';

/**
 * Calls HTTP servers. A URI is a template, whose variables are encoded for their places.
 *
 * ```ts
 * const client = new HttpClient({ baseUrl: 'https://example.com/api' });
 * const pet = await client.get<Pet>('/pets/{id}', { variables: { id } });
 * ```
 */
export class HttpClient {
  readonly #base: URL | undefined;
  readonly #headers: Headers;
  readonly #limits: Required<Limits>;
  readonly #maxRedirects: number;
  readonly #bodies: Bodies;
  readonly #interceptors: readonly ClientInterceptor[];
  #transport: SendRequest = overNetwork;

  constructor(options: HttpClientOptions = {}) {
    checkOptions('An HttpClient', options, OPTIONS.client);
    const { baseUrl, headers = {}, maxRedirects, converters = [], interceptors = [] } = options;
    this.#base = baseUrl === undefined ? undefined : baseUrlOf(baseUrl);
    this.#headers = defaultHeaders(headers, this.#base !== undefined);
    const authorization = this.#base && takeUserInfo(this.#base);
    if (authorization && !this.#headers.has('authorization'))
      this.#headers.set('authorization', authorization);
    this.#limits = limitsOf(options, DEFAULT_LIMITS);
    this.#maxRedirects = checkedLimit('maxRedirects', maxRedirects ?? 5);
    this.#bodies = new Bodies(converters);
    this.#interceptors = [...interceptors];
    if (interceptors.some((each) => typeof each?.intercept !== 'function'))
      throw new TypeError('An interceptor of a client lacks intercept(request, next). Give it that method.');
  }

  /** Gives the body of the response, and throws unless its status is a success. So do the four below. */
  get<Body = unknown>(uri: string | URL, options?: RequestOptions): Promise<Body> {
    return this.#bodyOf('GET', uri, options);
  }

  post<Body = unknown>(uri: string | URL, body?: unknown, options?: RequestOptions): Promise<Body> {
    return this.#bodyOf('POST', uri, options, body);
  }

  put<Body = unknown>(uri: string | URL, body?: unknown, options?: RequestOptions): Promise<Body> {
    return this.#bodyOf('PUT', uri, options, body);
  }

  patch<Body = unknown>(uri: string | URL, body?: unknown, options?: RequestOptions): Promise<Body> {
    return this.#bodyOf('PATCH', uri, options, body);
  }

  delete<Body = unknown>(uri: string | URL, options?: RequestOptions): Promise<Body> {
    return this.#bodyOf('DELETE', uri, options);
  }

  /**
   * Gives the status and the headers too. It throws for a status from 400 up, unless that is tolerated.
   *
   * ```ts
   * const created = await client.exchange('POST', '/pets', { body: pet, tolerate: [409] });
   * created.getHeaders().location;
   * ```
   */
  async exchange<Body = unknown>(
    method: string,
    uri: string | URL,
    options: ExchangeOptions = {},
  ): Promise<ResponseEntity<Body>> {
    checkOptions('exchange()', options, OPTIONS.exchange);
    const { tolerate = [] } = options;
    const isTolerated = (status: number): boolean => tolerate === 'all' || tolerate.includes(status);
    return this.#entityOf(method, uri, options, (status) => status < (isTolerated(status) ? 600 : 400));
  }

  /** The body as it arrives. The request is sent when a loop begins, and leaving that frees the connection. */
  stream(uri: string | URL, options: StreamOptions = {}): AsyncGenerator<Uint8Array, void> {
    return this.#streamed(uri, options, '*/*', (chunks) => chunks);
  }

  /** A value for each line of NDJSON, as it arrives. */
  jsonLines<Item = unknown>(uri: string | URL, options: StreamOptions = {}): AsyncGenerator<Item, void> {
    const accept = 'application/x-ndjson, application/jsonl, */*;q=0.1';
    return this.#streamed(uri, options, accept, jsonLinesOf) as AsyncGenerator<Item, void>;
  }

  /**
   * Server-sent events, as they arrive.
   *
   * ```ts
   * for await (const { event, data } of client.events('/visits')) console.log(event, JSON.parse(data));
   * ```
   */
  events(uri: string | URL, options: StreamOptions = {}): AsyncGenerator<StreamedEvent, void> {
    return this.#streamed(uri, options, EVENT_STREAM, (chunks, call, { headers, status }) => {
      const type = parseMediaType(headers.get('content-type') ?? '')?.essence;
      if (type === EVENT_STREAM || status === 204) return eventsOf(chunks, call);
      throw new HttpError(call.target, `gave ${type ?? 'no content type'} instead of ${EVENT_STREAM}`);
    });
  }

  /** @internal For the mock. Undefined is the network. */
  useTransport(transport: SendRequest | undefined): { readonly baseUrl: URL | undefined } {
    this.#transport = transport ?? overNetwork;
    return { baseUrl: this.#base };
  }

  async #bodyOf<Body>(
    method: string,
    uri: string | URL,
    options: RequestOptions = {},
    body?: unknown,
  ): Promise<Body> {
    checkOptions(`${method.toLowerCase()}()`, options, OPTIONS.request);
    const entity = await this.#entityOf<Body>(method, uri, { ...options, body }, (status) => status < 300);
    return entity.getBody() as Body;
  }

  async #entityOf<Body>(
    method: string,
    uri: string | URL,
    options: ExchangeOptions,
    isWelcome: (status: number) => boolean,
  ): Promise<ResponseEntity<Body>> {
    const call = this.#begin(method, uri, options);
    try {
      const response = await call.within(this.#send(call, options));
      if (!isWelcome(response.status)) throw await this.#refusal(response, call);
      const body = await this.#bodies.read(response, options.as, call);
      return new ResponseEntity(body as Body, headerValuesOf(response), response.status);
    } finally {
      call.end();
    }
  }

  async *#streamed<Item>(
    uri: string | URL,
    options: StreamOptions,
    accept: string,
    read: (chunks: AsyncIterable<Uint8Array>, call: Call, response: Response) => AsyncIterable<Item>,
  ): AsyncGenerator<Item, void> {
    checkOptions('A stream', options, OPTIONS.stream);
    const call = this.#begin(options.method ?? (isBody(options.body) ? 'POST' : 'GET'), uri, options);
    try {
      const response = await call.within(this.#send(call, options, accept));
      if (!response.ok) throw await this.#refusal(response, call);
      yield* read(call.chunksOf(response, 'stream'), call, response);
    } finally {
      call.end();
    }
  }

  #begin(written: string, uri: string | URL, options: ExchangeOptions): Call {
    const method = written.toUpperCase();
    if (!/^[A-Z-]+$/.test(method))
      throw new TypeError('A request has no valid method. Give one such as GET, and then the URI.');
    if (isBody(options.body) && (method === 'GET' || method === 'HEAD'))
      throw new TypeError(`A ${method} request cannot have a body. Use POST, or a query.`);
    const url = urlOf(uri, this.#base, options);
    return new Call({ method, url }, limitsOf(options, this.#limits), options.signal);
  }

  async #send(call: Call, options: ExchangeOptions, streamType?: string): Promise<Response> {
    const { method, url } = call.target;
    const isForeign = this.#base !== undefined && url.origin !== this.#base.origin;
    const headers = isForeign ? harmlessOf(this.#headers) : new Headers(this.#headers);
    if (streamType || !headers.has('accept')) headers.set('accept', streamType ?? this.#bodies.accept);
    setHeaders(headers, options.headers);
    const own = new Headers(headers);
    const body = await this.#bodies.write(options.body, headers, call);

    const send = intercepted(this.#interceptors, (request) => {
      // An interceptor that signs in was written with the base URL in mind.
      if (isForeign) restoreCredentials(request.headers, own);
      return sendFollowing(request, this.#maxRedirects, this.#transport);
    });
    return send({ method, url: new URL(url), headers, body, signal: call.signal });
  }

  /** The status says more than any failure to read the body. */
  async #refusal(response: Response, call: Call): Promise<HttpError> {
    const body = await this.#bodies.read(response, undefined, call).catch((error: unknown) => {
      if (!(error instanceof HttpError)) throw error;
    });
    return statusError(call.target, response.status, headerValuesOf(response), body);
  }
}

function restoreCredentials(headers: Headers, original: Headers): void {
  for (const name of [...headers.keys()].filter(isCredential))
    setHeaders(headers, { [name]: original.get(name) ?? undefined });
}
