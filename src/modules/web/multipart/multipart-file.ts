import { writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';

/** Bytes that can be read any number of times. */
export interface FileContent {
  readonly size: number;
  open(): Readable;
}

/**
 * An uploaded file. It can be read until its request ends.
 *
 * ```ts
 * async upload(photo: MultipartFile) {
 *   await photo.transferTo(join(this.folder, randomUUID()));
 * }
 * ```
 */
export class MultipartFile {
  /** The name of the form's field. */
  readonly name: string;
  /** What the client calls the file, without any folder. It may be empty. */
  readonly originalFilename: string;
  /** What the client claims, without parameters. */
  readonly contentType: string;
  /** In bytes. */
  readonly size: number;
  readonly #content: FileContent;

  /** Makes one for a unit test: `new MultipartFile('photo', 'leo.png', 'image/png', bytes)`. */
  constructor(
    name: string,
    originalFilename: string,
    contentType: string,
    content: string | Uint8Array | FileContent,
  ) {
    this.name = name;
    this.originalFilename = originalFilename;
    this.contentType = contentType;
    this.#content =
      typeof content === 'object' && 'open' in content ? content : inMemory(Buffer.from(content));
    this.size = this.#content.size;
  }

  isEmpty(): boolean {
    return this.size === 0;
  }

  getInputStream(): Readable {
    return this.#content.open();
  }

  async getBytes(): Promise<Buffer> {
    return buffer(this.getInputStream());
  }

  /** Without a byte-order mark. */
  async getContentAsString(encoding: string = 'utf-8'): Promise<string> {
    return new TextDecoder(encoding).decode(await this.getBytes());
  }

  /** Writes a copy, in place of any file that is there. The folder must exist. */
  async transferTo(destination: string | URL): Promise<void> {
    const source = this.getInputStream();
    try {
      await writeFile(destination, source);
    } finally {
      source.destroy();
    }
  }
}

export function inMemory(bytes: Buffer): FileContent {
  return { size: bytes.length, open: () => Readable.from([bytes], { objectMode: false }) };
}
