import { isObject } from '../../conversion/values.js';
import type { Container } from '../../factory/container.js';
import { methodOf } from '../../factory/methods.js';
import type { BeanPlan } from '../../planning/plan.js';
import type { DataSource } from '../jdbc/data-source.js';
import type { Pool } from '../jdbc/pool.js';

/** The names of the singletons that exist, those of parent contexts too. Nothing is built for this. */
export function singletonsOf(container: Container): Map<object, string> {
  const names = new Map<object, string>();
  const taken = new Set<string>();
  for (let home: Container | undefined = container; home; home = home.surroundings.parent) {
    for (const slot of home.existingSlots()) {
      const { built, instance, plan } = slot.product?.built ? slot.product : slot;
      if (!built || isBuiltIn(plan) || !isObject(instance) || names.has(instance)) continue;
      const name = taken.has(plan.name) ? `parent.${plan.name}` : plan.name;
      names.set(instance, name);
      taken.add(name);
    }
  }
  return names;
}

/** Whether it is one of the beans that every context has, such as `systemEnvironment`. */
export function isBuiltIn({ hidden = false, creation }: BeanPlan): boolean {
  return hidden && creation.kind === 'given';
}

/** That of a data source, which is recognised without loading its module. */
export function poolOf(bean: unknown): Pool | undefined {
  const pool = methodOf(bean, 'getActiveConnections') && (bean as DataSource).pool;
  return methodOf(pool, 'loadDriver') && pool;
}
