import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { type Advisor, advisedOf } from '../../modules/aop/advisors/advisor.js';
import type { Use } from '../../modules/aop/runtime/weaving.js';
import { findMethod } from '../../planning/members.js';
import { describeType } from '../../reflection/describe-type.js';
import type { Entry } from './entry.js';
import { placeOf } from './explain-value.js';

/** What is woven into a bean: for each method, its advice in the order that it runs. */
export function explainAdvice(definition: BeanDefinition): Entry[] {
  const advised = advisedOf(definition);
  if (!advised) return [];
  const { weaving, advisors, parents } = advised;
  const listed = (label: string, uses: readonly Use<unknown>[], value: string): Entry => {
    const isAfter = (use: Use<unknown>): boolean =>
      advisors[use.advice]!.call?.kind.startsWith('after') ?? false;
    const asRun = [...uses.filter((use) => !isAfter(use)), ...uses.filter(isAfter).reverse()];
    return { label, value, children: asRun.map((use) => explainUse(use, advisors[use.advice]!)) };
  };
  return [
    ...parents.map(({ type, delegate, pattern }): Entry => {
      const bean = 'home' in delegate ? delegate.name : undefined;
      const value = describeType(type) + (bean === undefined ? '' : ` → ${bean}`);
      return { label: 'introduced', value, bean, place: placeOf(pattern.position) };
    }),
    ...weaving.methods.map(({ name, uses }) =>
      listed(`advice on ${name}()`, uses, 'in the order that it starts'),
    ),
    ...(weaving.others
      ? [listed('advice', weaving.others, 'for the methods that it turns out to have')]
      : []),
  ];
}

function explainUse({ when }: Use<unknown>, { aspect, call, order, position }: Advisor): Entry {
  const hasOwnOrder = findMethod(aspect.home.types.productOf(aspect.definition).type, 'getOrder');
  return {
    label: call?.kind ?? 'advisor',
    value: `→ ${aspect.name}${call ? `.${call.method}()` : ''}${order === undefined ? '' : `, order ${order}`}`,
    bean: aspect.up === 0 ? aspect.name : undefined,
    place: placeOf(position),
    notes: [
      ...(order === undefined && hasOwnOrder ? ['its getOrder() may move it'] : []),
      ...(when ? ['if the rest of its pointcut holds at run time'] : []),
    ],
  };
}
