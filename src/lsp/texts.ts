import { fileURLToPath, pathToFileURL } from 'node:url';
import { BeansError } from '../diagnostics/errors.js';
import { Source } from '../diagnostics/position.js';
import { isBeanDocument } from '../readers/recognise.js';
import { realFile } from '../reflection/locating/directories.js';

const DOCUMENT_NAME = /\.(?:xml|ya?ml|json)$/i;

/** The same for every path that leads to a file. */
export function identityOf(file: string): string {
  return realFile(file) ?? file;
}

export function pathOfUri(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** The documents that are open in the editor, with its text of them. */
export class Texts {
  readonly #open = new Map<string, Source>();
  #uris: Map<string, string> | undefined;

  /** Tells whether the text is of a kind that an application may read. */
  set(uri: string, text: string): boolean {
    const file = pathOfUri(uri);
    if (file === undefined || !DOCUMENT_NAME.test(file)) return false;
    this.#open.set(uri, new Source(file, text.replace(/^\ufeff/, '')));
    this.#uris = undefined;
    return true;
  }

  close(uri: string): void {
    this.#open.delete(uri);
    this.#uris = undefined;
  }

  get openBeanDocuments(): Source[] {
    return [...this.#open.values()].filter(isBeanDocument);
  }

  beanDocumentAt(uri: string): Source | undefined {
    const source = this.#open.get(uri);
    return source && isBeanDocument(source) ? source : undefined;
  }

  /** The editor's text of a file, under the path that it is asked for by. */
  readonly unsaved = (file: string): Source | undefined => {
    const source = this.#open.get(this.#openUri(file) ?? '');
    return !source || source.file === file ? source : new Source(file, source.text);
  };

  /** An open file goes by the editor's own spelling of its URI. */
  uriOf(file: string): string {
    return this.#openUri(file) ?? pathToFileURL(file).href;
  }

  #openUri(file: string): string | undefined {
    this.#uris ??= new Map(Array.from(this.#open, ([uri, source]) => [identityOf(source.file), uri]));
    return this.#uris.get(identityOf(file));
  }
}

/** For where a mistake needs no report, since checking makes one. */
export function unlessFaulty<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof BeansError) return undefined;
    throw error;
  }
}
