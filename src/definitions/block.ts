import type { BeanDefinition } from './bean-definition.js';
import type { NamespaceElement } from './namespace-element.js';
import type { Word } from './value.js';

/** One `<beans>` element: a whole document, or a part of it that belongs to some profiles. */
export interface Block {
  readonly kind: 'block';
  readonly profile?: Word;
  /** In document order, which decides what is built first and which definition wins. */
  readonly statements: readonly Statement[];
  /** Whether a mistake, already reported, may have hidden some of the file's beans. */
  readonly broken?: boolean;
}

export type Statement =
  | Block
  | { readonly kind: 'bean'; readonly definition: BeanDefinition }
  | { readonly kind: 'alias'; readonly name: Word; readonly alias: Word }
  | { readonly kind: 'import'; readonly resource: Word }
  | { readonly kind: 'element'; readonly element: NamespaceElement };
