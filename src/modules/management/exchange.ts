import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';

const MAX_BODY_SIZE = 64 * 1024;

export interface Answer {
  readonly status: number;
  readonly text: string;
  readonly headers: OutgoingHttpHeaders;
}

/** A request that is not served, for a reason that its sender may read. */
export class Refusal extends Error {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;

  constructor(status: number, message: string, headers: OutgoingHttpHeaders = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export function json(body: unknown, status: number = 200, headers: OutgoingHttpHeaders = {}): Answer {
  const text = `${JSON.stringify(body, undefined, 2)}\n`;
  return { status, text, headers: { 'content-type': 'application/json; charset=utf-8', ...headers } };
}

export function send(response: ServerResponse, { status, text, headers }: Answer): void {
  response.writeHead(status, {
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    'content-length': Buffer.byteLength(text),
    ...headers,
  });
  response.end(text);
}

export function segmentsOf({ url = '/' }: IncomingMessage): string[] {
  try {
    return url.split('?', 1)[0]!.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    throw new Refusal(400, 'The path is not properly percent-encoded.');
  }
}

/** Undefined for an empty body. The content type is not looked at, since `curl -d` calls everything a form. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_SIZE)
      throw new Refusal(413, `The body has more than ${MAX_BODY_SIZE} bytes.`, { connection: 'close' });
    chunks.push(chunk);
  }
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks));
    return text.trim() === '' ? undefined : JSON.parse(text, exactly);
  } catch (error) {
    // The parser's own message quotes the body, which may hold a secret.
    throw error instanceof Refusal
      ? error
      : new Refusal(400, 'The body is not JSON. Put text in double quotes.');
  }
}

function exactly(key: string, value: unknown): unknown {
  if (key === '__proto__') throw new Refusal(400, "The body has the key '__proto__'.");
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw new Refusal(400, 'The body has a number too large to be read exactly. Put it in double quotes.');
  return value;
}
