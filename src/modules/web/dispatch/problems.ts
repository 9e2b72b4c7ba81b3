import { STATUS_CODES } from 'node:http';
import type { FieldError, ObjectError } from '../../../conversion/validation.js';
import { toJson } from '../converters/json.js';
import { RESPONSE_STATUS } from '../decorators.js';
import { BindError, type HeaderValues, ResponseStatusError, causesOf } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { negotiate } from '../http/media-type.js';
import type { View } from '../roles.js';
import type { Views } from '../views/views.js';

const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';
const ERROR_TYPES = ['application/problem+json', 'application/json', 'text/html'];
/** What described the answer that is now not given. Cookies and CORS headers stay. */
const STALE_HEADERS = [
  'content-type',
  'content-length',
  'content-disposition',
  'content-encoding',
  'content-range',
  'cache-control',
  'expires',
  'etag',
  'last-modified',
  'location',
];

interface Marked {
  readonly [RESPONSE_STATUS]?: { status: number; reason?: string };
}

/** An error as Fastify and `http-errors` make them. */
export interface HttpError {
  readonly statusCode?: number;
  readonly code?: unknown;
  readonly expose?: boolean;
  readonly message?: string;
  readonly headers?: HeaderValues;
}

/** Undefined for an error that says nothing of what a client may be told. */
export function statusErrorOf(error: unknown): ResponseStatusError | undefined {
  // What the constructor of a request's bean throws, for one, comes wrapped.
  for (const each of causesOf(error)) {
    if (each instanceof ResponseStatusError) return each;
    const mark = (Object(each).constructor as Marked | undefined)?.[RESPONSE_STATUS];
    if (mark) return new ResponseStatusError(mark.status, mark.reason, { cause: each });
  }
  // A status alone is not enough: it may be what another server answered to us.
  const { code, expose } = Object(error) as HttpError;
  return expose === true || String(code).startsWith('FST_') ? clientErrorOf(error) : undefined;
}

/** Undefined unless the error has a `statusCode` that blames the client. */
export function clientErrorOf(error: unknown): ResponseStatusError | undefined {
  const { statusCode = 0, message, headers } = Object(error) as HttpError;
  if (!Number.isInteger(statusCode) || statusCode < 400 || statusCode >= 500) return undefined;
  return new ResponseStatusError(statusCode, message, { cause: error, headers });
}

export function startOver({ response }: WebRequest): void {
  // What has gone out cannot be taken back, so only a broken connection can tell the client.
  const { raw } = response.fastify;
  if (raw.headersSent && !raw.writableEnded) raw.destroy();
  response.dropBody();
  for (const name of STALE_HEADERS) response.removeHeader(name);
  response.status = 200;
  response.isComplete = false;
}

/** RFC 9457. */
function problemDetails(
  { status, detail, properties }: ResponseStatusError,
  instance: string,
): Record<string, unknown> {
  return { type: 'about:blank', title: STATUS_CODES[status], detail, instance, ...properties, status };
}

/** For when an error cannot be told in the usual way. */
export function writeBareProblem(error: ResponseStatusError, request: WebRequest): void {
  startOver(request);
  request.response.setHeaders(error.headers);
  request.response.send(error.status, toJson(problemDetails(error, request.path)), PROBLEM_TYPE);
}

/** Answers with an error page if the client prefers HTML and there is one, and else with problem details. */
export async function writeProblem(
  error: ResponseStatusError,
  request: WebRequest,
  views: Views,
): Promise<void> {
  const { response, path } = request;
  const { status } = error;
  startOver(request);
  response.setHeaders(error.headers);
  const problem = problemDetails(error, path);
  if (error instanceof BindError)
    problem['errors'] = error.bindingResult.getAllErrors().map((each) => describeError(each, request));

  try {
    const page = await errorPageOf(status, request, views);
    if (page) {
      await views.render(page, { ...problem, path }, request);
      return response.vary('Accept').send(status, response.body);
    }
  } catch (failure) {
    request.services.report(failure, request);
  }
  response.send(status, toJson(problem), PROBLEM_TYPE);
}

async function errorPageOf(status: number, request: WebRequest, views: Views): Promise<View | undefined> {
  if (negotiate(request.headers.accept, ERROR_TYPES) !== 'text/html') return undefined;
  for (const name of [`error/${status}`, `error/${Math.floor(status / 100)}xx`, 'error']) {
    const view = await views.find(name, request);
    if (view) return view;
  }
  return undefined;
}

function describeError(error: ObjectError | FieldError, request: WebRequest): object {
  const { code, codes, defaultMessage = code } = error;
  const message = request.services.messages.getMessage(
    { codes, arguments: error.arguments, defaultMessage },
    request.locale,
  );
  return { ...('field' in error ? { field: error.field } : { argument: error.objectName }), code, message };
}
