import type { Readable } from 'node:stream';
import { types } from 'node:util';
import { BUILT_IN_CONVERTERS } from '../../web/converters/built-in.js';
import { Converters } from '../../web/converters/converters.js';
import { fromJson } from '../../web/converters/json.js';
import { decodeText, parseMediaType } from '../../web/http/media-type.js';
import { formatOf, isChunk } from '../../web/results/stream-formats.js';
import type { HttpMessageConverter } from '../../web/roles.js';
import type { Call } from './call.js';
import { HttpError, tooLarge } from './errors.js';
import type { RequestContent, RequestOptions } from './options.js';
import { fieldText, fieldsOf, formText } from './urls.js';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';
const BYTES = 'application/octet-stream';

export function isBody(value: unknown): boolean {
  return value !== undefined && value !== null;
}

export function isStream(body: unknown): body is AsyncIterable<unknown> {
  return typeof body === 'object' && body !== null && Symbol.asyncIterator in body;
}

/** Turns values into the bodies of requests, and the bodies of responses into values. */
export class Bodies {
  /** The Accept header of a request that has none. */
  readonly accept: string;
  readonly #own: Converters;
  readonly #all: Converters;

  constructor(converters: readonly HttpMessageConverter[]) {
    this.#own = new Converters(converters);
    this.#all = new Converters([...converters, ...BUILT_IN_CONVERTERS]);
    const preferred = this.#own.readable.filter((type) => !type.includes('*'));
    this.accept = [...new Set([...preferred, 'application/json', '*/*;q=0.8'])].join(', ');
  }

  /** Sets the content type, unless the caller has. */
  async write(value: unknown, headers: Headers, call: Call): Promise<RequestContent | undefined> {
    if (!isBody(value)) return undefined;
    const type = headers.get('content-type') ?? this.#typeFor(value);
    const essence = parseMediaType(type)?.essence;
    headers.set('content-type', type);
    if (isChunk(value) || value instanceof Blob) return value;
    if (types.isArrayBuffer(value)) return new Uint8Array(value);
    if (isStream(value)) return upload(value, type, call);
    if (value instanceof FormData || essence === MULTIPART) {
      // Fetch sets one that has its boundary.
      headers.delete('content-type');
      return value instanceof FormData ? value : formDataOf(Object(value));
    }
    if (essence === FORM && !this.#own.writerOf(value, type)) return formText(Object(value));

    const converter = this.#all.writerOf(value, type);
    if (!converter)
      throw new HttpError(call.target, `has a body that cannot be written as ${essence}. Add a converter.`);
    const written = await converter.write!(value, type);
    return isChunk(written) ? written : upload(written, BYTES, call);
  }

  /** Undefined for an empty body. */
  async read(response: Response, as: RequestOptions['as'], call: Call): Promise<unknown> {
    const bytes = await wholeBody(response, call);
    const type = response.headers.get('content-type') ?? BYTES;
    if (as === 'bytes') return bytes;
    try {
      if (as === 'text') return decodeText(bytes, type);
      if (bytes.length === 0) return undefined;
      return as === 'json' ? fromJson(decodeText(bytes, type)) : await this.#convert(bytes, type);
    } catch (cause) {
      if (!response.ok) return bytes.toString();
      const expected = as ?? parseMediaType(type)?.essence;
      throw new HttpError(call.target, `gave a body that cannot be read as ${expected}`, { cause });
    }
  }

  #typeFor(value: unknown): string {
    if (typeof value === 'string') return 'text/plain; charset=utf-8';
    if (value instanceof Blob) return value.type || BYTES;
    if (value instanceof URLSearchParams) return FORM;
    if (types.isUint8Array(value) || types.isArrayBuffer(value) || isStream(value)) return BYTES;
    return this.#all.typesFor(value).find((type) => !type.includes('*'))!;
  }

  #convert(bytes: Buffer, type: string): unknown {
    const converter = this.#all.readerOf(type);
    if (converter) return converter.read!(bytes, type);
    const essence = parseMediaType(type)?.essence ?? BYTES;
    if (essence === FORM) return new URLSearchParams(decodeText(bytes, type));
    if (essence === MULTIPART) return new Response(bytes, { headers: { 'content-type': type } }).formData();
    return /^text\/|[/+]xml$/.test(essence) ? decodeText(bytes, type) : bytes;
  }
}

async function wholeBody(response: Response, call: Call): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of call.chunksOf(response, 'whole')) {
    size += chunk.length;
    if (size > call.maxSize) throw tooLarge(call.target, 'a body', call.maxSize);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function formDataOf(fields: object): FormData {
  const form = new FormData();
  for (const [name, value] of fieldsOf(fields)) {
    if (value instanceof Blob) form.append(name, value);
    else form.append(name, types.isUint8Array(value) ? new Blob([value]) : fieldText(name, value));
  }
  return form;
}

/** A Node stream is closed with the call, even if it is idle or was never read. */
function upload(items: AsyncIterable<unknown>, type: string, call: Call): AsyncIterable<Uint8Array> {
  const stream = items as Partial<Readable>;
  stream.on?.('error', (error) => call.fail(error));
  call.signal.addEventListener('abort', () => stream.destroy?.());
  return encoded(items, type, call);
}

/** Items are written as a handler's are: as lines of JSON, as events, as one JSON array, or as they are. */
async function* encoded(items: AsyncIterable<unknown>, type: string, call: Call): AsyncGenerator<Uint8Array> {
  const format = formatOf(type);
  let isRaw = false;
  try {
    for await (const item of items) {
      call.noteProgress();
      // Bytes are in their format already, as those of a JSON file are.
      isRaw = types.isUint8Array(item);
      const chunk = isRaw ? (item as Uint8Array) : format.encode(item);
      if (chunk.length > 0) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      if (call.signal.aborted) return;
    }
    if (format.ending && !isRaw) yield Buffer.from(format.ending());
  } catch (error) {
    // The caller gets this, and not what fetch would make of it.
    call.fail(error);
    throw error;
  }
}
