import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';

export const FACTORY_NAME = 'entityManagerFactory';

export function factoryOf({ attributes, position }: NamespaceElement): Word {
  return attributes.get('entity-manager-factory-ref') ?? { text: FACTORY_NAME, position };
}
