import type { Position } from '../diagnostics/position.js';
import type { Property } from './bean-definition.js';
import type { Entry, Value, Word } from './value.js';

/** An element outside the `beans` namespace, the same whether it was written in XML or YAML. */
export interface NamespaceElement {
  /** The URI. */
  readonly namespace: string;
  /** The name without its prefix. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, Word>;
  /** Child elements of the same namespace that are no values, in document order. */
  readonly children: readonly NamespaceElement[];
  /** Child values (`<value>`, `<ref>`, `<bean>`, `<list>`, …). In YAML: `values`. */
  readonly values: readonly Value[];
  /** `<entry>` and `<prop>` children. In YAML: `entries` and `props`. */
  readonly entries: readonly Entry[];
  /** `<property>` children. In YAML: `properties`. */
  readonly properties: readonly Property[];
  /** Text content that is not just white space. In YAML: `text`. */
  readonly text?: Word;
  /** Whether `default-lazy-init` holds where it stands. */
  readonly lazyByDefault?: boolean;
  readonly position: Position;
}
