import type { BeanDefinition } from '../../definitions/bean-definition.js';
import type { RepositoryDeclaration } from '../../modules/jpa/repositories/declaration.js';
import { DISPATCHER } from '../../modules/web/names.js';
import type { Planning } from '../../planning/planning.js';
import { webOutlineOf } from '../web.js';
import type { Entry } from './entry.js';
import { placeOf } from './explain-value.js';

/** An argument in which one of our modules hands over what it planned, as JSON. Undefined for any other. */
export function explainDeclaration(
  definition: BeanDefinition,
  index: number,
  planning: Planning,
): Omit<Entry, 'label'> | undefined {
  if (!definition.scanned) return undefined;
  if (definition.name === DISPATCHER && index === 1) return explainRoutes(planning);
  if (definition.factoryMethod?.text !== 'createRepository' || !definition.productTypes || index !== 0)
    return undefined;
  // The definition that is explained is masked, which may have cut into the JSON.
  const value = planning.definitions.get(definition.name ?? '')?.constructorArgs[0]?.value;
  return value?.kind === 'text'
    ? explainRepository(JSON.parse(value.text) as RepositoryDeclaration)
    : undefined;
}

function explainRoutes(planning: Planning): Omit<Entry, 'label'> {
  const { routes, uses } = webOutlineOf(planning);
  const routeEntries = routes.map(({ methods, path, handler, conditions, position }) => ({
    label: `${methods.join(',') || 'any'} ${path}`,
    value: handler,
    place: placeOf(position),
    notes: conditions,
  }));
  const otherEntries = uses
    .filter(({ role }) => role !== 'controller')
    .map(({ role, bean, method, position }) => ({
      label: role,
      value: `→ ${bean}${method === undefined ? '' : `.${method}()`}`,
      bean,
      place: placeOf(position),
    }));
  const value = `${routes.length} ${routes.length === 1 ? 'route' : 'routes'}`;
  return { value, children: [...routeEntries, ...otherEntries] };
}

function explainRepository({ name, entity, methods }: RepositoryDeclaration): Omit<Entry, 'label'> {
  const children = methods.map(({ name: method, parameters, sql, procedure }) => ({
    label: `${method}(${parameters.map((each) => each.name ?? '…').join(', ')})`,
    value:
      sql?.replace(/\s+/g, ' ').trim() ?? (procedure === undefined ? 'by its name' : `calls ${procedure}`),
  }));
  return { value: `${name}, of ${entity}`, children };
}
