import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';

// Written out, not taken from a library, because a compiled and bundled application has no node_modules.

export function isGlob(path: string): boolean {
  return /[*?]/.test(path);
}

/** The files below `root` that match a pattern of `*`, `?` and `**`, in name order. */
export function expandGlob(root: string, pattern: string): string[] {
  const fixedLength = pattern.lastIndexOf('/', pattern.search(/[*?]/)) + 1;
  const start = resolve(join(root, pattern.slice(0, fixedLength)));
  const steps = pattern
    .slice(fixedLength)
    .replace(/(^|\/)\*\*$/, '$1**/*')
    .split('/');
  const found = steps.reduce(
    (paths, step) => [...new Set(paths.flatMap((path) => follow(path, step)))],
    [start],
  );
  return found.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile()).sort(byPath);
}

function follow(folder: string, step: string): string[] {
  if (step === '**') {
    // Links are not followed here, so that none can lead in a circle.
    const below = entriesOf(folder).filter((entry) => entry.isDirectory() && isVisible(entry.name));
    return [folder, ...below.flatMap(({ name }) => follow(join(folder, name), step))];
  }
  const names = entriesOf(folder).map(({ name }) => name);
  if (!isGlob(step)) return names.includes(step) || /^\.{0,2}$/.test(step) ? [join(folder, step)] : [];
  const source = step
    .replace(/[^*?\w]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const matcher = new RegExp(`^${source}$`, 's');
  return names
    .filter((name) => matcher.test(name) && (step.startsWith('.') || isVisible(name)))
    .map((name) => join(folder, name));
}

function isVisible(name: string): boolean {
  return !name.startsWith('.') && name !== 'node_modules';
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Compares folder by folder, and the same way in every locale. */
function byPath(a: string, b: string): number {
  return a.replaceAll(sep, '\0') < b.replaceAll(sep, '\0') ? -1 : 1;
}
