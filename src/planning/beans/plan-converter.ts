import { isSubtype } from '../../reflection/relations.js';
import type { Type } from '../../reflection/type.js';
import type { Catalog, KnownBean } from '../catalog.js';
import { findMethod, returnTypeOf, signaturesOf } from '../members.js';
import type { Site, ValuePlan } from '../plan.js';
import { refTo } from './plan-reference.js';
import type { Subject } from './subject.js';

const SERVICE = 'conversionService';

export function planConverter(
  value: ValuePlan,
  type: Type,
  site: Site,
  subject: Subject,
): ValuePlan | undefined {
  const { service, index } = findConverter(type, subject.catalog) ?? {};
  return service && { kind: 'custom', service: refTo(service, site.position), index: index!, value, site };
}

/** The first of the user's converters whose `convert` is declared to return the type. */
export function findConverter(
  type: Type,
  catalog: Catalog,
): { service: KnownBean; index: number } | undefined {
  const service = type.kind === 'object' ? catalog.find(SERVICE) : undefined;
  if (service?.definition.class?.text !== 'beanwire/beans#ConversionService') return undefined;
  const listed = service.definition.properties.find(({ name }) => name.text === 'converters')?.value;
  const converters = !listed ? [] : 'items' in listed ? listed.items : [listed];

  const index = converters.findIndex((converter) => {
    const method = findMethod(service.home.types.ofValue(converter).type, 'convert');
    const result = method && returnTypeOf(signaturesOf(method.type), 1);
    return result?.kind === 'object' && isSubtype(result, type);
  });
  return index < 0 ? undefined : { service, index };
}
