import { channel } from 'node:diagnostics_channel';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorOf } from '../diagnostics/errors.js';
import { type Position, displayPath } from '../diagnostics/position.js';
import { maskSecrets } from '../diagnostics/secrets.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { expandGlob, isGlob } from './glob.js';

export interface Location {
  readonly text: string;
  /** Where it was written. A location without a prefix is relative to that file. */
  readonly position: Position;
}

export interface Search {
  readonly root: string;
  /** A file or a pattern. */
  readonly path: string;
}

/** Tells the watch modes of each `Search`, whose result may change later. */
export const SEARCHES = channel('beanwire:file-search');

/** The folder that paths written at a position are relative to. */
export function directoryOf(position: Position): string {
  return position.file === '' ? process.cwd() : dirname(position.file);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** Turns locations (`a.xml`, `classpath:a.xml`, `classpath*:**\/*.xml`, `file:/etc/a.xml`) into files. */
export class Locator {
  readonly classpath: readonly string[];
  /** What the documents' own paths are relative to. A compiled module that was moved has a second guess. */
  readonly #bases: readonly string[];

  constructor(classpath: readonly string[], bases: readonly string[] = ['']) {
    this.classpath = classpath;
    this.#bases = bases;
  }

  /** The files of a location. A pattern may match none; a single file must exist unless it is optional. */
  find(location: Location, options: { readonly optional?: boolean } = {}): string[] {
    const text = location.text.trim().replace(/^optional:/, '');
    const { roots, path, all } = this.#parse(text, location.position);
    for (const root of roots) SEARCHES.publish({ root, path } satisfies Search);
    const found = roots.map((root) => filesAt(root, path)).filter((files) => files.length > 0);
    if (found.length > 0) return all ? [...new Set(found.flat())] : found[0]!;
    if (all || isGlob(path) || options.optional || location.text.trim().startsWith('optional:')) return [];

    const tried = roots.map((root) => join(root, path));
    if (tried.some((each) => existsSync(each))) {
      const message = `'${text}' is a folder, not a file`;
      throw errorOf({
        code: 'missing-file',
        message,
        remedy: 'Name a file in it, or a pattern.',
        position: location.position,
      });
    }
    const where = tried.map(displayPath).join(', ');
    throw errorOf({
      code: 'missing-file',
      message: `the file '${text}' does not exist${where === text ? '' : ` (looked for ${where})`}`,
      remedy: didYouMean(basename(path), tried.flatMap(siblingsOf), 'Create it, or correct the location.'),
      position: location.position,
    });
  }

  /** The one file that a location stands for, whether or not it exists. */
  pathOf(location: Location): string {
    const { roots, path } = this.#parse(location.text.trim(), location.position);
    const paths = roots.map((root) => join(root, path));
    return paths.find((candidate) => existsSync(candidate)) ?? paths.at(-1)!;
  }

  #parse(text: string, position: Position): { roots: readonly string[]; path: string; all?: boolean } {
    const [, scheme = '', rest = text] = /^([a-z][a-z\d+*.-]+):(.*)$/is.exec(text) ?? [];
    const path = rest.replaceAll('\\', '/');
    const folders = this.#bases.map((base) => resolve(base, directoryOf(position)));
    switch (scheme.toLowerCase()) {
      case '':
        if (!isAbsolute(path)) return { roots: folders, path };
        // In a document, as in Spring, a leading slash is still relative; an absolute path comes second.
        return { roots: position.file === '' ? [''] : [...folders, ''], path };
      case 'classpath':
      case 'classpath*':
        return {
          roots: this.classpath.length > 0 ? this.classpath : [resolve()],
          path,
          all: scheme.endsWith('*'),
        };
      case 'file':
        if (path.startsWith('//')) return { roots: [''], path: pathOfUrl(path) };
        return { roots: [isAbsolute(path) ? '' : resolve()], path };
      default:
        throw errorOf({
          code: 'missing-file',
          message: `the location '${maskSecrets(text)}' is not a file, and nothing is ever fetched`,
          remedy: 'Use a relative path, or one that starts with classpath: or file:.',
          position,
        });
    }
  }
}

export function filesAt(root: string, path: string): string[] {
  const file = join(root, path);
  if (isFile(file)) return [file];
  return isGlob(path) ? expandGlob(root, path) : [];
}

/** People paste plain paths after `file://`, so `#`, `?` and a stray `%` are part of the name. */
function pathOfUrl(path: string): string {
  try {
    return fileURLToPath(`file:${path.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent)}`);
  } catch {
    return path.slice(1);
  }
}

function siblingsOf(file: string): string[] {
  try {
    return readdirSync(dirname(file));
  } catch {
    return [];
  }
}
