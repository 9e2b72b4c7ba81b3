import { type BeanDefinition, beanDefinition } from '../../definitions/bean-definition.js';
import type { BeanSpec } from '../../definitions/bean-spec.js';
import { type Placer, definitionFromSpec } from '../../definitions/from-spec.js';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import { rewriteValue, rewriteValues } from '../../definitions/rewrite.js';
import { carriedValue, specOf } from '../../definitions/to-spec.js';
import type { Value, Word } from '../../definitions/value.js';
import { BeansError } from '../../diagnostics/errors.js';
import type { Problems } from '../../diagnostics/problem.js';
import { validateElement } from '../../readers/schema/validate-element.js';
import type { DefinitionRegistry } from '../definition-registry.js';
import type { ModuleSite, NamespaceHandler, ParsedElement, ParserContext } from './namespace-handler.js';
import type { Namespaces } from './namespaces.js';

/** Replaces the elements of other namespaces with the definitions that their handlers make of them. */
export class ElementExpander {
  readonly #namespaces: Namespaces;
  readonly #registry: DefinitionRegistry;
  readonly #problems: Problems;
  readonly #register: (definition: BeanDefinition) => void;

  constructor(
    namespaces: Namespaces,
    registry: DefinitionRegistry,
    problems: Problems,
    register: (definition: BeanDefinition) => void,
  ) {
    this.#namespaces = namespaces;
    this.#registry = registry;
    this.#problems = problems;
    this.#register = register;
  }

  /** For an element that stands among the beans. */
  expand(element: NamespaceElement, site: ModuleSite): void {
    const [first, ...others] = this.#parse(element, site);
    if (first) this.#register({ ...first, name: first.name ?? element.attributes.get('id')?.text });
    for (const other of others) this.#register(other);
  }

  /** For the elements that stand in a bean, as values or decorations. */
  expandWithin(definition: BeanDefinition): BeanDefinition {
    return this.#decorate(rewriteValues(definition, this.#expandValue));
  }

  readonly #expandValue = (value: Value): Value => {
    if (value.kind === 'bean' && value.definition.decorations.length > 0) {
      return { ...value, definition: this.#decorate(value.definition) };
    }
    if (value.kind !== 'element') return value;
    const [first, ...others] = this.#parse(value.element);
    for (const other of others) this.#register(other);
    const { position } = value;
    return first ? { kind: 'bean', definition: first, position } : { kind: 'null', position };
  };

  /** Without a site, the element stands in the place of a value. */
  #parse(element: NamespaceElement, site?: ModuleSite): BeanDefinition[] {
    const isNested = !site;
    const definitions = this.#withHandler(element, isNested, (handler, parsed, context) => {
      if (site && handler.install?.(element, site)) return [];
      if (!handler.parse) context.error('belongs directly inside a <bean>', 'Move it there.');
      const specs: readonly BeanSpec[] = [handler.parse?.(parsed, context) ?? []].flat();
      return specs.map((spec) => definitionFromSpec(spec, placerFor(element)));
    });
    if (definitions) return definitions;
    // What it would have defined is unknown, which must not set off more problems.
    this.#registry.incomplete ||= !isNested;
    return [beanDefinition({ broken: true, position: element.position })];
  }

  #decorate(definition: BeanDefinition): BeanDefinition {
    if (definition.decorations.length === 0) return definition;
    let bean: BeanDefinition = { ...definition, decorations: [] };
    for (const element of definition.decorations) {
      const before = bean;
      bean = this.#withHandler(element, true, (handler, parsed, context) => {
        if (!handler.decorate)
          context.error('cannot stand directly inside a <bean>', 'Put it in a <property>.');
        const spec = handler.decorate?.(parsed, specOf(before), context);
        return spec ? definitionFromSpec(spec, placerFor(element)) : before;
      }) ?? { ...before, broken: true };
    }
    return bean;
  }

  /** Undefined when the element has a mistake, or its handler may not run. */
  #withHandler<Result>(
    element: NamespaceElement,
    isNested: boolean,
    use: (handler: NamespaceHandler, parsed: ParsedElement, context: ParserContext) => Result,
  ): Result | undefined {
    let failed = false;
    const context: ParserContext = {
      isNested,
      lazyByDefault: element.lazyByDefault ?? false,
      error: (message, remedy, attribute = '') => {
        const { position } = element.attributes.get(attribute) ?? element;
        this.#problems.add({ code: 'schema', message: `'${element.name}' ${message}`, remedy, position });
        failed = true;
      },
    };
    try {
      const namespace = this.#namespaces.of(element);
      if (
        !namespace ||
        (namespace.validate && !validateElement(element, namespace.validate, this.#problems))
      ) {
        return undefined;
      }
      const result = use(namespace.handler, this.#present(element), context);
      return failed ? undefined : result;
    } catch (error) {
      if (error instanceof BeansError) for (const problem of error.problems) this.#problems.add(problem);
      else
        context.error(
          `made its handler throw: ${String(error)}`,
          'Correct the element, or mend the handler.',
        );
      return undefined;
    }
  }

  #present(element: NamespaceElement): ParsedElement {
    const carry = (value: Value): ReturnType<typeof carriedValue> =>
      carriedValue(rewriteValue(value, this.#expandValue));
    return {
      name: element.name,
      attributes: Object.fromEntries(Array.from(element.attributes, ([name, { text }]) => [name, text])),
      children: element.children.map((child) => this.#present(child)),
      text: element.text?.text,
      values: element.values.map(carry),
      entries: element.entries.map(({ key, value }) => ({ key: carry(key), value: carry(value) })),
      properties: Object.fromEntries(element.properties.map(({ name, value }) => [name.text, carry(value)])),
      position: element.position,
    };
  }
}

/** Text that a handler copies from an attribute keeps that attribute's position. */
function placerFor(element: NamespaceElement): Placer {
  const words = (parent: NamespaceElement): Word[] => [
    ...parent.attributes.values(),
    ...parent.children.flatMap(words),
  ];
  const written = words(element);
  return (text) => written.find((word) => word.text === text)?.position ?? element.position;
}
