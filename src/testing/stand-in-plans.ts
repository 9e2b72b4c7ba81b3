import type { Problem } from '../diagnostics/problem.js';
import type { BeanPlan } from '../planning/plan.js';
import { FACTORY_BEAN } from '../planning/role-methods.js';

export function doubleFor(plan: BeanPlan, instance: unknown, productClasses: readonly string[]): BeanPlan {
  const { name, position, primary, hidden, order, events } = plan;
  const creation = { kind: 'given', instance, position } as const;
  return {
    name,
    position,
    primary,
    hidden,
    order,
    events,
    creation,
    productClasses,
    scope: 'singleton',
    isDouble: true,
  };
}

/** It keeps its name and its class, so that asking for it gives the reason and not "no such bean". */
export function absent(plan: BeanPlan, productClasses: readonly string[], isByOnly: boolean): BeanPlan {
  const { name, position, scope, primary, hidden } = plan;
  const reason = isByOnly
    ? "nothing in 'only' is seen to need it"
    : 'only a replaced bean is seen to need it';
  const problem: Problem = {
    severity: 'error',
    code: 'unknown-bean',
    message: `bean '${name}' is left out of this test, as ${reason}`,
    remedy: `Add keep: ['${name}'] to the options, or use await context.getBeanAsync('${name}').`,
    position,
    bean: name,
  };
  const creation = { kind: 'broken', problems: [problem], position } as const;
  return { name, position, scope, primary, hidden, creation, productClasses, lazy: true };
}

/** Built if code asks for it, and not for being a singleton, a listener or a life cycle. */
export function onDemand(plan: BeanPlan): BeanPlan {
  const roles = FACTORY_BEAN.filter((method) => plan.roles?.includes(method));
  return { ...plan, lazy: true, roles, listeners: undefined };
}
