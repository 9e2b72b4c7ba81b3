import type { BusboyConstructor } from '@fastify/busboy';
import type { DataSize } from '../../../conversion/quantities.js';
import { loadPeer } from '../../../resources/peers.js';
import { brokenOff, tooLarge } from '../exchange/read-body.js';
import type { WebRequest } from '../exchange/request.js';
import { FormParser } from './form-parser.js';

export interface MultipartSettings {
  readonly maxFileSize?: DataSize;
  readonly maxRequestSize?: DataSize;
  readonly maxFiles?: number;
  readonly maxFields?: number;
}

const MEGABYTE = 1024 * 1024;

/** Reads `multipart/form-data` bodies, within the limits of `<mvc:multipart>`. */
export class Multipart {
  readonly #limits: Required<MultipartSettings>;
  #parser: Promise<BusboyConstructor> | undefined;

  constructor(settings: MultipartSettings = {}) {
    const { maxRequestSize = Math.max(10 * MEGABYTE, (settings.maxFileSize ?? 0) + MEGABYTE) } = settings;
    const { maxFileSize = Math.min(MEGABYTE, maxRequestSize), maxFiles = 20, maxFields = 1000 } = settings;
    requireLimit('max-file-size', settings.maxFileSize, 1);
    requireLimit('max-request-size', maxRequestSize, 1);
    requireLimit('max-files', maxFiles, 0);
    requireLimit('max-fields', maxFields, 0);
    if (maxFileSize > maxRequestSize) {
      throw new RangeError(
        `<mvc:multipart> has a max-file-size of ${maxFileSize} bytes, which no request of at most ${maxRequestSize} can hold. Raise max-request-size.`,
      );
    }
    this.#limits = { maxFileSize, maxRequestSize, maxFiles, maxFields };
  }

  async open(): Promise<void> {
    await this.#load();
  }

  /** Sets the request's `form` and `files`. */
  async read(request: WebRequest): Promise<void> {
    if (request.files) return;
    const { maxRequestSize } = this.#limits;
    if (Number(request.headers['content-length']) > maxRequestSize)
      throw tooLarge('The body', maxRequestSize);
    const parser = new FormParser(await this.#load(), request, this.#limits);
    let size = 0;
    for await (const chunk of chunksOf(request)) {
      size += Buffer.byteLength(chunk);
      if (size > maxRequestSize) throw tooLarge('The body', maxRequestSize);
      await parser.write(chunk);
    }
    request.files = await parser.end();
    request.form = parser.fields;
  }

  #load(): Promise<BusboyConstructor> {
    return (this.#parser ??= loadPeer('@fastify/busboy', 'Reading an upload'));
  }
}

async function* chunksOf(request: WebRequest): AsyncGenerator<Buffer | string> {
  const body = request.bodyStream;
  // A filter has read it, say to check a signature.
  if (body.readableDidRead) return yield await request.readBody();
  try {
    // To destroy the body would cut the connection before a refusal is sent.
    yield* body.iterator({ destroyOnReturn: false });
  } catch (error) {
    throw brokenOff(error);
  }
}

function requireLimit(attribute: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return;
  throw new RangeError(
    `<mvc:multipart> has a ${attribute} of ${value}. Give a whole number of ${least} or more.`,
  );
}
