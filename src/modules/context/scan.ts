import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { Word } from '../../definitions/value.js';
import { displayPath } from '../../diagnostics/position.js';
import type { ModuleSite } from '../../planning/documents/namespace-handler.js';
import { isDeclarationFile, isJavaScript, isTypeScript } from '../../reflection/file-kinds.js';
import type { DeclaredClass } from '../../reflection/reflector.js';
import { isGlob } from '../../resources/glob.js';
import { ComponentReader, stereotypeOf } from './components.js';
import { classReference } from './decorator-reader.js';
import { findingsAt } from './extension.js';
import { filtersOf } from './filters.js';

const DOTTED_NAME = /^[\p{ID_Continue}$*]+(?:\.[\p{ID_Continue}$*]+)*$/u;
const SOURCES = ['**/*.*ts', '**/*.*js', '**/*.?sx'];
const TEST_FILE = /\.(?:test|spec)\.\w+$/;
const TEST_FOLDER = /[\\/]__(?:tests|mocks)__[\\/]/;

export interface ScannedClass extends DeclaredClass {
  readonly file: string;
}

/** `<context:component-scan>`. */
export function scanComponents(element: NamespaceElement, site: ModuleSite): void {
  const setting = (name: string): string | undefined => element.attributes.get(name)?.text;
  const findings = findingsAt(site);
  findings.includesDocuments ||= setting('annotation-config') !== 'false';
  const filters = filtersOf(element, site);
  const components = new ComponentReader(site, findings, (setting('scoped-proxy') ?? 'no') !== 'no');

  const files = new Set(
    basesOf(element.attributes.get('base-package')!, site).flatMap((base) => filesUnder(base, site)),
  );
  const classes = [...files].flatMap((file) => classesIn(file, filters.needDecorators, site));
  for (const scanned of withoutCompiledCopies(classes)) {
    const { type, exportedAs, file } = scanned;
    if (type.abstract || !filters.accept(scanned)) continue;
    const stereotype = stereotypeOf(type.instance);
    if (exportedAs !== undefined) {
      const position = stereotype?.position ?? type.instance.position!;
      components.add(type, classReference({ module: file, path: [exportedAs] }, position));
    } else if (stereotype) {
      components.reader.refuse(
        stereotype,
        `stands on ${type.instance.name}, which its module does not export`,
        'Export the class.',
      );
    }
  }
}

function basesOf(written: Word, site: ModuleSite): Word[] {
  return site
    .resolve(written, 'a base-package')
    .split(/[,;\n]/)
    .map((part) => part.trim())
    .flatMap((part) =>
      part.split(/\s+/).every((name) => name.includes('.') && DOTTED_NAME.test(name))
        ? part.split(/\s+/)
        : part,
    )
    .filter((text) => text !== '')
    .map((text) => ({ text, position: written.position }));
}

function filesUnder({ text, position }: Word, { locator, problems, registry }: ModuleSite): string[] {
  // A bare `src` may be either.
  const readings = DOTTED_NAME.test(text) ? [`classpath*:${text.replaceAll('.', '/')}`, text] : [text];
  const folder = readings.find(
    (each) => isGlob(each) || existsSync(locator.pathOf({ text: each, position })),
  );
  // Searched even if it is missing, so that the watch modes notice when it comes.
  const files = SOURCES.flatMap((pattern) =>
    locator.find({ text: `${folder ?? readings[0]}/${pattern}`, position }),
  );
  // A path or a glob may name the sources themselves.
  if (folder === text) files.push(...locator.find({ text, position }, { optional: true }));
  if (folder === undefined) {
    const sought = displayPath(locator.pathOf({ text: readings[0]!, position }));
    const remedy = 'Name a folder, as in ./src, or a dotted name on the classpath.';
    problems.add({
      code: 'missing-file',
      message: `the base-package '${text}' does not exist (looked for ${sought})`,
      remedy,
      position,
    });
    registry.incomplete = true;
  }
  const root = folder === undefined || isGlob(folder) ? '' : locator.pathOf({ text: folder, position });
  return files
    .filter((file) => (isTypeScript(file) || isJavaScript(file)) && !isDeclarationFile(file))
    .filter((file) => !TEST_FILE.test(file) && !TEST_FOLDER.test(file.replace(root, '')))
    .sort(byFolderThenName);
}

function classesIn(
  file: string,
  needDecorators: boolean,
  { reflector, problems, registry }: ModuleSite,
): ScannedClass[] {
  const found = reflector.classesIn(file, needDecorators ? 'decorated' : 'all');
  if (Array.isArray(found)) return found.map((declared) => ({ ...declared, file }));
  const message = `'${displayPath(file)}' is scanned for components, but does not parse: ${found.message}`;
  problems.add({ code: 'syntax', message, remedy: 'Correct the source file.', position: found.position });
  registry.incomplete = true;
  return [];
}

/** The JavaScript that a class was compiled to may lie beside it, or in a folder such as `dist`. */
function withoutCompiledCopies(classes: readonly ScannedClass[]): ScannedClass[] {
  const keyOf = ({ file, type }: ScannedClass): string =>
    `${basename(file).replace(/\.\w+$/, '')}#${type.instance.name}`;
  const written = new Set(classes.filter(({ file }) => isTypeScript(file)).map(keyOf));
  return classes.filter((each) => isTypeScript(each.file) || !written.has(keyOf(each)));
}

function byFolderThenName(a: string, b: string): number {
  const [first, second] = dirname(a) === dirname(b) ? [a, b] : [dirname(a), dirname(b)];
  return first < second ? -1 : 1;
}
