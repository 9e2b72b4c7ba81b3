import { isAbsolute } from 'node:path';
import { isJavaScript, isTypeScript } from '../file-kinds.js';

/** The text of a `class` attribute, taken apart. */
export interface ClassReference {
  readonly text: string;
  readonly specifier: string;
  /** What follows the `#`, split at its dots. */
  readonly path: readonly string[];
}

const DOTTED_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*$/u;

export function parseClassReference(text: string): ClassReference {
  const trimmed = text.trim();
  const hash = trimmed.lastIndexOf('#');
  const name = trimmed.slice(hash + 1);
  // A `#` also starts a package's private imports, and may be part of a file or folder name.
  const namesExport = hash > 0 && !/[\\/]/.test(name) && !isJavaScript(name) && !isTypeScript(name);
  return namesExport
    ? { text, specifier: trimmed.slice(0, hash), path: name === '' ? [] : name.split('.') }
    : { text, specifier: trimmed, path: [] };
}

export function isPath(specifier: string): boolean {
  return /^(?:\.\.?(?:[\\/]|$)|file:)/.test(specifier) || isAbsolute(specifier);
}

/** Whether it could be a name on the classpath, such as `com.acme.Users`. */
export function isDottedName(specifier: string): boolean {
  return DOTTED_NAME.test(specifier);
}

/** `@acme/db` for `@acme/db/pool`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
