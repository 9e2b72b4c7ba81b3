import { once } from 'node:events';
import type { Readable } from 'node:stream';
import type send from '@fastify/send';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';

export type Send = typeof send;

const CODINGS = [
  { coding: 'br', suffix: '.br' },
  { coding: 'gzip', suffix: '.gz' },
] as const;

/** The compressed forms that a client takes, the best liked first. */
export function acceptedCodings(acceptEncoding: string = ''): (typeof CODINGS)[number][] {
  const qualities = new Map(
    acceptEncoding.split(',').map((member) => {
      const [name = '', parameter = 'q=1'] = member.toLowerCase().split(';');
      return [name.trim(), Number(parameter.split('=')[1])];
    }),
  );
  const qualityOf = ({ coding }: { coding: string }): number =>
    qualities.get(coding) ?? qualities.get('*') ?? 0;
  return CODINGS.filter((each) => qualityOf(each) > 0).sort((a, b) => qualityOf(b) - qualityOf(a));
}

/** Answers with a file, a range of it or a 304. Its type comes from `name`, which a link or suffix does not change. */
export async function sendFile(
  library: Send,
  request: WebRequest,
  file: { readonly path: string; readonly name: string; readonly coding?: string },
): Promise<void> {
  const { method, response } = request;
  // The library would take no-cache, which fetch() adds to every conditional request, as a reason to ignore conditions.
  const { 'cache-control': _, ...conditions } = request.headers;
  const { statusCode, headers, stream, ...result } = await library(
    { method, headers: conditions } as unknown as Readable,
    encodeURIComponent(file.path),
    { cacheControl: false, contentType: false, dotfiles: 'allow', index: false },
  );
  if (result.type === 'error') {
    const options = { cause: result.metadata.error, headers: { 'content-range': headers['Content-Range'] } };
    throw statusCode === 500 ? options.cause : new ResponseStatusError(statusCode, undefined, options);
  }
  const hasBody = method === 'GET' && statusCode !== 304;
  if (hasBody) {
    // A filter may put something else in its place, and a file that does not open must fail while it can be answered.
    request.onEnd(() => stream.destroy());
    await once(stream, 'ready');
  }
  response.setHeaders({ ...headers, 'x-content-type-options': 'nosniff' });
  if (statusCode === 304) return response.send(304);
  response.setHeaders({ 'content-encoding': file.coding });
  response.send(statusCode, hasBody ? stream : undefined, contentTypeOf(library, file.name));
}

function contentTypeOf({ mime, isUtf8MimeType }: Send, name: string): string {
  const type = (name.includes('.') && mime.getType(name)) || 'application/octet-stream';
  return isUtf8MimeType(type) ? `${type}; charset=utf-8` : type;
}
