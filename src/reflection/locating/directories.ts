import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cached } from '../lazy.js';

interface Listing {
  readonly realPath: string;
  readonly entries: ReadonlyMap<string, Dirent>;
}

/** Answers questions about files from one listing of each folder, which is far cheaper than a `stat` each. */
export class Directories {
  readonly #listings = new Map<string, Listing>();

  /** The real path of a file, or `undefined` if there is none. */
  file(path: string): string | undefined {
    const { realPath, entries } = this.#list(dirname(path));
    const entry = entries.get(basename(path));
    if (entry?.isSymbolicLink()) return realFile(path);
    return entry?.isFile() ? join(realPath, entry.name) : undefined;
  }

  firstFile(paths: readonly string[]): string | undefined {
    for (const path of paths) {
      const file = this.file(path);
      if (file !== undefined) return file;
    }
    return undefined;
  }

  namesIn(directory: string): string[] {
    return [...this.#list(directory).entries.keys()];
  }

  /** The file `name` in `directory`, or else in the nearest folder above that has it. */
  nearest(directory: string, name: string): string | undefined {
    const parent = dirname(directory);
    return (
      this.file(join(directory, name)) ?? (parent === directory ? undefined : this.nearest(parent, name))
    );
  }

  #list(directory: string): Listing {
    return cached(this.#listings, directory, () => {
      try {
        const entries = readdirSync(directory, { withFileTypes: true });
        return {
          realPath: realpathSync.native(directory),
          entries: new Map(entries.map((entry) => [entry.name, entry])),
        };
      } catch {
        return { realPath: directory, entries: new Map() };
      }
    });
  }
}

/** Asks the file system itself, which may ignore case or refuse to list a folder whose files it serves. */
export function realFile(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? realpathSync.native(path) : undefined;
  } catch {
    return undefined;
  }
}
