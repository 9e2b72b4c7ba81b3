import { createReadStream } from 'node:fs';
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { type FileContent, inMemory } from './multipart-file.js';

const MEMORY_LIMIT = 64 * 1024;

/** The bytes of one file as they arrive: in memory while they are few, and then in a folder that is ours alone. */
export class Upload implements FileContent {
  size = 0;
  #chunks: Buffer[] = [];
  #sizeOnDisk = 0;
  #folder: string | undefined;
  #isDiscarded = false;

  add(chunk: Buffer): void {
    this.size += chunk.length;
    // A copy, since the parser reuses a buffer, and a slice would keep all of what it is cut from.
    this.#chunks.push(Buffer.from(chunk));
  }

  /** Makes room in memory. Once the file is whole, it is in one place only. */
  async spill(isWhole: boolean): Promise<void> {
    const held = this.size - this.#sizeOnDisk;
    const room = isWhole && this.#folder ? 0 : MEMORY_LIMIT;
    if (held <= room) return;
    const bytes = Buffer.concat(this.#chunks.splice(0));
    this.#sizeOnDisk += bytes.length;
    this.#folder ??= await mkdtemp(join(tmpdir(), 'beanwire-upload-'));
    await appendFile(join(this.#folder, 'content'), bytes, { mode: 0o600 });
  }

  open(): Readable {
    // Small files too, or a mistake would show only once somebody sends a large one.
    if (this.#isDiscarded)
      throw new Error(
        'An uploaded file is gone once its request has ended. Read or transfer it before that.',
      );
    if (this.#folder) return createReadStream(join(this.#folder, 'content'));
    return inMemory(Buffer.concat(this.#chunks)).open();
  }

  async discard(): Promise<void> {
    this.#isDiscarded = true;
    this.#chunks = [];
    if (this.#folder) await rm(this.#folder, { recursive: true, force: true });
  }
}
