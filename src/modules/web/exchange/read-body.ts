import type { IncomingHttpHeaders } from 'node:http';
import { type Readable, finished } from 'node:stream';
import { ResponseStatusError } from '../errors.js';

/** The rest of such a body is never read, so its connection cannot be used again. */
export function tooLarge(what: string, limit: number): ResponseStatusError {
  const headers = { connection: 'close' };
  return new ResponseStatusError(413, `${what} is larger than the limit of ${limit} bytes.`, { headers });
}

export function brokenOff(cause: unknown): ResponseStatusError {
  return new ResponseStatusError(400, 'The body broke off before its end.', { cause });
}

export function readBody(stream: Readable, headers: IncomingHttpHeaders, limit: number): Promise<Buffer> {
  if (Number(headers['content-length']) > limit) return Promise.reject(tooLarge('The body', limit));
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    function take(chunk: Buffer | string): void {
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      size += bytes.length;
      if (size <= limit) return void chunks.push(bytes);
      stream.off('data', take).pause();
      reject(tooLarge('The body', limit));
    }
    stream.on('data', take);
    finished(stream, { writable: false }, (error) =>
      error ? reject(brokenOff(error)) : resolve(Buffer.concat(chunks, size)),
    );
  });
}
