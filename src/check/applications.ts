import { basename, resolve, sep } from 'node:path';
import type { WorkspaceOptions } from '../planning/workspace.js';
import { realFile } from '../reflection/locating/directories.js';
import { ImportGraph } from './import-graph.js';

/** The documents that `ioc run` would be given. */
export type Application = readonly string[];

/**
 * The documents that were named are one application, and each found one that nothing imports is another.
 * Of found documents that import each other, one stands for all.
 */
export function applicationsOf(
  named: readonly string[],
  found: readonly string[],
  options: WorkspaceOptions,
): Application[] {
  const applications = named.length > 0 ? [named] : [];
  if (found.length === 0) return applications;
  if (named.length === 0 && found.length === 1) return [found];

  const graph = new ImportGraph(options);
  const covered = graph.reach(named.map((file) => resolve(file)));
  const roots = new Set<string>();
  // A document reaches more than any that it imports, unless that one leads back to it.
  const widestFirst = found
    .map((file) => ({ file, reach: graph.reach([file]) }))
    .sort((a, b) => b.reach.size - a.reach.size || obscurityOf(a.file) - obscurityOf(b.file));
  for (const { file, reach } of widestFirst) {
    if (covered.has(realFile(file) ?? file)) continue;
    roots.add(file);
    for (const reached of reach) covered.add(reached);
  }
  return [...applications, ...found.filter((file) => roots.has(file)).map((file) => [file])];
}

/** The likeliest start of an application lies in the topmost folder and has the usual name. */
function obscurityOf(file: string): number {
  return 2 * file.split(sep).length + (basename(file).startsWith('beans.') ? 0 : 1);
}
