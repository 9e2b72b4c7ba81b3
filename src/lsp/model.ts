import { dirname } from 'node:path';
import type { BeanDefinition } from '../definitions/bean-definition.js';
import { inherit } from '../definitions/inherit.js';
import type { Word } from '../definitions/value.js';
import type { Source } from '../diagnostics/position.js';
import { PlaceholderError, type ResolvedText, resolvePlaceholders } from '../environment/placeholders.js';
import type { Maker } from '../planning/bean-types.js';
import { DEFINITION_PASSES, plan } from '../planning/passes.js';
import { resolveWellKnownClasses } from '../planning/passes/resolve-well-known-classes.js';
import type { Planning } from '../planning/planning.js';
import { equivalentOf } from '../planning/well-known-classes.js';
import type { Workspace } from '../planning/workspace.js';
import type { Sketch } from './outline/mention.js';
import { definitionOf, loadLeniently } from './salvage.js';

/** An application as seen from one of its documents, complete enough to answer questions while that is typed. */
export class Model {
  readonly source: Source;
  readonly workspace: Workspace;
  readonly documents: readonly Source[];
  readonly planning: Planning;
  /** With what they inherit, and with their classes as they are written. */
  #definitions: ReadonlyMap<string, BeanDefinition> = new Map();

  constructor(workspace: Workspace, files: readonly string[], source: Source) {
    this.source = source;
    this.workspace = workspace;
    this.documents = loadLeniently(workspace, files, source);
    this.planning = plan(workspace, [
      ...DEFINITION_PASSES,
      ({ definitions }) => (this.#definitions = new Map(definitions)),
      resolveWellKnownClasses,
    ]);
  }

  get directory(): string {
    return dirname(this.source.file);
  }

  /** The bean that a name or an alias leads to. */
  beanNamed(written: string): (BeanDefinition & { readonly name: string }) | undefined {
    const name = this.planning.catalog.find(this.resolved(written))?.name;
    const definition = this.#definitions.get(name ?? '');
    return definition && { ...definition, name: name! };
  }

  /** A bean of this document, with what it inherits. */
  definitionOf(bean: Sketch): BeanDefinition {
    const own = definitionOf(bean, this.source);
    const parent = own.parent && this.beanNamed(own.parent.text);
    // A YAML merge key may supply what the text of the bean does not show.
    const isBare = !own.class && !own.parent && !own.factoryBean;
    const merged =
      (isBare && own.name && this.beanNamed(own.name)) || (parent ? inherit(parent, own, () => {}) : own);
    const word = (written: Word | undefined): Word | undefined =>
      written && { ...written, text: this.resolved(written.text) };
    return equivalentOf(
      { ...merged, broken: false, class: word(merged.class), factoryBean: word(merged.factoryBean) },
      { name: own.name ?? '', planning: this.planning, report: () => {} },
    );
  }

  makerOf(bean: Sketch): Maker {
    return this.planning.catalog.types.makerOf(this.definitionOf(bean));
  }

  /** Undefined when a placeholder has no value. */
  resolve(text: string): ResolvedText | undefined {
    const { resolvers } = this.planning;
    // Salvaging may have put the files of one configurer into several.
    const lenient = resolvers.map((resolver, index) =>
      index < resolvers.length - 1 ? { ...resolver, ignoreUnresolvable: true } : resolver,
    );
    try {
      return resolvePlaceholders(text, lenient, { expressions: false });
    } catch (error) {
      if (error instanceof PlaceholderError) return undefined;
      throw error;
    }
  }

  resolved(text: string): string {
    return this.resolve(text)?.text ?? text;
  }
}
