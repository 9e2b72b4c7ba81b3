import { type ReadStream, createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Position } from '../diagnostics/position.js';
import type { Locator } from './locator.js';

/** A file that may or may not exist. A literal becomes one where a bean declares this type. */
export interface Resource {
  exists(): boolean;
  /** The absolute path. */
  getFile(): string;
  getFilename(): string;
  getURL(): URL;
  contentLength(): number;
  /** In milliseconds since 1970. */
  lastModified(): number;
  /** Without a byte-order mark. The encoding defaults to UTF-8. */
  getContentAsString(encoding?: string): string;
  getContentAsByteArray(): Uint8Array;
  getInputStream(): AsyncIterable<Uint8Array>;
  /** A resource beside this one. */
  createRelative(path: string): Resource;
}

export interface ResourceLoader {
  /** Takes a path relative to the document, or one that starts with `classpath:` or `file:`. */
  getResource(location: string): Resource;
  /** The existing files that match a pattern such as `classpath*:sql/*.sql`, in name order. */
  getResources(pattern: string): Resource[];
}

/** A loader for which a plain path is relative to the file of `position`. */
export function resourceLoader(locator: Locator, position: Position): ResourceLoader {
  return {
    getResource: (text) => new FileResource(locator.pathOf({ text, position })),
    getResources: (text) =>
      locator.find({ text, position }, { optional: true }).map((file) => new FileResource(file)),
  };
}

class FileResource implements Resource {
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  exists(): boolean {
    return existsSync(this.#path);
  }

  getFile(): string {
    return this.#path;
  }

  getFilename(): string {
    return basename(this.#path);
  }

  getURL(): URL {
    return pathToFileURL(this.#path);
  }

  contentLength(): number {
    return statSync(this.#path).size;
  }

  lastModified(): number {
    return statSync(this.#path).mtimeMs;
  }

  getContentAsString(encoding: string = 'utf-8'): string {
    return new TextDecoder(encoding).decode(this.getContentAsByteArray());
  }

  getContentAsByteArray(): Uint8Array {
    return readFileSync(this.#path);
  }

  getInputStream(): ReadStream {
    return createReadStream(this.#path);
  }

  createRelative(path: string): Resource {
    return new FileResource(join(dirname(this.#path), path));
  }

  toString(): string {
    return this.#path;
  }
}
