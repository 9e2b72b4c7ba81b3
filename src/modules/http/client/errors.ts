import { STATUS_CODES } from 'node:http';
import { isPlainObject } from '../../../conversion/values.js';
import type { ResponseEntity } from '../../web/results/response-entity.js';

type HeaderValues = ReturnType<ResponseEntity['getHeaders']>;

/** RFC 9457. */
export interface ProblemDetails {
  readonly type?: string;
  readonly title?: string;
  readonly status?: number;
  readonly detail?: string;
  readonly instance?: string;
  readonly [member: string]: unknown;
}

export interface Addressed {
  readonly method: string;
  readonly url: URL;
}

/** A call has failed. No message holds a query, a password, a header or a body. */
export class HttpError extends Error {
  override name = 'HttpError';
  readonly method: string;
  /** Without its query. */
  readonly url: string;

  constructor({ method, url }: Addressed, message: string, options?: ErrorOptions) {
    super(`${method} ${url.origin}${url.pathname} ${message}`, options);
    this.method = method;
    this.url = url.origin + url.pathname;
  }
}

/** No response came, or it broke off. */
export class HttpConnectionError extends HttpError {
  override name = 'HttpConnectionError';
  /** Such as `ECONNREFUSED`. */
  readonly code: string | undefined;

  constructor(request: Addressed, message: string, code: string | undefined, options?: ErrorOptions) {
    super(request, message, options);
    this.code = code;
  }
}

export class HttpTimeoutError extends HttpConnectionError {
  override name = 'HttpTimeoutError';

  constructor(request: Addressed, message: string) {
    super(request, message, 'ETIMEDOUT');
  }
}

/** The response has a status that is no success. */
export class HttpStatusError extends HttpError {
  override name = 'HttpStatusError';
  readonly status: number;
  // Private, so that logging the error prints no cookie, and nothing that the server echoes.
  readonly #headers: HeaderValues;
  readonly #body: unknown;

  constructor(request: Addressed, status: number, headers: HeaderValues = {}, body?: unknown) {
    super(request, `was answered with ${status} ${STATUS_CODES[status] ?? ''}`.trimEnd());
    this.status = status;
    this.#headers = headers;
    this.#body = body;
  }

  /** Their names are in lower case. */
  get headers(): HeaderValues {
    return this.#headers;
  }

  /** Converted as any other is, or else as text. Undefined if it is too large or broke off. */
  get body(): unknown {
    return this.#body;
  }

  /** The body, if it is `application/problem+json`. */
  get problem(): ProblemDetails | undefined {
    const isProblem = /^application\/problem\+json\b/i.test(String(this.#headers['content-type']));
    return isProblem && isPlainObject(this.#body) ? this.#body : undefined;
  }
}

/** A status from 400 to 499. */
export class HttpClientError extends HttpStatusError {
  override name = 'HttpClientError';
}

/** A status from 500 up. */
export class HttpServerError extends HttpStatusError {
  override name = 'HttpServerError';
}

/** @internal */
export function statusError(
  request: Addressed,
  status: number,
  headers: HeaderValues,
  body: unknown,
): HttpStatusError {
  if (status >= 500) return new HttpServerError(request, status, headers, body);
  return new (status >= 400 ? HttpClientError : HttpStatusError)(request, status, headers, body);
}

/** @internal Fetch tells every failure as a TypeError, with what went wrong as its cause. Others stay as they are. */
export function connectionError(request: Addressed, thrown: unknown): unknown {
  const { name, cause = thrown } = Object(thrown) as Error;
  if (name !== 'TypeError') return thrown;
  const { message, code, data } = Object(cause) as NodeJS.ErrnoException & { data?: unknown };
  // The error of the HTTP parser holds what it was reading.
  const options = data === undefined ? { cause } : undefined;
  return new HttpConnectionError(request, `failed: ${message || code}`, code, options);
}

/** @internal */
export function tooLarge(request: Addressed, what: string, limit: number): HttpError {
  return new HttpError(request, `gave ${what} of more than ${limit} bytes. Raise max-response-size.`);
}
