import { join, resolve, sep } from 'node:path';
import { lazyLibrary } from './libraries.js';

const tinyglobby = lazyLibrary<typeof import('tinyglobby')>('tinyglobby');

export function isGlob(path: string): boolean {
  return /[*?]/.test(path);
}

/** The files below `root` that match a pattern of `*`, `?` and `**`, in name order. */
export function expandGlob(root: string, pattern: string): string[] {
  const fixedLength = pattern.lastIndexOf('/', pattern.search(/[*?]/)) + 1;
  const cwd = resolve(join(root, pattern.slice(0, fixedLength)));
  const wildcards = pattern.slice(fixedLength).replace(/[[\]{}()!+@|]/g, '\\$&');
  return tinyglobby()
    .globSync(wildcards, { cwd, expandDirectories: false, ignore: ['**/node_modules/**'] })
    .map((file) => resolve(cwd, file))
    .sort(byPath);
}

/** Compares folder by folder, and the same way in every locale. */
function byPath(a: string, b: string): number {
  return a.replaceAll(sep, '\0') < b.replaceAll(sep, '\0') ? -1 : 1;
}
