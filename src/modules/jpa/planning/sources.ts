import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Word } from '../../../definitions/value.js';
import { displayPath } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { partsOf } from '../../../planning/module-values.js';
import { isDeclarationFile, isJavaScript, isTypeScript } from '../../../reflection/file-kinds.js';
import { isGlob } from '../../../resources/glob.js';
import { isFile } from '../../../resources/locator.js';

const DOTTED_NAME = /^[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)+$/u;
const TEST_FILE = /\.(?:test|spec)\.\w+$/;

/** The modules that a list of files, patterns, folders and dotted names stands for. */
export function modulesAt(written: Word, attribute: string, site: ModuleSite): string[] {
  const { position } = written;
  const files = partsOf(site.resolve(written, `the ${attribute} attribute`)).flatMap((text) => {
    const found = filesAt({ text, position }, site).filter(isModule);
    if (found.length > 0) return found;
    const message = `the ${attribute} '${text}' has no modules`;
    const remedy = 'Name a folder or a pattern, relative to the document, as in ./src/model/*.ts.';
    site.problems.add({ code: 'missing-file', message, remedy, position });
    site.registry.incomplete = true;
    return [];
  });
  // The JavaScript that a module was compiled to may lie beside it.
  const stemOf = (file: string): string => file.replace(/\.\w+$/, '');
  const typed = new Set(files.filter(isTypeScript).map(stemOf));
  return [...new Set(files)]
    .filter((file) => (isTypeScript(file) || !typed.has(stemOf(file))) && parses(file, site))
    .sort();
}

function filesAt({ text, position }: Word, { locator }: ModuleSite): string[] {
  const find = (pattern: string): string[] => locator.find({ text: pattern, position }, { optional: true });
  if (isGlob(text)) return [...find(text), ...find(`${text}/**/*`)];
  const path = locator.pathOf({ text, position });
  if (isFile(path)) return [path];
  return find(
    `${DOTTED_NAME.test(text) && !existsSync(path) ? `classpath*:${text.replaceAll('.', '/')}` : text}/**/*`,
  );
}

function isModule(file: string): boolean {
  return (
    (isTypeScript(file) || isJavaScript(file)) && !isDeclarationFile(file) && !TEST_FILE.test(basename(file))
  );
}

function parses(file: string, { reflector, problems, registry }: ModuleSite): boolean {
  const found = reflector.classesIn(file, 'all');
  if (Array.isArray(found)) return true;
  const message = `'${displayPath(file)}' does not parse: ${found.message}`;
  problems.add({ code: 'syntax', message, remedy: 'Correct the source file.', position: found.position });
  registry.incomplete = true;
  return false;
}
