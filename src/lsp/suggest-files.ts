import { join } from 'node:path';
import { CompletionItemKind as Kind } from 'vscode-languageserver';
import { isDeclarationFile, isJavaScript, isTypeScript } from '../reflection/file-kinds.js';
import { isPath, parseClassReference } from '../reflection/locating/class-reference.js';
import { pathOf } from '../reflection/locating/module-locator.js';
import { describeType } from '../reflection/relations.js';
import { entriesOf } from '../resources/glob.js';
import { isFile } from '../resources/locator.js';
import type { Model } from './model.js';
import type { Suggestion } from './suggestions.js';
import { unlessFaulty } from './texts.js';

export interface Offer {
  /** How much of the typed text stays as it is. */
  readonly kept: number;
  readonly suggestions: readonly Suggestion[];
}

const DOCUMENT = /\.(?:xml|ya?ml|json)$/i;
const PROPERTY_FILE = /\.(?:properties|xml|ya?ml|json|env)$|^\.env/i;

/** Paths up to the `#`, and exports after it. */
export function classes(typed: string, model: Model): Offer {
  const { reflector } = model.workspace;
  const { specifier } = parseClassReference(typed);
  if (typed.startsWith(`${specifier}#`) && reflector.sourceOf(specifier, model.directory)) {
    const kept = Math.max(specifier.length, typed.lastIndexOf('.')) + 1;
    const exports = reflector.exportsOf(typed.slice(0, kept - 1), model.directory);
    const suggestions = exports
      .sort((a, b) => Number(b.type.kind === 'class') - Number(a.type.kind === 'class'))
      .map(({ name, type }) => ({
        label: name,
        kind: type.kind === 'class' ? Kind.Class : type.kind === 'function' ? Kind.Function : Kind.Value,
        detail: describeType(type),
      }));
    return { kept, suggestions };
  }

  const kept = typed.lastIndexOf('/') + 1;
  if (kept > 0 && !isPath(typed)) return { kept, suggestions: [] };
  const isSource = (name: string): boolean =>
    isJavaScript(name) || (isTypeScript(name) && !isDeclarationFile(name));
  const entries = entriesIn(pathOf(typed.slice(0, kept), model.directory), isSource);
  // Without `./`, a name would be that of a package.
  return {
    kept,
    suggestions: kept > 0 ? entries : entries.map((entry) => ({ ...entry, label: `./${entry.label}` })),
  };
}

/** The files of an import, or of a property location. */
export function locations(typed: string, areDocuments: boolean, model: Model): Offer {
  const kept = Math.max(typed.lastIndexOf('/'), typed.lastIndexOf(':')) + 1;
  const location = { text: typed.slice(0, kept).replace(/^optional:/, ''), position: model.source.span(0) };
  const folder = unlessFaulty(() => model.workspace.locator.pathOf(location));
  if (folder === undefined) return { kept, suggestions: [] };
  const isWanted = (name: string): boolean =>
    (areDocuments ? DOCUMENT : PROPERTY_FILE).test(name) && join(folder, name) !== model.source.file;
  return { kept, suggestions: entriesIn(folder, isWanted) };
}

function entriesIn(folder: string, isWanted: (name: string) => boolean): Suggestion[] {
  return entriesOf(folder).flatMap((entry): Suggestion | [] => {
    const { name } = entry;
    if (entry.isFile() || isFile(join(folder, name)))
      return isWanted(name) ? { label: name, kind: Kind.File } : [];
    return name.startsWith('.') || name === 'node_modules' ? [] : { label: `${name}/`, kind: Kind.Folder };
  });
}
