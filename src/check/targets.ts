import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { BeansError } from '../diagnostics/errors.js';
import { Source } from '../diagnostics/position.js';
import { isBeanDocument } from '../readers/recognise.js';
import { expandGlob, isGlob } from '../resources/glob.js';
import { isFile } from '../resources/locator.js';
import { readSource } from '../resources/read-source.js';

const DOCUMENT_NAME = /\.(?:xml|ya?ml|json)$/i;
const LOCATION_PREFIX = /^(?:optional|classpath\*?|file):/i;

/** Whether an argument of `ioc check` is a folder or a glob, and not the name of a document. */
export function isSearch(target: string): boolean {
  return isFolder(target) || (isGlob(target) && !isFile(target) && !LOCATION_PREFIX.test(target));
}

/** The files of a folder or glob that are named like documents, outside node_modules and dot-folders. */
export function candidatesIn(target: string): string[] {
  // A glob may match folders too, as it would if the shell had expanded it.
  const files = isFolder(target)
    ? expandGlob(resolve(target), '**/*')
    : alternativesOf(target).flatMap((glob) => [...expandGlob('', glob), ...expandGlob('', `${glob}/**/*`)]);
  return [...new Set(files)].filter((file) => DOCUMENT_NAME.test(file));
}

export function holdsBeans(file: string): boolean {
  const source = readLeniently(file);
  return source !== undefined && isBeanDocument(source);
}

/** A document in the wrong encoding must still be recognised, so that the check can say so. */
export function readLeniently(file: string): Source | undefined {
  try {
    return readSource(file);
  } catch (error) {
    if (!(error instanceof BeansError)) throw error;
    return error.code === 'encoding' ? new Source(file, readFileSync(file, 'latin1')) : undefined;
  }
}

/** `*.{xml,yaml}` stands for `*.xml` and `*.yaml`. */
function alternativesOf(glob: string): string[] {
  const [, before, choices, after] = /^(.*)\{([^{}]*,[^{}]*)\}(.*)$/.exec(glob) ?? [];
  return choices?.split(',').flatMap((choice) => alternativesOf(before + choice + after)) ?? [glob];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
