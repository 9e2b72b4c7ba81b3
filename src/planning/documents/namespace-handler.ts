import type { BeanSpec, ValueSpec } from '../../definitions/bean-spec.js';
import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { Word } from '../../definitions/value.js';
import type { Problems } from '../../diagnostics/problem.js';
import type { Location } from '../../resources/locator.js';
import type { DocumentSurroundings } from './document-loader.js';
import type { Position } from '../../diagnostics/position.js';

/**
 * Turns the elements of one namespace into definitions.
 *
 * ```ts
 * export default {
 *   schema: { properties: { clock: { properties: { id: {}, zone: {} }, required: ['zone'] } } },
 *   parse: ({ attributes }) => ({ class: Clock, constructorArgs: [attributes.zone] }),
 * } satisfies NamespaceHandler;
 * ```
 */
export interface NamespaceHandler {
  /** A JSON Schema whose `properties` are the names of the elements, as they are written in YAML. */
  readonly schema?: object;
  /** @internal The schema, compiled at build time. */
  readonly validate?: unknown;
  /**
   * For an element among the beans, or in the place of a value. The first bean is named by the element's
   * `id`, or is the value; any others are registered beside it.
   */
  parse?(element: ParsedElement, context: ParserContext): BeanSpec | readonly BeanSpec[] | undefined;
  /**
   * @internal Our own modules may take an element that stands among the beans in hand, when they need
   * sources or passes for it. False leaves it to `parse`.
   */
  install?(element: NamespaceElement, site: ModuleSite): boolean;
  /** For an element directly inside a `<bean>`. Gives the bean as it should be. */
  decorate?(element: ParsedElement, bean: BeanSpec, context: ParserContext): BeanSpec;
}

/** @internal What a module can reach while documents are being read. */
export interface ModuleSite extends DocumentSurroundings {
  readonly problems: Problems;
  /** Adds a definition as if it stood in the document, and expands the elements within it. */
  register(definition: BeanDefinition): void;
  /** Reads more documents, as an import does. */
  load(location: Location): void;
  /** Replaces placeholders from the environment, as in the location of an import. Throws if one has no value. */
  resolve(word: Word, what: string): string;
  /** Does something if a profile expression holds, as a nested `<beans profile>` would. */
  inProfile(profile: Word, action: () => void): void;
}

/** An element, the same whether it was written in XML or YAML. Its placeholders are still unresolved. */
export interface ParsedElement {
  /** Without its prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly ParsedElement[];
  readonly text?: string;
  /** Children such as `<value>`, `<ref>` and `<bean>`. */
  readonly values: readonly ValueSpec[];
  /** `<entry>` and `<prop>` children. */
  readonly entries: readonly { readonly key: ValueSpec; readonly value: ValueSpec }[];
  /** `<property>` children. */
  readonly properties: Readonly<Record<string, ValueSpec>>;
  readonly position: Position;
}

export interface ParserContext {
  /** Whether the element stands in the place of a value. */
  readonly isNested: boolean;
  /** Whether `default-lazy-init` holds where the element stands. */
  readonly lazyByDefault: boolean;
  /** Reports a mistake in the element, or in one of its attributes. */
  error(message: string, remedy: string, attribute?: string): void;
}
