import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorOf } from '../diagnostics/errors.js';
import { displayPath } from '../diagnostics/position.js';
import type { Format } from '../readers/report.js';
import { isFile } from '../resources/locator.js';
import { blankManifest, completeManifest } from './manifest.js';
import { DOCUMENTS, GITIGNORE, PROPERTIES, SOURCES, TSCONFIG } from './templates.js';

export interface Step {
  readonly action: 'created' | 'updated' | 'kept';
  /** Relative to the project. */
  readonly file: string;
  readonly added?: readonly string[];
}

export interface Scaffolding {
  readonly steps: readonly Step[];
  /** Which of `start` and `check` are scripts that call `ioc`. */
  readonly scripts: readonly string[];
}

const MANIFEST = 'package.json';
const DOCUMENT_NAMES = ['beans.xml', 'beans.yaml', 'beans.yml'];

/** Gives a folder what it lacks of a project that runs. Of what it has, only package.json is added to. */
export function scaffold(folder: string, format: Format): Scaffolding {
  try {
    return addMissing(folder, format);
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException;
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw errorOf({
      code: 'unwritable-file',
      message: `'${displayPath(path ?? join(folder, MANIFEST))}' cannot be written (${code})`,
      remedy: 'Check the path and its permissions, and run ioc init again.',
    });
  }
}

function addMissing(folder: string, format: Format): Scaffolding {
  const exists = (file: string): boolean =>
    lstatSync(join(folder, file), { throwIfNoEntry: false }) !== undefined;
  const create = (file: string, text: string): Step => {
    if (exists(file)) return { action: 'kept', file };
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text, { flag: 'wx' });
    return { action: 'created', file };
  };

  mkdirSync(folder, { recursive: true });
  // First, so that a broken package.json stops everything before anything is written.
  const path = join(folder, MANIFEST);
  const isNew = !exists(MANIFEST);
  const { text, added, scripts } = completeManifest(
    path,
    isNew ? blankManifest(folder) : readFileSync(path, 'utf8'),
  );
  const isUpdated = !isNew && added.length > 0;
  if (isUpdated) writeFileSync(path, text);

  const document = DOCUMENT_NAMES.find(exists);
  const files = {
    'tsconfig.json': TSCONFIG,
    '.gitignore': GITIGNORE,
    ...(document ? { [document]: '' } : example(format, sourceFolderIn(folder, exists))),
  };
  const steps: Step[] = [
    isUpdated ? { action: 'updated', file: MANIFEST, added } : create(MANIFEST, text),
    ...Object.entries(files).map(([file, content]) => create(file, content)),
  ];
  return { steps, scripts };
}

/** The document comes last, since a project that has one is taken to need no example. */
function example(format: Format, sourceFolder: string): Record<string, string> {
  return {
    ...Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [`${sourceFolder}/${name}`, text])),
    'app.properties': PROPERTIES,
    [`beans.${format}`]: DOCUMENTS[format](sourceFolder),
  };
}

/** `src`, unless the project has other files there under the names of ours. */
function sourceFolderIn(project: string, exists: (file: string) => boolean): string {
  const isFree = (folder: string): boolean =>
    Object.entries(SOURCES).every(([name, text]) => {
      const path = join(project, folder, name);
      if (exists(`${folder}/${name.replace(/\.ts$/, '.js')}`)) return false;
      return !exists(`${folder}/${name}`) || (isFile(path) && readFileSync(path, 'utf8') === text);
    });
  let folder = 'src';
  for (let count = 1; !isFree(folder); count++) folder = `src/example${count > 1 ? count : ''}`;
  return folder;
}
