import { Readable } from 'node:stream';
import { MissingPeerError, loadPeer } from '../../../resources/peers.js';
import type { Resource } from '../../../resources/resource.js';
import { type HeaderValues, ResponseStatusError } from '../errors.js';

/** What a streamed result holds, and what it says about itself. */
export interface Content {
  readonly items: AsyncIterable<unknown>;
  readonly status?: number;
  readonly headers?: HeaderValues;
  /** What to go by if nothing gives a content type. */
  readonly filename?: string;
}

/** These are about the connection that a fetched response came over. */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

/** Whether a result is sent bit by bit. Tags tell, and not classes, of which a test runner has its own. */
export function isStreamed(value: object): boolean {
  if (Symbol.asyncIterator in value) return true;
  // Plain data has no tag, and nearly every result is that.
  return Symbol.toStringTag in value ? isBlob(value) || isResponse(value) : isResource(value);
}

export function contentOf(value: object): Content {
  if (isResponse(value))
    return { items: value.body ?? Readable.from([]), status: value.status, headers: headersOf(value) };
  if (isBlob(value)) {
    const headers = { 'content-type': value.type || undefined, 'content-length': value.size };
    return { items: value.stream(), headers, filename: (value as Partial<File>).name };
  }
  if (!isResource(value)) return { items: value as AsyncIterable<unknown> };
  if (!value.exists()) throw new ResponseStatusError(404);
  const headers = { 'content-length': value.contentLength() };
  const items = value.getInputStream();
  return { items: 'pipe' in items ? items : Readable.from(items), headers, filename: value.getFilename() };
}

/** From the table that static files are served by, where its package is installed. */
export async function typeOfFile(filename: string): Promise<string | undefined> {
  try {
    const { mime } = await loadPeer<typeof import('@fastify/send')>('@fastify/send', 'The type of a file');
    return mime.getType(filename) ?? undefined;
  } catch (error) {
    if (error instanceof MissingPeerError) return undefined;
    throw error;
  }
}

function headersOf({ headers, type }: Response): HeaderValues {
  const dropped = [
    ...HOP_BY_HOP,
    ...(headers
      .get('connection')
      ?.toLowerCase()
      .split(/\s*,\s*/) ?? []),
  ];
  // Fetch decodes a body, and leaves the headers that describe it as it was.
  if (type !== 'default' && headers.has('content-encoding'))
    dropped.push('content-encoding', 'content-length');
  const kept = [...headers].filter(([name]) => !dropped.includes(name));
  return { ...Object.fromEntries(kept), 'set-cookie': headers.getSetCookie() };
}

function tagOf(value: object): unknown {
  return (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
}

export function isResponse(value: object): value is Response {
  return tagOf(value) === 'Response';
}

function isBlob(value: object): value is Blob {
  return tagOf(value) === 'Blob' || tagOf(value) === 'File';
}

function isResource(value: object): value is Resource {
  const { getInputStream, contentLength } = value as Partial<Resource>;
  return typeof getInputStream === 'function' && typeof contentLength === 'function';
}
