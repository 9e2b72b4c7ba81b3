import type { Problem } from '../diagnostics/problem.js';
import { dependenciesOf } from './dependencies.js';
import type { BeanPlan } from './plan.js';

const MAX_PROBLEMS_WITH_PATHS = 200;

/** Gives each error the chain of beans that leads to its bean, from one that nothing else needs. */
export function withPaths(problems: readonly Problem[], plans: ReadonlyMap<string, BeanPlan>): Problem[] {
  let dependants: Map<string, string> | undefined;
  return problems.map((problem, index) => {
    const { bean, path, severity } = problem;
    if (bean === undefined || path || severity !== 'error' || index >= MAX_PROBLEMS_WITH_PATHS)
      return problem;
    dependants ??= firstDependants(plans);
    const chain = new Set([bean]);
    for (
      let name = dependants.get(bean);
      name !== undefined && !chain.has(name);
      name = dependants.get(name)
    ) {
      chain.add(name);
    }
    return { ...problem, path: [...chain].reverse() };
  });
}

function firstDependants(plans: ReadonlyMap<string, BeanPlan>): Map<string, string> {
  const dependants = new Map<string, string>();
  for (const plan of plans.values()) {
    for (const { name, ref } of dependenciesOf(plan)) {
      if (!ref.up && !dependants.has(name)) dependants.set(name, plan.name);
    }
  }
  return dependants;
}
