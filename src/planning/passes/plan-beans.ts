import { planBean } from '../beans/plan-bean.js';
import { planRef } from '../beans/plan-reference.js';
import { Subject } from '../beans/subject.js';
import type { Planning } from '../planning.js';

export function planBeans(planning: Planning): void {
  for (const [name, definition] of planning.definitions) {
    if (!definition.abstract) planning.plans.set(name, planBean(new Subject(planning, name, definition)));
  }
  for (const [name, { bean, ref }] of planning.wantedBeans) {
    if (planning.catalog.find(name)) continue;
    // Reports that the bean is not defined, which nothing can mend before it is needed.
    planRef(ref, new Subject(planning, bean, planning.definitions.get(bean)!));
    planning.menders.clear();
  }
}
