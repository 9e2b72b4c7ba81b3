import { formatPath } from '../../diagnostics/format-problem.js';
import { type Dependency, dependenciesOf } from '../dependencies.js';
import type { BeanPlan } from '../plan.js';
import type { Planning } from '../planning.js';
import { BEAN_POST_PROCESSING, FACTORY_POST_PROCESSING } from '../role-methods.js';

interface Visit {
  readonly plan: BeanPlan;
  readonly dependencies: readonly Dependency[];
  /** How many of them have been followed. */
  followed: number;
  readonly depth: number;
  /** Whether the bean is also further up the stack, still at its `depends-on` beans. */
  readonly isOvertaking: boolean;
}

/**
 * Walks the beans in the order that start-up builds them. A cycle can be built only if it comes back to a
 * singleton that already exists and is having its properties set.
 */
export function checkCycles(planning: Planning): void {
  const { plans } = planning;
  const open = new Map<string, Visit>();
  const done = new Set<string>();
  const stack: Visit[] = [];

  function enter(plan: BeanPlan): void {
    const dependencies = dependenciesOf(plan).filter(({ when, ref }) => when !== 'later' && !ref.up);
    const visit = { plan, dependencies, followed: 0, depth: stack.length, isOvertaking: open.has(plan.name) };
    stack.push(visit);
    open.set(plan.name, visit);
  }

  for (const root of inStartUpOrder(plans)) {
    if (!done.has(root.name)) enter(root);
    for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
      const dependency = visit.dependencies[visit.followed++];
      if (!dependency) {
        stack.pop();
        open.delete(visit.plan.name);
        done.add(visit.plan.name);
      } else if (open.has(dependency.name)) {
        const start = open.get(dependency.name)!;
        if (existsEarly(start)) continue;
        const cycle = stack.slice(start.depth);
        if (mayBeOvertaken(start) && cycle.some(existsEarly)) enter(start.plan);
        else judge(cycle, isEager(root), planning);
      } else if (!done.has(dependency.name) && plans.has(dependency.name)) {
        enter(plans.get(dependency.name)!);
      }
    }
  }
}

function judge(cycle: readonly Visit[], orderIsCertain: boolean, planning: Planning): void {
  const opener = cycle.find(existsEarly);
  // Among lazy beans, it depends on which one the program asks for first.
  if (opener && !orderIsCertain) return;
  const names = [...cycle, cycle[0]!].map(({ plan }) => plan.name);
  const reorder = opener ? `Define '${opener.plan.name}' first, or mark` : 'Mark';
  planning.reportOn(names[0]!, {
    code: 'dependency-cycle',
    message: `is part of a cycle that cannot be built: ${formatPath(names)}`,
    remedy: `${reorder} one of the references lazy="true", or let singletons refer to each other through properties.`,
    position: current(cycle[0]!).ref.position,
    path: [],
    related: cycle.slice(1, 6).map((visit) => ({
      message: `'${visit.plan.name}' needs '${current(visit).name}' for ${current(visit).via}`,
      position: current(visit).ref.position,
    })),
  });
}

function current({ dependencies, followed }: Visit): Dependency {
  return dependencies[followed - 1]!;
}

function existsEarly(visit: Visit): boolean {
  return visit.plan.scope === 'singleton' && current(visit).when === 'population';
}

/** A singleton is not in creation until its `depends-on` beans are there, so one of them may refer to it. */
function mayBeOvertaken(visit: Visit): boolean {
  return visit.plan.scope === 'singleton' && !visit.isOvertaking && current(visit).via === 'depends-on';
}

function isEager({ scope, lazy }: BeanPlan): boolean {
  return scope === 'singleton' && !lazy;
}

function inStartUpOrder(plans: ReadonlyMap<string, BeanPlan>): BeanPlan[] {
  const all = [...plans.values()];
  const playing = (methods: readonly string[]): BeanPlan[] =>
    all.filter(({ roles }) => roles?.some((role) => methods.includes(role)));
  return [
    ...playing(FACTORY_POST_PROCESSING),
    ...playing(BEAN_POST_PROCESSING),
    ...all.filter(isEager),
    ...all,
  ];
}
