import type { BeanDefinition } from '../definitions/bean-definition.js';
import type { MappingValue, SequenceValue } from '../definitions/value.js';

const COLLECTION_FACTORY =
  /^(?:org\.springframework\.beans\.factory\.config\.|beanwire\/beans#)(List|Set|Map)FactoryBean$/;

/** What a `<util:list>`, `<util:set>` or `<util:map>` holds, where the document spells that out. */
export function listedIn(definition: BeanDefinition | undefined): SequenceValue | MappingValue | undefined {
  const kind = COLLECTION_FACTORY.exec(definition?.class?.text ?? '')?.[1];
  const source = kind && definition!.properties.find(({ name }) => name.text === `source${kind}`)?.value;
  return source && ('items' in source || 'entries' in source) ? source : undefined;
}
