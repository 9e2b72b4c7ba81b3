import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { isFile } from '../resources/locator.js';
import { ownFile } from '../resources/own-files.js';
import { isInstalled } from './file-kinds.js';

interface Manifest {
  readonly name?: string;
  readonly exports?: unknown;
}

/**
 * The file that `require` gives for the entry of a package that `import` finds at `module`. A package may have
 * one for each, and a CommonJS test has the former: that is the one with its classes and its mocks.
 */
export function entryForRequire(module: string): string {
  if (!isInstalled(module) && !isOwnFile(module)) return module;
  try {
    const specifier = specifierOf(module, dirname(module));
    return specifier === undefined ? module : createRequire(module).resolve(specifier);
  } catch {
    // It has no entry for `require`, or a manifest that Node will complain of.
    return module;
  }
}

export function isOwnFile(module: string): boolean {
  return module.startsWith(ownFile('dist/'));
}

function specifierOf(module: string, directory: string): string | undefined {
  const file = join(directory, 'package.json');
  const { name, exports }: Manifest = isFile(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  // A manifest without a name only sets the module type of a folder.
  if (name === undefined)
    return dirname(directory) === directory ? undefined : specifierOf(module, dirname(directory));

  const path = `./${relative(directory, module).replaceAll('\\', '/')}`;
  const hasSubpaths = Object.keys(Object(exports)).some((key) => key.startsWith('.'));
  for (const [subpath, targets] of hasSubpaths ? Object.entries(exports!) : [['.', exports] as const]) {
    for (const target of filesIn(targets)) {
      const star = matchOf(target, path);
      if (star !== undefined) return name + subpath.slice(1).replace('*', () => star);
    }
  }
  return undefined;
}

/** Under any condition. */
function filesIn(targets: unknown): string[] {
  return typeof targets === 'string' ? [targets] : Object.values(targets ?? {}).flatMap(filesIn);
}

/** What the `*` of a target stands for, if the target is this path. */
function matchOf(target: string, path: string): string | undefined {
  const [before, after] = target.split('*') as [string, string?];
  if (after === undefined) return target === path ? '' : undefined;
  const fits = path.startsWith(before) && path.endsWith(after);
  return fits ? path.slice(before.length, path.length - after.length) : undefined;
}
