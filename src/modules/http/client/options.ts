import type { DataSize, Duration } from '../../../conversion/quantities.js';
import type { HttpMessageConverter } from '../../web/converters/message-converter.js';
import type { UriVariables } from '../../web/http/uri-template.js';

export type { HttpMessageConverter };

/** What is ready to be sent. Only an async iterable cannot be sent twice. */
export type RequestContent = string | Uint8Array | Blob | FormData | AsyncIterable<Uint8Array>;

/** A request on its way out. An interceptor may change it, or pass on a changed copy. */
export interface ClientRequest {
  method: string;
  url: URL;
  headers: Headers;
  body: RequestContent | undefined;
  /** Aborted when the call times out, is given up or is over. */
  readonly signal: AbortSignal;
}

export type SendRequest = (request: ClientRequest) => Promise<Response>;

/**
 * Stands around each call. It may call `next` once, several times or not at all.
 *
 * ```ts
 * async intercept(request: ClientRequest, next: SendRequest) {
 *   request.headers.set('authorization', `Bearer ${await this.tokens.current()}`);
 *   return next(request);
 * }
 * ```
 */
export interface ClientInterceptor {
  intercept(request: ClientRequest, next: SendRequest): Response | Promise<Response>;
}

/** For each of these, 0 means no limit. */
export interface Limits {
  /** For a whole call, or until a streamed response begins. 30 seconds by default. */
  readonly timeout?: Duration;
  /** For the next piece of a streamed response. 5 minutes by default. */
  readonly idleTimeout?: Duration;
  /** For a whole body once it is decompressed, or for one line or event of a stream. 10 MB by default. */
  readonly maxResponseSize?: DataSize;
}

export interface HttpClientOptions extends Limits {
  /** What relative URIs are appended to. A user and password in it become basic authentication. */
  readonly baseUrl?: string;
  /** Sent with each request to the origin of `baseUrl`. */
  readonly headers?: Readonly<Record<string, string>>;
  /** 5 by default. With 0, a redirect is the response. */
  readonly maxRedirects?: number;
  /** Asked before the built-in ones. */
  readonly converters?: readonly HttpMessageConverter[];
  /** The first is the outermost. */
  readonly interceptors?: readonly ClientInterceptor[];
}

export interface RequestOptions extends Limits {
  /** The values for the URI template. */
  readonly variables?: UriVariables;
  /** An array repeats its name, and null or undefined leaves it out. */
  readonly query?: Readonly<Record<string, unknown>> | URLSearchParams;
  /** They replace default headers of the same name, and undefined removes one. */
  readonly headers?: Readonly<Record<string, string | undefined>> | Headers;
  readonly signal?: AbortSignal;
  /** How to read the body, whatever its content type says. */
  readonly as?: 'json' | 'text' | 'bytes';
}

export interface ExchangeOptions extends RequestOptions {
  readonly body?: unknown;
  /** The statuses from 400 up that are no errors. */
  readonly tolerate?: readonly number[] | 'all';
}

export interface StreamOptions extends Omit<RequestOptions, 'as'> {
  /** `GET` by default, or `POST` with a body. */
  readonly method?: string;
  readonly body?: unknown;
}
