import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import type { Word } from '../../../definitions/value.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { findMethod } from '../../../planning/members.js';
import { textValue } from '../../../planning/module-values.js';
import { resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findAnnotations, lineageOf, mayBeDecorated } from '../../../reflection/annotations.js';
import type { Annotated, Annotation, StaticValue } from '../../../reflection/type.js';
import { DecoratorReader } from '../../context/decorator-reader.js';
import type { Settings } from './definitions.js';
import { type Listener, containerSettingsOf } from './listeners.js';

const LISTENER = 'beanwire/jms#JmsListener';
/** Spring's default. */
const FACTORY = 'jmsListenerContainerFactory';
const OPTIONS = [
  'destination',
  'destinationType',
  'subscription',
  'concurrency',
  'responseDestination',
  'containerFactory',
  'id',
] as const;

/** Finds the methods that have `@JmsListener`. */
export class DecoratedListeners {
  readonly #planning: Planning;
  readonly #reader: DecoratorReader;
  readonly #factories: ReadonlyMap<string, Settings>;
  readonly #usual: Settings;

  constructor(
    annotationDriven: NamespaceElement,
    containers: readonly NamespaceElement[],
    planning: Planning,
  ) {
    this.#planning = planning;
    this.#reader = new DecoratorReader((finding) => planning.report(finding));
    this.#factories = new Map(
      containers.flatMap((container) => {
        const id = container.attributes.get('factory-id');
        return id ? [[id.text, containerSettingsOf(container)] as const] : [];
      }),
    );
    const named = annotationDriven.attributes.get('container-factory');
    this.#usual = (named ? this.#factory(named) : this.#factories.get(FACTORY)) ?? {};
  }

  find(): Listener[] {
    return [...this.#planning.definitions].flatMap(([name, definition]) => {
      if (definition.abstract) return [];
      rewriteDefinitions(definition, (each) => (this.#checkPlacement(each, isInner(each, definition)), each));
      const bean = this.#planning.catalog.find(name);
      return bean ? this.#listenersOf(bean) : [];
    });
  }

  #listenersOf(bean: KnownBean): Listener[] {
    const { type } = this.#planning.catalog.types.productOf(bean.definition);
    if (!mayBeDecorated(type)) return [];
    const methods = [...type.members.keys()].filter((name) => findMethod(type, name));
    return methods.flatMap((method) => {
      // The decorators of an override replace those further up.
      const versions = lineageOf(type).map(({ members }) => findAnnotations(members.get(method), LISTENER));
      const decorators = versions.find((found) => found.length > 0) ?? [];
      return decorators.flatMap((decorator) => this.#read(decorator, bean, method) ?? []);
    });
  }

  #read(decorator: Annotation, bean: KnownBean, method: string): Listener | undefined {
    const { position } = decorator;
    const first = this.#reader.required(decorator);
    if (!first) return undefined;
    const options =
      first.kind === 'object' ? this.#reader.options(decorator, 0, OPTIONS) : { destination: first };
    if (!options.destination) return this.#reader.refuse(decorator, 'has no destination', 'Give it one.');

    const words = OPTIONS.flatMap((key) => {
      const word = this.#word(decorator, key, (options as Record<string, StaticValue | undefined>)[key]);
      return word ? [[key, word] as const] : [];
    });
    const { id, containerFactory, ...own } = Object.fromEntries(words) as Record<string, Word>;
    if (!own.destination) return undefined;
    const settings = {
      ...(containerFactory ? this.#factory(containerFactory) : this.#usual),
      ...Object.fromEntries(Object.entries(own).map(([key, word]) => [key, textValue(word)])),
    };
    return { id, bean, method: { text: method, position }, settings, position };
  }

  #word(decorator: Annotation, key: string, value: StaticValue | undefined): Word | undefined {
    if (key === 'concurrency' && value?.kind === 'number')
      return { text: String(value.value), position: value.position };
    return this.#reader.text(decorator, value);
  }

  #factory(written: Word): Settings | undefined {
    const name = resolveInWord(written, { subject: 'a listener' }, this.#planning);
    if (!name || this.#factories.has(name.text)) return name && this.#factories.get(name.text);
    const otherwise = `Add a jms:listener-container with factory-id="${name.text}".`;
    this.#planning.report({
      code: 'invalid-listener',
      message: `there is no container factory '${name.text}'`,
      remedy: didYouMean(name.text, [...this.#factories.keys()], otherwise),
      position: name.position,
    });
    return undefined;
  }

  #checkPlacement(definition: BeanDefinition, inner: boolean): void {
    const { type } = this.#planning.catalog.types.productOf(definition);
    if (!mayBeDecorated(type)) return;
    this.#refuseOn(type, 'a class', 'Put it on a method.');
    for (const member of type.hiddenMembers ?? []) {
      const place = `'${member.name}', which nothing outside the class can reach`;
      this.#refuseOn(member, place, `Declare it as private ${member.name.slice(1)}.`);
    }
    for (const member of type.members.values()) {
      if (!findMethod(type, member.name))
        this.#refuseOn(member, `'${member.name}', which is no method`, 'Put it on a method.');
      else if (inner)
        this.#refuseOn(member, 'a method of an inner bean', 'Define the bean beside the others.');
    }
    for (const member of this.#planning.catalog.types.staticsOf(definition))
      this.#refuseOn(member, `the static '${member.name}'`, 'Make it a method of the instance.');
  }

  #refuseOn(holder: Annotated, place: string, remedy: string): void {
    for (const decorator of findAnnotations(holder, LISTENER))
      this.#reader.refuse(decorator, `cannot stand on ${place}`, remedy);
  }
}

function isInner(definition: BeanDefinition, outermost: BeanDefinition): boolean {
  return definition.position !== outermost.position;
}
