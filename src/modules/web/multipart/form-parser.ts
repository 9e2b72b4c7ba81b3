import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { BusboyConstructor, BusboyInstance } from '@fastify/busboy';
import { ResponseStatusError } from '../errors.js';
import { tooLarge } from '../exchange/read-body.js';
import type { WebRequest } from '../exchange/request.js';
import { MultipartFile } from './multipart-file.js';
import { Upload } from './upload.js';

export interface FormLimits {
  readonly maxFileSize: number;
  readonly maxFiles: number;
  readonly maxFields: number;
}

interface FilePart {
  readonly name: string;
  readonly filename: string;
  readonly contentType: string;
  readonly upload: Upload;
}

/** For parts that are neither fields nor files, as a file input that was left empty is. */
const SPARE_PARTS = 1000;
const UNREAD = { connection: 'close' };

/**
 * Parses one multipart body. Busboy never has to wait for us, so after one turn of the event loop it has said all
 * that it will about a chunk, and no body can leave a request waiting for an event that does not come.
 */
export class FormParser {
  readonly fields = new URLSearchParams();
  readonly #request: WebRequest;
  readonly #limits: FormLimits;
  readonly #busboy: BusboyInstance;
  readonly #parts: FilePart[] = [];
  #fileCount = 0;
  #sizeOfFields = 0;
  #isFinished = false;
  #failure: ResponseStatusError | undefined;

  constructor(Busboy: BusboyConstructor, request: WebRequest, limits: FormLimits) {
    const { maxFiles, maxFields } = limits;
    const parts = maxFiles + maxFields + SPARE_PARTS;
    this.#request = request;
    this.#limits = limits;
    try {
      this.#busboy = new Busboy({
        headers: { 'content-type': request.headers['content-type'] ?? '' },
        isPartAFile: (_name, _type, filename) => filename !== undefined,
        limits: { fields: maxFields, fieldSize: request.services.maxBodySize, parts },
      });
    } catch (error) {
      throw malformed('The Content-Type must be multipart/form-data, with a boundary.', error);
    }
    this.#busboy
      .on('field', (name, value, _isNameCut, isCut) => this.#takeField(name, value, isCut))
      .on('file', (name, stream, filename, _encoding, type) => this.#takeFile(name, stream, filename, type))
      .on('fieldsLimit', () => this.#fail(tooMany('fields', maxFields)))
      .on('partsLimit', () => this.#fail(tooMany('parts', parts)))
      .on('error', (error) => this.#fail(malformed(undefined, error)))
      .on('finish', () => (this.#isFinished = true));
  }

  write(chunk: Buffer | string): Promise<void> {
    return this.#step(() => this.#busboy.write(chunk), false);
  }

  async end(): Promise<MultipartFile[]> {
    await this.#step(() => this.#busboy.end(), true);
    if (!this.#isFinished) throw malformed();
    return this.#parts
      .filter(isFile)
      .map((part) => new MultipartFile(part.name, cleaned(part.filename), part.contentType, part.upload));
  }

  async #step(feed: () => unknown, isLast: boolean): Promise<void> {
    try {
      feed();
    } catch (error) {
      this.#fail(malformed(undefined, error));
    }
    await setImmediate();
    if (this.#failure) throw this.#failure;
    for (const { upload } of this.#parts) await upload.spill(isLast);
  }

  #takeField(name: string | undefined, value: string, isCut: boolean): void {
    if (name === undefined) return this.#fail(malformed('A part of the body has no name.'));
    // Fields stay in memory, so they have the limit of any other body that does.
    const { maxBodySize } = this.#request.services;
    this.#sizeOfFields += Buffer.byteLength(name) + Buffer.byteLength(value);
    if (isCut || this.#sizeOfFields > maxBodySize) this.#fail(tooLarge('The text of the form', maxBodySize));
    else this.fields.append(unquoted(name), value);
  }

  #takeFile(name: string | undefined, stream: Readable, filename: string, contentType: string): void {
    const { maxFiles, maxFileSize } = this.#limits;
    stream.on('error', (error) => this.#fail(malformed(undefined, error)));
    if (name === undefined) return this.#fail(malformed('A part of the body has no name.'));
    const upload = new Upload();
    const part = { name: unquoted(name), filename, contentType, upload };
    const count = (): void => {
      if (++this.#fileCount > maxFiles) this.#fail(tooMany('files', maxFiles));
    };
    this.#parts.push(part);
    this.#request.onEnd(() => upload.discard());
    if (isFile(part)) count();
    else stream.once('data', count);
    stream.on('data', (chunk: Buffer) => {
      if (upload.size + chunk.length > maxFileSize) this.#fail(tooLarge('A file', maxFileSize));
      else upload.add(chunk);
    });
  }

  #fail(error: ResponseStatusError): void {
    this.#failure ??= error;
  }
}

/** For a file input that was left empty, a browser sends a part with no file name and no bytes. */
function isFile({ filename, upload }: FilePart): boolean {
  return filename !== '' || upload.size > 0;
}

/** Browsers write a quotation mark so. */
function unquoted(name: string): string {
  return name.replaceAll('%22', '"');
}

/** Busboy has taken the folders off. What is left without control characters must not name one either. */
function cleaned(filename: string): string {
  return unquoted(filename)
    .replace(/\p{Cc}/gu, '')
    .replace(/^\.\.?$/, '');
}

function malformed(
  detail = 'The multipart body is malformed or incomplete.',
  cause?: unknown,
): ResponseStatusError {
  return new ResponseStatusError(400, detail, { cause, headers: UNREAD });
}

function tooMany(what: string, limit: number): ResponseStatusError {
  return new ResponseStatusError(413, `The form has more ${what} than the limit of ${limit}.`, {
    headers: UNREAD,
  });
}
