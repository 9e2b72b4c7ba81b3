import type { BeanDefinition, Property } from '../../definitions/bean-definition.js';
import { rewriteDefinitions, rewriteValues } from '../../definitions/rewrite.js';
import type { Word } from '../../definitions/value.js';
import { type Position, describeLine } from '../../diagnostics/position.js';
import type { Planning } from '../../planning/planning.js';

export const ATTRIBUTES = {
  class: 'class',
  parent: 'parent',
  factoryBean: 'factory-bean',
  factoryMethod: 'factory-method',
  staticField: 'static-field',
  scope: 'scope',
  initMethod: 'init-method',
  destroyMethod: 'destroy-method',
  runMethod: 'run-method',
  bindPrefix: 'bind prefix',
} as const satisfies Partial<Record<keyof BeanDefinition, string>>;

export type Attribute = keyof typeof ATTRIBUTES;

/** Tells which written definition a part of a merged one comes from. A position survives every pass. */
export class Lineage {
  readonly #bean: string;
  readonly #authors = new Map<Position, string>();
  /** The bean, its inner beans and their ancestors, as written. */
  readonly #written: BeanDefinition[] = [];
  /** The bean and its own ancestors, nearest first. */
  readonly #line: BeanDefinition[] = [];

  constructor(bean: string, { catalog, input: { registry } }: Planning) {
    this.#bean = bean;
    const names = new Set([bean]);
    for (const name of names) {
      const written = registry.definitions.get(name);
      if (written) this.#record(written, name);
      for (const { parent } of definitionsIn(catalog.definitions.get(name)!, written)) {
        const found = parent && catalog.find(parent.text);
        if (found) names.add(found.name);
      }
    }
    let link = registry.definitions.get(bean);
    while (link && !this.#line.includes(link)) {
      this.#line.push(link);
      link = link.parent && registry.definitions.get(catalog.find(link.parent.text)?.name ?? '');
    }
  }

  /** The ancestor in which something is written, unless that is the bean itself. */
  ancestorAt(position: Position): string | undefined {
    const author = this.#authors.get(position);
    return author === this.#bean ? undefined : author;
  }

  /** An attribute before its placeholders and Spring's class names were replaced. */
  asWritten(attribute: Attribute, { position }: Word): string | undefined {
    return this.#written.find((each) => each[attribute]?.position === position)?.[attribute]?.text;
  }

  /** Whether an override file set one of the bean's own properties, and which value lost to it or to a child's. */
  notesOn({ name, value, member }: Property): string[] {
    if (member !== undefined) return [];
    const written = this.#line.flatMap(
      ({ properties }) => properties.find((each) => each.name.text === name.text) ?? [],
    );
    const isOverride = !this.#authors.has(name.position);
    const loser = written[written.findIndex((each) => each.name.position === name.position) + 1];
    const verb = 'merge' in value && value.merge ? 'merged with' : 'replaces';
    return [
      ...(isOverride ? ['set by a property override'] : []),
      ...(loser ? [`${verb} the value at ${describeLine(loser.value.position)}`] : []),
    ];
  }

  #record(written: BeanDefinition, author: string): void {
    const claim = ({ position }: { position: Position }): void => {
      if (!this.#authors.has(position)) this.#authors.set(position, author);
    };
    rewriteValues(written, (value) => (claim(value), value));
    for (const definition of definitionsIn(written)) {
      this.#written.push(definition);
      for (const { name } of definition.properties) claim(name);
      for (const { method } of definition.methodOverrides) claim(method);
      for (const attribute of Object.keys(ATTRIBUTES) as Attribute[]) {
        if (definition[attribute]) claim(definition[attribute]);
      }
    }
  }
}

/** Some definitions and their inner beans. */
function definitionsIn(...outer: (BeanDefinition | undefined)[]): BeanDefinition[] {
  const found: BeanDefinition[] = [];
  for (const definition of outer)
    if (definition) rewriteDefinitions(definition, (each) => (found.push(each), each));
  return found;
}
