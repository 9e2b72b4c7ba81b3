import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Finds files by looking their names up in listings. A name may come from a request, and this way it never
 * reaches the file system, cannot leave the folder, and is not remembered if it is wrong.
 */
export class TemplateFolder {
  readonly #root: string;
  readonly #listings: Map<string, Listing> | undefined;

  constructor(root: string, cache: boolean) {
    this.#root = root;
    this.#listings = cache ? new Map() : undefined;
  }

  /** The absolute path of `pets/list.eta`, if there is such a file. */
  find(path: string): string | undefined {
    const names = path.split('/');
    let found = this.#root;
    for (const [index, name] of names.entries()) {
      if (this.#list(found).get(name) !== (index === names.length - 1 ? 'file' : 'folder')) return undefined;
      found = join(found, name);
    }
    return found;
  }

  #list(folder: string): Listing {
    const listing = this.#listings?.get(folder) ?? list(folder);
    this.#listings?.set(folder, listing);
    return listing;
  }
}

type Listing = ReadonlyMap<string, 'file' | 'folder'>;

function list(folder: string): Listing {
  const listing = new Map<string, 'file' | 'folder'>();
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const kind = entry.isSymbolicLink()
      ? statSync(join(folder, entry.name), { throwIfNoEntry: false })
      : entry;
    if (kind?.isFile()) listing.set(entry.name, 'file');
    else if (kind?.isDirectory()) listing.set(entry.name, 'folder');
  }
  return listing;
}
