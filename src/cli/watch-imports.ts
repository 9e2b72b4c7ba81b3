import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Analysis } from '../check/analysis.js';
import { isJavaScript, isTypeScript } from '../reflection/file-kinds.js';
import { ModuleLocator } from '../reflection/locating/module-locator.js';
import { parse } from '../reflection/syntax/source-file.js';
import { isLocal } from './watch-inputs.js';
import type { WatchList } from './watch-list.js';

const LOADING_CALL = /\b(?:require|import)\s*\(\s*(["'`])([^"'`\n]+)\1/g;

/** Adds the local modules that the beans import, directly or not, and the imports that lead nowhere yet. */
export function watchImports(list: WatchList, { workspace, planning }: Analysis): void {
  const locator = new ModuleLocator([]);
  const modules = new Set([...planning.modules.keys(), ...workspace.reflector.filesRead].filter(isLocal));
  for (const module of modules) {
    list.addFile(module);
    const directory = dirname(module);
    for (const specifier of specifiersIn(module)) {
      const imported = filesOf(specifier, directory, locator);
      for (const file of imported.filter(isLocal)) modules.add(file);
      if (imported.length > 0) continue;
      list.addLookup(`import ${directory}\0${specifier}`, () =>
        filesOf(specifier, directory, new ModuleLocator([])),
      );
    }
  }
}

function filesOf(specifier: string, directory: string, locator: ModuleLocator): string[] {
  const location = locator.locate(specifier, directory);
  return location ? [location.module ?? location.source, location.source] : [];
}

function specifiersIn(module: string): string[] {
  if (!isJavaScript(module) && !isTypeScript(module)) return [];
  let text: string;
  try {
    text = readFileSync(module, 'utf8');
  } catch {
    return [];
  }
  const { staticImports, staticExports } = parse(module, text).module;
  return [
    ...[...staticImports, ...staticExports.flatMap(({ entries }) => entries)].flatMap(
      ({ moduleRequest }) => moduleRequest?.value ?? [],
    ),
    ...Array.from(text.matchAll(LOADING_CALL), (call) => call[2]!),
  ];
}
