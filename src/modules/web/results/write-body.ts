import { types } from 'node:util';
import { isObject } from '../../../conversion/values.js';
import { withCharset } from '../converters/converters.js';
import { toJson } from '../converters/json.js';
import { notAcceptable } from '../converters/negotiation.js';
import type { Toolkit } from '../dispatch/toolkit.js';
import { closeWithConnection } from '../exchange/pipelining.js';
import type { WebRequest } from '../exchange/request.js';
import { negotiate } from '../http/media-type.js';
import { ResponseEntity } from './response-entity.js';
import { isResponse } from './stream-content.js';
import { Source } from './stream-source.js';
import { isStreamed, writeStreamed } from './streams.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const JSON_TYPES = ['application/json'];

/** Makes what a handler returned the body of the response. */
export function writeBody(
  result: unknown,
  request: WebRequest,
  produces: readonly string[],
  toolkit: Toolkit,
): Promise<void> | void {
  const { response } = request;
  const value = result instanceof ResponseEntity ? unwrap(result, request) : result;
  if (value === undefined || value === null) return;
  if (response.isComplete) return discard(value, request);
  if (isObject(value) && isStreamed(value)) {
    closeWithConnection(response.fastify.raw);
    return writeStreamed(value, request, produces.length > 0 ? produces : undefined);
  }

  const given = response.getHeader('content-type');
  const accept = request.services.acceptedBy(request);
  const isPlainJson =
    toolkit.isPlainJson && isObject(value) && !given && produces.length === 0 && !ArrayBuffer.isView(value);
  if (!isPlainJson || (accept !== undefined && accept !== '*/*' && !negotiate(accept, JSON_TYPES)))
    return convert(value, given, produces, request, toolkit);
  response.body = toJson(value);
  response.fastify.header('content-type', JSON_TYPE);
}

/** Lets go of a result that is not sent, since a stream holds a file or a connection. */
export function discard(result: unknown, request: WebRequest): void {
  const value: unknown = result instanceof ResponseEntity ? result.getBody() : result;
  const items = isObject(value) && isResponse(value) ? value.body : value;
  if (isObject(items) && Symbol.asyncIterator in items)
    new Source(items as AsyncIterable<unknown>, request).stopAtEnd();
}

function unwrap(entity: ResponseEntity<unknown>, request: WebRequest): unknown {
  const { response, method } = request;
  response.status = entity.getStatusCode();
  response.setHeaders(entity.getHeaders());
  const [etag, date] = [response.getHeader('etag'), response.getHeader('last-modified')];
  // For any other method it is too late to ask: the change has been made.
  if ((etag || date) && response.status === 200 && (method === 'GET' || method === 'HEAD'))
    request.checkNotModified(etag, date ? new Date(date) : undefined);
  return entity.getBody();
}

async function convert(
  value: unknown,
  given: string | undefined,
  produces: readonly string[],
  request: WebRequest,
  { converters }: Toolkit,
): Promise<void> {
  const { response } = request;
  const isNamed = given !== undefined || produces.length > 0;
  // Text and bytes are taken to be of the type that the handler names.
  const isReady = isNamed && (typeof value === 'string' || types.isUint8Array(value));
  const canWrite = (type: string): boolean =>
    isReady || type.includes('*') || converters.writerOf(value, type) !== undefined;
  const offered = (given ? [given] : isNamed ? produces : converters.typesFor(value)).filter(canWrite);
  if (offered.length === 0) throw unwritable(given ? [given] : produces);

  if (offered.filter((type) => !type.includes('*')).length > 1) response.vary('Accept');
  // An error is better told in any form than replaced by another.
  const type =
    given ??
    negotiate(request.services.acceptedBy(request), offered) ??
    (response.status >= 400 ? offered[0] : undefined);
  const writer = type === undefined || isReady ? undefined : converters.writerOf(value, type);
  if (type === undefined || type.includes('*') || !(writer || isReady)) throw notAcceptable(offered);
  response.body = writer ? await writer.write!(value, type) : (value as string);
  response.setHeader('content-type', typeof response.body === 'string' ? withCharset(type) : type);
}

function unwritable(named: readonly string[]): TypeError {
  const as = named.length > 0 ? ` as ${named.join(' or ')}` : '';
  return new TypeError(`No message converter writes this result${as}. List one in <mvc:message-converters>.`);
}
