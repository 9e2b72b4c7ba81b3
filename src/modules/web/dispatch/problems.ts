import { STATUS_CODES } from 'node:http';
import type { FieldError, ObjectError } from '../../../conversion/validation.js';
import { toJson } from '../converters/json.js';
import { RESPONSE_STATUS } from '../decorators.js';
import { BindError, ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { negotiate } from '../http/media-type.js';
import type { Views } from '../views/views.js';

export const PROBLEM_TYPE = 'application/problem+json; charset=utf-8';
const ERROR_TYPES = ['application/problem+json', 'application/json', 'text/html'];
/** What described the answer that is now not given. Cookies and CORS headers stay. */
const STALE_HEADERS = [
  'content-type',
  'content-length',
  'content-disposition',
  'content-encoding',
  'content-range',
  'cache-control',
  'etag',
  'last-modified',
  'location',
];

interface Marked {
  readonly [RESPONSE_STATUS]?: { status: number; reason?: string };
}

/** Undefined for an error that says nothing of what a client may be told. */
export function statusErrorOf(error: unknown): ResponseStatusError | undefined {
  if (error instanceof ResponseStatusError) return error;
  if (typeof error !== 'object' || error === null) return undefined;
  const mark = (error.constructor as Marked | undefined)?.[RESPONSE_STATUS];
  if (mark) return new ResponseStatusError(mark.status, mark.reason, { cause: error });
  // A status alone is not enough: it may be what another server answered to us.
  const {
    statusCode = 0,
    code,
    expose,
    message,
  } = error as Partial<Error & { statusCode: number; code: unknown; expose: boolean }>;
  const isMeant = expose === true || String(code).startsWith('FST_');
  return isMeant && statusCode >= 400 && statusCode < 500
    ? new ResponseStatusError(statusCode, message, { cause: error })
    : undefined;
}

export function startOver({ response }: WebRequest): void {
  if (typeof response.body === 'object' && 'destroy' in response.body) response.body.destroy();
  for (const name of STALE_HEADERS) response.removeHeader(name);
  response.status = 200;
  response.body = undefined;
  response.isComplete = false;
}

/** RFC 9457. */
export function problemDetails(
  { status, detail, properties }: ResponseStatusError,
  instance: string,
): Record<string, unknown> {
  return { type: 'about:blank', title: STATUS_CODES[status], detail, instance, ...properties, status };
}

/** Answers with an error page if the client prefers HTML and there is one, and else with problem details. */
export async function writeProblem(
  error: ResponseStatusError,
  request: WebRequest,
  views: Views,
): Promise<void> {
  const { response, path, services } = request;
  const { status } = error;
  startOver(request);
  response.setHeaders(error.headers);
  const problem = problemDetails(error, path);
  if (error instanceof BindError)
    problem['errors'] = error.bindingResult.getAllErrors().map((each) => describeError(each, request));

  try {
    const names =
      negotiate(request.headers.accept, ERROR_TYPES) === 'text/html'
        ? [`error/${status}`, `error/${String(status)[0]}xx`, 'error']
        : [];
    for (const name of names) {
      const view = await views.find(name, request);
      if (!view) continue;
      await views.render(view, { ...problem, path }, request);
      return response.vary('Accept').send(status, response.body);
    }
  } catch (failure) {
    services.report(failure, request);
  }
  response.send(status, toJson(problem), PROBLEM_TYPE);
}

function describeError(error: ObjectError | FieldError, request: WebRequest): object {
  const { code, codes, defaultMessage = code } = error;
  const message = request.services.messages.getMessage(
    { codes, arguments: error.arguments, defaultMessage },
    request.locale,
  );
  return { field: 'field' in error ? error.field : undefined, code, message };
}
