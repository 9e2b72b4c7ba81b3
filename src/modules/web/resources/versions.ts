import { type Hash, createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import type { FoundFile } from './folder.js';

const EXTENSION = /(?:\.[^./]*)?$/;
const VERSIONED = /^(.+)-([\da-f]{16})(\.[^.]*)?$/s;

/** `app.css` becomes `app-<version>.css`. */
export function withVersion(path: string, version: string): string {
  return path.replace(EXTENSION, `-${version}$&`);
}

export function splitVersion(versioned: string): { name: string; version: string } | undefined {
  const [, stem, version, extension = ''] = VERSIONED.exec(versioned) ?? [];
  return version ? { name: stem + extension, version } : undefined;
}

/** The hashes of files' contents. A file is read again only when it has changed. */
export class Versions {
  readonly #known = new Map<string, { readonly stamp: string; readonly version: string }>();

  async of(file: FoundFile): Promise<string> {
    const known = this.#recall(file);
    if (known) return known;
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(file.path)) hash.update(chunk as Buffer);
    return this.#remember(file, hash);
  }

  ofSync(file: FoundFile): string {
    return this.#recall(file) ?? this.#remember(file, createHash('sha256').update(readFileSync(file.path)));
  }

  #recall(file: FoundFile): string | undefined {
    const known = this.#known.get(file.path);
    return known?.stamp === stampOf(file) ? known.version : undefined;
  }

  #remember(file: FoundFile, hash: Hash): string {
    const version = hash.digest('hex').slice(0, 16);
    this.#known.set(file.path, { stamp: stampOf(file), version });
    return version;
  }
}

function stampOf({ stats }: FoundFile): string {
  return `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}
