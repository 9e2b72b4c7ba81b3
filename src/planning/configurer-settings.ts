import { ConversionError, convert } from '../conversion/convert.js';
import type { Target } from '../conversion/target.js';
import type { BeanDefinition } from '../definitions/bean-definition.js';
import { inherit } from '../definitions/inherit.js';
import type { Value, Word } from '../definitions/value.js';
import { Source } from '../diagnostics/position.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';
import { type PropertySupply, resolveEarly } from '../environment/configurer.js';
import { parseProperties } from '../environment/property-files/parse-properties.js';
import type { PropertyEntry } from '../environment/property-source.js';
import { evaluatedEarly } from './early-expression.js';
import { listedIn } from './listed-values.js';
import type { Planning } from './planning.js';
import { simpleSpringName } from './well-known-classes.js';

type Local = PropertySupply['locals'][number];

const MAX_ANCESTORS = 100;
const PROPERTIES_BEANS = ['PropertiesFactoryBean', 'YamlPropertiesFactoryBean'];

/** The properties of a bean that planning acts on itself, such as a placeholder configurer. */
export class Settings {
  readonly name: string;
  readonly className: string;
  readonly #definition: BeanDefinition;
  readonly #planning: Planning;
  /** The beans that took their properties from this one, to notice a cycle. */
  readonly #takers: readonly string[];
  readonly #asked = new Set<string>();

  constructor(name: string, definition: BeanDefinition, planning: Planning, takers: readonly string[] = []) {
    this.name = name;
    this.className = simpleSpringName(definition.class?.text) ?? '';
    this.#definition = definition;
    this.#planning = planning;
    this.#takers = takers;
  }

  /** The beans of some Spring classes, lowest `order` first. */
  static ofClasses(classNames: readonly string[], planning: Planning): Settings[] {
    const found: Settings[] = [];
    for (const [name, written] of planning.definitions) {
      if (written.class && !simpleSpringName(written.class.text)) continue;
      const definition = withAncestors(written, planning);
      if (definition.abstract || !classNames.includes(simpleSpringName(definition.class?.text) ?? ''))
        continue;
      found.push(new Settings(name, definition, planning));
    }
    const orders = new Map(
      found.map((each) => [each, each.get('order', { kind: 'integer' }, Number.MAX_VALUE)]),
    );
    return found.sort((a, b) => orders.get(a)! - orders.get(b)!);
  }

  /** Placeholders in a setting come from the environment, unless it is itself a piece of their syntax. */
  get<Result>(property: string, target: Target, fallback: Result, verbatim: boolean = false): Result {
    const value = this.#value(property);
    if (value === undefined) return fallback;
    if (
      this.#planning.input.forCompiling &&
      !verbatim &&
      value.kind === 'text' &&
      value.text.includes('${')
    ) {
      const message = `has a placeholder in '${property}', which is needed while compiling`;
      this.#planning.reportOn(this.name, {
        code: 'not-compilable',
        message,
        remedy: 'Write the value itself.',
        position: value.position,
      });
      return fallback;
    }
    const read = (text: Word): unknown =>
      convert(
        verbatim ? text.text : resolveEarly(text, `bean '${this.name}'`, this.#planning.input.environment),
        target,
      );
    try {
      if (value.kind === 'null') return (target.kind === 'string' ? '' : fallback) as Result;
      if (value.kind !== 'text')
        throw new ConversionError('a literal', 'Write the value itself, or a placeholder.');
      return (this.#planning.guarded(() => read(value)) ?? fallback) as Result;
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      this.#reportInvalid(property, value, error.expected, error.remedy);
      return fallback;
    }
  }

  flag(property: string): boolean {
    return this.get(property, { kind: 'boolean' }, false);
  }

  text<Fallback>(property: string, fallback: Fallback): string | Fallback {
    return this.get<string | Fallback>(property, { kind: 'string' }, fallback, true);
  }

  supply(): PropertySupply {
    const locations = ['location', 'locations', 'resources'].flatMap((property) =>
      this.#items(property).flatMap((value) => {
        if (value.kind === 'text') {
          const location = evaluatedEarly(
            { text: value.text, position: value.position },
            this.name,
            this.#planning,
          );
          this.#planning.incomplete ||= !location;
          return location ?? [];
        }
        this.#reportInvalid(property, value, 'a location', 'Write the path itself, or a placeholder.');
        return [];
      }),
    );
    const inline = this.#value('properties');
    return {
      locations,
      ignoreMissing: this.flag('ignoreResourceNotFound'),
      encoding: this.get<string | undefined>('fileEncoding', { kind: 'string' }, undefined),
      locals: [...(inline ? [inline] : []), ...this.#items('propertiesArray')].flatMap(
        (value) => this.#local(value) ?? [],
      ),
      localOverride: this.flag('localOverride'),
    };
  }

  /** Reports the properties that nothing asked for, and leaves a bean that others can still depend on. */
  finish(): void {
    const { position, properties } = this.#definition;
    for (const { name } of properties.filter((property) => !this.#asked.has(property.name.text))) {
      this.#planning.reportOn(this.name, {
        code: 'unknown-property',
        message: `sets '${name.text}', which ${this.className} lacks`,
        remedy: didYouMean(name.text, this.#asked, `It has ${listOf(this.#asked)}.`),
        position: name.position,
      });
    }
    const value: Value = { kind: 'null', position };
    const inert = { value, properties: [], parent: undefined, class: undefined, autowireCandidate: false };
    this.#planning.definitions.set(this.name, { ...this.#definition, ...inert });
  }

  #value(property: string): Value | undefined {
    this.#asked.add(property);
    return this.#definition.properties.find(({ name }) => name.text === property)?.value;
  }

  #items(property: string): readonly Value[] {
    const given = this.#value(property);
    const holder =
      given?.kind === 'ref'
        ? this.#planning.definitions.get(given.name)
        : given?.kind === 'bean'
          ? given.definition
          : undefined;
    const value = listedIn(holder) ?? given;
    return !value || value.kind === 'null' ? [] : 'items' in value ? value.items : [value];
  }

  #local(value: Value): Local | undefined {
    if (value.kind === 'text') return this.#planning.guarded(() => entriesOfText(value));
    if ('entries' in value) return entriesOf(value.entries);
    const name = value.kind === 'ref' ? value.name : this.name;
    const written = value.kind === 'bean' ? value.definition : this.#planning.definitions.get(name);
    if (written && (value.kind === 'bean' || !this.#takers.includes(name))) {
      const source = new Settings(name, withAncestors(written, this.#planning), this.#planning, [
        ...this.#takers,
        name,
      ]);
      if (PROPERTIES_BEANS.includes(source.className)) return source.supply();
    }
    if (value.kind !== 'ref') {
      this.#reportInvalid(
        'properties',
        value,
        'props or a reference',
        'Define the bean at the top level, and refer to it.',
      );
      return undefined;
    }
    // Only the bean itself can tell what it holds.
    const known = this.#planning.input.beanProperties?.get(name);
    if (known) return known;
    this.#planning.wantedBeans.set(name, { bean: this.name, ref: value });
    this.#planning.menders.set(name, value.position);
    return undefined;
  }

  #reportInvalid(property: string, { position }: Value, expected: string, remedy: string): void {
    const message = `gives property '${property}' a value that is not ${expected}`;
    this.#planning.reportOn(this.name, { code: 'invalid-value', message, remedy, position });
  }
}

/** Configurers act before inheritance is resolved, since the names of parents may hold placeholders. */
function withAncestors(definition: BeanDefinition, { definitions }: Planning): BeanDefinition {
  let merged = definition;
  let ancestor = definitions.get(definition.parent?.text ?? '');
  for (let depth = 0; ancestor && depth < MAX_ANCESTORS; depth++) {
    merged = inherit(ancestor, merged, () => {});
    ancestor = definitions.get(ancestor.parent?.text ?? '');
  }
  return merged;
}

function entriesOf(entries: readonly { key: Value; value: Value }[]): Map<string, PropertyEntry> {
  return new Map(
    entries.flatMap(({ key, value }) =>
      key.kind === 'text' && value.kind === 'text' ? [[key.text, value]] : [],
    ),
  );
}

function entriesOfText({ text, position }: Word): Map<string, PropertyEntry> {
  return new Map(
    Array.from(parseProperties(new Source('', text)), ([key, entry]) => [
      key,
      { text: entry.text, position },
    ]),
  );
}
