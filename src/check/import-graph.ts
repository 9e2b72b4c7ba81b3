import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Block } from '../definitions/block.js';
import { BeansError } from '../diagnostics/errors.js';
import { Problems } from '../diagnostics/problem.js';
import { closest } from '../diagnostics/suggest.js';
import { environmentOf } from '../environment/env-files.js';
import type { Environment } from '../environment/environment.js';
import type { WorkspaceOptions } from '../planning/workspace.js';
import { readDocument } from '../readers/read-document.js';
import { cached } from '../reflection/lazy.js';
import { realFile } from '../reflection/locating/directories.js';
import { type Location, Locator } from '../resources/locator.js';
import { readLeniently } from './targets.js';

const INNERMOST_PLACEHOLDER = /\$\{[^{}]*\}/g;
const DOCUMENT_MENTION = /(?:\$\{[^{}\s]*\}|[^\s"'<>=,[\]{}]){1,300}\.(?:xml|ya?ml|json)\b/g;

/** What documents may import, under any profile and whatever their placeholders stand for. */
export class ImportGraph {
  readonly #classpath: readonly string[];
  readonly #environment: Environment;
  readonly #imports = new Map<string, Location[]>();

  constructor(options: WorkspaceOptions) {
    this.#classpath = (options.classpath ?? []).map((root) => resolve(root));
    this.#environment = environmentOf(options);
  }

  /** The real paths of an application's documents, and of all that they lead to. */
  reach(documents: readonly string[]): Set<string> {
    const locator = new Locator(
      this.#classpath.length > 0 ? this.#classpath : documents.slice(0, 1).map(dirname),
    );
    const reached = new Set(documents.flatMap((file) => realFile(file) ?? []));
    for (const file of reached) {
      for (const location of cached(this.#imports, file, () => importsOf(file))) {
        for (const imported of this.#filesAt(location, locator)) reached.add(realFile(imported) ?? imported);
      }
    }
    return reached;
  }

  #filesAt({ text, position }: Location, locator: Locator): string[] {
    const pattern = withWildcards(text);
    // An import that is nothing but placeholders would claim every document around it.
    const patterns = pattern !== text && /[^*./]/.test(pattern) ? [pattern] : [];
    return [
      ...orNothing(() =>
        findOrGuess({ text: this.#environment.resolvePlaceholders(text), position }, locator),
      ),
      ...patterns.flatMap((glob) => orNothing(() => locator.find({ text: glob, position }))),
    ];
  }
}

function importsOf(file: string): Location[] {
  const source = readLeniently(file);
  if (!source?.text.includes('import')) return [];
  const block = readDocument(source, new Problems());
  if (!block.broken) return importsIn(block);
  // The parts of a document that does not parse must not be taken for applications that lack beans.
  const mentions = source.text.match(DOCUMENT_MENTION) ?? [];
  return mentions.map((text) => ({ text, position: source.span(0) }));
}

function importsIn({ statements }: Block): Location[] {
  return statements.flatMap((statement) => {
    if (statement.kind === 'block') return importsIn(statement);
    return statement.kind === 'import' ? [statement.resource] : [];
  });
}

/** Nor must the file that a misspelt import was meant to name. */
function findOrGuess(location: Location, locator: Locator): string[] {
  try {
    return locator.find(location);
  } catch {
    const missing = locator.pathOf(location);
    const meant = closest(basename(missing), readdirSync(dirname(missing)));
    return meant === undefined ? [] : [join(dirname(missing), meant)];
  }
}

function withWildcards(text: string): string {
  const replaced = text.replace(INNERMOST_PLACEHOLDER, '*');
  return replaced === text ? text : withWildcards(replaced);
}

/** What is wrong with an import is reported when its document is checked. */
function orNothing(find: () => string[]): string[] {
  try {
    return find();
  } catch (error) {
    if (error instanceof BeansError || (error as NodeJS.ErrnoException).code !== undefined) return [];
    throw error;
  }
}
