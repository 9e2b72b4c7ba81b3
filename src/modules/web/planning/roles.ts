import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import { findMethod, isClosed, mentionTest } from '../../../planning/members.js';
import { describeType } from '../../../reflection/relations.js';
import { orderOf } from '../../context/traits.js';
import type { FilterDeclaration } from '../declarations.js';
import { wordsIn } from './settings.js';
import type { TypedBean, Wiring } from './wiring.js';

function beansWith(method: string, wiring: Wiring): TypedBean[] {
  const mayHave = mentionTest([method]);
  return wiring.beans.filter(({ type }) => mayHave(type) && findMethod(type, method));
}

export function findViewResolvers(wiring: Wiring): string[] {
  const resolvers = beansWith('resolveViewName', wiring);
  for (const { name, definition } of resolvers)
    wiring.uses.push({ role: 'view-resolver', bean: name, position: definition.position });
  return resolvers.map(({ name }) => name);
}

/** Each bean with a method `doFilter`, and whatever else an `<mvc:filter>` names, in document order. */
export function findFilters(wiring: Wiring): FilterDeclaration[] {
  const filters = new Map<string, FilterDeclaration>();
  for (const { name, type, definition } of beansWith('doFilter', wiring)) {
    const order = definition.order ?? (type.kind === 'object' ? orderOf(type, wiring.reader) : undefined);
    filters.set(name, { bean: name, order, paths: [], excludes: [] });
    wiring.uses.push({ role: 'filter', bean: name, position: definition.position });
  }
  for (const element of wiring.elements('filter')) {
    const bean = filterOf(element, wiring);
    if (bean === undefined) continue;
    if (!filters.has(bean)) wiring.uses.push({ role: 'filter', bean, position: element.position });
    const patterns = (name: string): string[] =>
      wordsIn(wiring.resolved(element.attributes.get(name))).flatMap(
        (path) => wiring.pattern(path, true)?.text ?? [],
      );
    const { order, paths = [], excludes = [] } = filters.get(bean) ?? {};
    filters.set(bean, {
      bean,
      order,
      paths: [...paths, ...patterns('path')],
      excludes: [...excludes, ...patterns('exclude')],
    });
  }
  return [...filters.values()];
}

function filterOf({ attributes }: NamespaceElement, wiring: Wiring): string | undefined {
  const ref = attributes.get('ref')!;
  const bean = wiring.bean(ref, 'a filter');
  const typed = bean?.home.types.productOf(bean.definition);
  if (!typed || !isClosed(typed) || findMethod(typed.type, 'doFilter')) return bean?.name;
  wiring.planning.report({
    code: 'type-mismatch',
    message: `a filter refers to '${ref.text}', but ${describeType(typed.type)} lacks doFilter`,
    remedy: 'Give it a method doFilter(request, response, chain).',
    position: ref.position,
  });
  return undefined;
}
