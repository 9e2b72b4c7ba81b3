import { realpathSync } from 'node:fs';
import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { Block, Statement } from '../../definitions/block.js';
import type { Word } from '../../definitions/value.js';
import { BeansError } from '../../diagnostics/errors.js';
import { type Position, type Source, displayPath } from '../../diagnostics/position.js';
import type { Problems } from '../../diagnostics/problem.js';
import { resolveEarly } from '../../environment/configurer.js';
import type { Environment } from '../../environment/environment.js';
import { readDocument } from '../../readers/read-document.js';
import type { Reflector } from '../../reflection/reflector.js';
import { isGlob } from '../../resources/glob.js';
import type { Location, Locator } from '../../resources/locator.js';
import { readSource } from '../../resources/read-source.js';
import type { DefinitionRegistry } from '../definition-registry.js';
import { ElementExpander } from './element-expander.js';
import type { ModuleSite } from './namespace-handler.js';
import type { Namespaces } from './namespaces.js';

const MAX_IMPORT_DEPTH = 200;

export interface DocumentSurroundings {
  readonly registry: DefinitionRegistry;
  readonly environment: Environment;
  readonly locator: Locator;
  readonly reflector: Reflector;
  readonly namespaces: Namespaces;
  /** Supplies a document in the place of the file, as an editor does for unsaved text. */
  readonly overlay?: (file: string) => Source | undefined;
}

export type DocumentFormat = 'xml' | 'yaml';

/** Reads documents into a registry: it follows imports, picks the active profiles and expands namespaces. */
export class DocumentLoader {
  /** Each file that was read, by its real path. */
  readonly files = new Map<string, Source>();
  /** For each profile expression that was met, held or not: those around it, and then itself. */
  readonly profiles: (readonly string[])[] = [];
  /** The imports whose location holds a placeholder. */
  readonly variableImports: Word[] = [];
  readonly #surroundings: DocumentSurroundings;
  /** The chain of imports that is being read. */
  readonly #open: string[] = [];
  #enclosingProfiles: readonly string[] = [];

  constructor(surroundings: DocumentSurroundings) {
    this.#surroundings = surroundings;
  }

  load(location: Location, problems: Problems, format?: DocumentFormat): void {
    this.#load(location, problems, format);
    // A copy, since a module may replace its extension or bring in other modules.
    for (const extension of new Map(this.#surroundings.registry.extensions).values())
      extension.read?.(this.#site(this.#expander(problems), problems));
  }

  #load(location: Location, problems: Problems, format?: DocumentFormat): void {
    this.guarded(problems, () => {
      const files = this.#surroundings.locator.find(location);
      if (files.length === 0 && this.#open.length === 0) {
        const message = `no file matches '${location.text}'`;
        throw new BeansError({ code: 'missing-file', message, remedy: 'Correct the pattern.' });
      }
      for (const file of files) {
        // A pattern such as `*.xml` also matches the document that holds it.
        if (isGlob(location.text) && this.#open.includes(realpathSync(file))) continue;
        this.guarded(problems, () => this.#loadFile(file, location.position, problems, format));
      }
    });
  }

  #loadFile(file: string, requestedAt: Position, problems: Problems, format?: DocumentFormat): void {
    const identity = realpathSync(file);
    if (this.#open.includes(identity)) {
      const cycle = [...this.#open.slice(this.#open.indexOf(identity)), identity]
        .map(displayPath)
        .join(' → ');
      const remedy = 'Remove one of the imports: beans see each other whichever file they are in.';
      const message = `documents import each other: ${cycle}`;
      return problems.add({ code: 'import-cycle', message, remedy, position: requestedAt });
    }
    if (this.files.has(identity)) return;
    if (this.#open.length >= MAX_IMPORT_DEPTH) {
      const message = `imports nest more than ${MAX_IMPORT_DEPTH} deep`;
      const remedy = 'Import the files side by side.';
      throw new BeansError({ code: 'limit-exceeded', message, remedy, position: requestedAt });
    }

    const source = this.#surroundings.overlay?.(file) ?? readSource(file, { requestedAt });
    this.files.set(identity, source);
    this.#open.push(identity);
    try {
      this.#loadBlock(readDocument(source, problems, { format }), problems);
    } finally {
      this.#open.pop();
    }
  }

  #loadBlock(block: Block, problems: Problems): void {
    if (block.broken) this.#surroundings.registry.incomplete = true;
    this.#inProfile(block.profile, problems, () => {
      const expander = this.#expander(problems);
      for (const statement of block.statements) this.#loadStatement(statement, expander, problems);
    });
  }

  #inProfile(profile: Word | undefined, problems: Problems, action: () => void): void {
    const outer = this.#enclosingProfiles;
    if (profile) {
      this.profiles.push([...outer, profile.text]);
      if (!this.#isActive(profile, problems)) return;
      this.#enclosingProfiles = this.profiles.at(-1)!;
    }
    try {
      action();
    } finally {
      this.#enclosingProfiles = outer;
    }
  }

  #expander(problems: Problems): ElementExpander {
    const { namespaces, registry } = this.#surroundings;
    return new ElementExpander(namespaces, registry, problems, (bean) => this.#register(bean, problems));
  }

  #site(expander: ElementExpander, problems: Problems): ModuleSite {
    return {
      ...this.#surroundings,
      problems,
      register: (definition) => this.#register(expander.expandWithin(definition), problems),
      load: (location) => this.#load(location, problems),
      resolve: (word, what) => this.#resolve(word, what),
      inProfile: (profile, action) => this.#inProfile(profile, problems, action),
    };
  }

  #resolve(word: Word, what: string): string {
    const text = resolveEarly(word, what, this.#surroundings.environment);
    if (text !== word.text) this.variableImports.push(word);
    return text;
  }

  #loadStatement(statement: Statement, expander: ElementExpander, problems: Problems): void {
    const { registry } = this.#surroundings;
    switch (statement.kind) {
      case 'block':
        return this.#loadBlock(statement, problems);
      case 'bean':
        return this.#register(expander.expandWithin(statement.definition), problems);
      case 'element':
        return expander.expand(statement.element, this.#site(expander, problems));
      case 'alias':
        return registry.addAlias(statement.name, statement.alias);
      case 'import':
        return this.guarded(problems, () => {
          const text = this.#resolve(statement.resource, 'an import');
          this.#load({ text, position: statement.resource.position }, problems);
        });
    }
  }

  #register(definition: BeanDefinition, problems: Problems): void {
    const { registry } = this.#surroundings;
    const replaced = definition.name === undefined ? undefined : registry.definitions.get(definition.name);
    if (replaced && !replaced.scanned && replaced.position.file !== definition.position.file) {
      problems.add({
        code: 'overridden-bean',
        severity: 'warning',
        message: `bean '${definition.name}' replaces a definition in another file`,
        remedy: 'Rename one of them if both are wanted.',
        position: definition.position,
        bean: definition.name,
        related: [{ message: 'The replaced definition', position: replaced.position }],
      });
    }
    registry.add(definition);
  }

  #isActive(profile: Word, problems: Problems): boolean {
    try {
      return this.#surroundings.environment.acceptsProfiles(profile.text);
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      problems.add({ ...error.problems[0]!, position: profile.position });
      this.#surroundings.registry.incomplete = true;
      return false;
    }
  }

  /** A file that cannot be read is a problem like any other, and the rest is still read. */
  guarded(problems: Problems, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof BeansError)) throw error;
      for (const problem of error.problems) problems.add(problem);
      this.#surroundings.registry.incomplete = true;
    }
  }
}
