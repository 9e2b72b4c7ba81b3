import { dirname } from 'node:path';
import type { Analysis } from '../check/analysis.js';
import { rewriteValues } from '../definitions/rewrite.js';
import type { Word } from '../definitions/value.js';
import type { Planning } from '../planning/planning.js';
import { isInstalled } from '../reflection/file-kinds.js';
import { Directories } from '../reflection/locating/directories.js';
import { Reflector } from '../reflection/reflector.js';
import { SEARCHES, type Search, directoryOf, filesAt } from '../resources/locator.js';
import { ownFile } from '../resources/own-files.js';
import { FILES_READ } from '../resources/read-source.js';
import type { WatchList } from './watch-list.js';

/** These decide what an import leads to. */
const MANIFESTS = ['package.json', 'tsconfig.json'];

/** Adds the documents, property files and env files that an action reads or looks for. */
export function watchReading(list: WatchList, action: () => void): void {
  const onRead = (file: unknown): void => list.addFile(file as string);
  const onSearch = (search: unknown): void => {
    const { root, path } = search as Search;
    list.addLookup(`search ${root}\0${path}`, () => filesAt(root, path));
  };
  FILES_READ.subscribe(onRead);
  SEARCHES.subscribe(onSearch);
  try {
    action();
  } finally {
    FILES_READ.unsubscribe(onRead);
    SEARCHES.unsubscribe(onSearch);
  }
}

/** Adds the sources that planning read, and those that it missed. */
export function watchSources(list: WatchList, { workspace, planning, problems }: Analysis): void {
  const { reflector, locator, documents } = workspace;
  const sources = reflector.filesRead.filter(isLocal);
  for (const file of sources) list.addFile(file);

  const directories = new Directories();
  for (const folder of new Set([...documents.files.keys(), ...sources].map(dirname))) {
    for (const file of MANIFESTS.flatMap((name) => directories.nearest(folder, name) ?? []))
      list.addFile(file);
  }

  if (!problems.some(({ code }) => code === 'unknown-module')) return;
  for (const { text, position } of classReferencesIn(planning)) {
    const directory = directoryOf(position);
    if (filesBehind(text, directory, reflector).length > 0) continue;
    list.addLookup(`class ${directory}\0${text}`, () =>
      filesBehind(text, directory, new Reflector(locator.classpath)),
    );
  }
}

/** Whether a module is a file that its user may edit. */
export function isLocal(module: string): boolean {
  return !module.startsWith('node:') && !isInstalled(module) && !module.startsWith(ownFile('dist'));
}

/** A file counts as soon as it exists, even if it lacks the export so far. */
function filesBehind(reference: string, directory: string, reflector: Reflector): string[] {
  const result = reflector.resolve(reference, directory);
  if (result.found) return [result.reference.module];
  return result.code === 'unknown-module' ? [] : reflector.filesRead;
}

function classReferencesIn({ definitions }: Planning): Word[] {
  const references: (Word | undefined)[] = [];
  for (const definition of definitions.values()) {
    references.push(definition.class);
    rewriteValues(definition, (value) => {
      if (value.kind === 'bean') references.push(value.definition.class);
      return value;
    });
  }
  return references.filter((reference) => reference !== undefined);
}
