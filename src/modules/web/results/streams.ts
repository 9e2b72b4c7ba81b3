import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { withCharset } from '../converters/converters.js';
import { notAcceptable } from '../converters/negotiation.js';
import type { WebRequest } from '../exchange/request.js';
import type { WebServices } from '../exchange/services.js';
import { negotiate, parseMediaType } from '../http/media-type.js';
import { StreamBody } from './stream-body.js';
import { type Content, contentOf, typeOfFile } from './stream-content.js';
import { CHUNKS, EVENT_STREAM, type Format, ITEM_TYPES, formatOf, isChunk } from './stream-formats.js';
import { Source } from './stream-source.js';

export { isStreamed } from './stream-content.js';

type Produces = readonly string[] | undefined;

const LAST_CHUNK = '0\r\n\r\n';
const eventStreams = new WeakMap<WebServices, Set<ServerResponse>>();
const shutDown = new WeakSet<WebServices>();

/** Makes a result for which `isStreamed` holds the response's body. If it throws, the response is as it was. */
export async function writeStreamed(value: object, request: WebRequest, produces: Produces): Promise<void> {
  const { response } = request;
  const content = contentOf(value);
  const source = new Source(content.items, request);
  try {
    if (response.isOver || response.isComplete) return;
    const [type, format] = await settle(content, source, request, produces);
    // The handler's own headers come first.
    const own = Object.entries(content.headers ?? {}).filter(
      ([name]) => name === 'set-cookie' || name === 'vary' || response.getHeader(name) === undefined,
    );
    response.setHeaders(Object.fromEntries(own));
    // Live formats are UTF-8 by definition, and a result that names its own type knows best.
    const isExact = format.isLive || type === content.headers?.['content-type'];
    if (type) response.setHeader('content-type', isExact ? type : withCharset(type));
    if (isEventStream(type)) openEventStream(request);
    response.status = content.status ?? response.status;
    response.body =
      request.fastify.method === 'HEAD' ? Readable.from([]) : new StreamBody(source, format, request);
  } finally {
    source.stopAtEnd();
  }
}

/** Ends a dispatcher's event streams, for which a shutdown would otherwise wait for ever. */
export function endStreams(services: WebServices): void {
  shutDown.add(services);
  for (const raw of eventStreams.get(services) ?? []) hangUp(raw);
}

/** Chooses the type and format. Unless that is live, it waits for the first item, whose failure is then thrown. */
async function settle(
  content: Content,
  source: Source,
  request: WebRequest,
  produces: Produces,
): Promise<[type: string | undefined, format: Format]> {
  const stated = request.response.getHeader('content-type') ?? content.headers?.['content-type']?.toString();
  if (source.isStream) {
    const type = stated ?? (await typeOfBytes(content, request, produces));
    const holdsBytes =
      content.status !== undefined || (content.items as Readable).readableObjectMode === false;
    if (holdsBytes && isEventStream(type)) return [type, { ...CHUNKS, isLive: true }];
    const { done, value } = await source.peek();
    if (done && content.status !== undefined) return [stated, CHUNKS];
    if (done ? !isItemStream(content) : isChunk(value)) return [type, CHUNKS];
  }
  const type = stated ?? typeOfItems(request, produces ?? ITEM_TYPES);
  const format = formatOf(type);
  if (!format.isLive) await source.peek();
  return [type, format];
}

/** A query without rows is still an empty array. */
function isItemStream({ items, status }: Content): boolean {
  return status === undefined && (items as Readable).readableObjectMode === true;
}

async function typeOfBytes({ filename }: Content, request: WebRequest, produces: Produces): Promise<string> {
  const concrete = produces?.filter((type) => !type.includes('*')) ?? [];
  if (concrete.length > 0) return typeOfItems(request, concrete);
  return (filename && (await typeOfFile(filename))) || 'application/octet-stream';
}

function typeOfItems(request: WebRequest, offered: readonly string[]): string {
  if (offered.length > 1) request.response.vary('Accept');
  const type = negotiate(request.services.acceptedBy(request), offered);
  if (type === undefined) throw notAcceptable(offered);
  return type;
}

function isEventStream(type: string | undefined): boolean {
  return type !== undefined && parseMediaType(type)?.essence === EVENT_STREAM;
}

function openEventStream({ response, services }: WebRequest): void {
  const { raw } = response.fastify;
  // Neither caches nor compressing proxies nor nginx may hold events back.
  if (!response.getHeader('cache-control')) response.setHeader('cache-control', 'no-cache, no-transform');
  response.setHeader('x-accel-buffering', 'no');
  if (response.isOver) return;
  const open = eventStreams.get(services) ?? new Set();
  eventStreams.set(services, open.add(raw));
  raw.once('close', () => open.delete(raw));
  // Its handler was still running when the shutdown began.
  if (shutDown.has(services)) raw.once('pipe', () => setImmediate(hangUp, raw));
}

/**
 * The client sees a proper end, and the handler a hang-up. `raw.end()` would not abort the signal that a generator
 * waits on, and would itself wait for a client that has stopped reading.
 */
function hangUp(raw: ServerResponse): void {
  if (raw.chunkedEncoding && !raw.writableEnded) raw.socket?.end(LAST_CHUNK);
  raw.destroy();
}
