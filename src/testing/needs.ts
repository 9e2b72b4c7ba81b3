import type { BeanPlan, RefPlan } from '../planning/plan.js';
import type { Planning } from '../planning/planning.js';
import { BEAN_POST_PROCESSING, FACTORY_POST_PROCESSING } from '../planning/role-methods.js';
import type { ExportReference } from '../reflection/export-reference.js';

interface Needs {
  readonly beans: ReadonlySet<string>;
  /** The beans that the `@Bean` methods of a configuration make, which its code may or may not call for. */
  readonly made: readonly string[];
  readonly modules: ReadonlySet<string>;
}

/** The fields of a plan that hold a user's own values, or places in source. */
const OPAQUE_FIELDS = new Set(['position', 'instance', 'problems']);
const SHAPING_ROLES: ReadonlySet<string> = new Set([...BEAN_POST_PROCESSING, ...FACTORY_POST_PROCESSING]);

/** Which beans of some plans need which others. */
export class NeedsGraph {
  readonly #planning: Planning;
  readonly #needs = new Map<string, Needs>();

  constructor(planning: Planning) {
    this.#planning = planning;
    for (const [name, plan] of planning.plans) this.#needs.set(name, needsOf(plan));
  }

  modulesOf(name: string): Iterable<string> {
    return this.#needs.get(name)?.modules ?? [];
  }

  /** The roots and all that they need, without looking behind the beans that are `replaced`. */
  reach(roots: Iterable<string>, replaced: ReadonlySet<string> = new Set()): Set<string> {
    return this.#follow(roots, replaced, ({ beans }) => beans);
  }

  /** Like `reach`, with what a call from one `@Bean` method to another could ask for besides. */
  mayReach(roots: Iterable<string>, replaced: ReadonlySet<string>): Set<string> {
    return this.#follow(roots, replaced, ({ beans, made }) => [...beans, ...made]);
  }

  /** The beans that have a say in how the others are built, whether or not any refers to them. */
  infrastructure(): string[] {
    const { plans, wantedBeans } = this.#planning;
    const processors = [...plans.values()].filter(({ roles }) =>
      roles?.some((role) => SHAPING_ROLES.has(role)),
    );
    return [...processors.map(({ name }) => name), ...wantedBeans.keys(), 'messageSource'];
  }

  /** The beans that have a purpose besides serving the replaced ones. */
  independentOf(replaced: ReadonlySet<string>): string[] {
    const serving = new Set<string>();
    for (const name of replaced) {
      for (const needed of this.reach([name])) {
        // In a cycle, either bean may be the one that the other is there for.
        if (!this.reach([needed]).has(name)) serving.add(needed);
      }
    }
    return [...this.#planning.plans.values()]
      .filter((plan) => !serving.has(plan.name) || actsByItself(plan))
      .map(({ name }) => name);
  }

  #follow(
    roots: Iterable<string>,
    replaced: ReadonlySet<string>,
    next: (needs: Needs) => Iterable<string>,
  ): Set<string> {
    const reached = new Set(roots);
    for (const name of reached) {
      const needs = replaced.has(name) ? undefined : this.#needs.get(name);
      if (needs) for (const needed of next(needs)) reached.add(needed);
    }
    return reached;
  }
}

function actsByItself({ run, listeners, roles }: BeanPlan): boolean {
  return Boolean(run ?? listeners ?? roles?.includes('onApplicationEvent'));
}

/**
 * Every bean and module that a plan mentions anywhere. That is more than `dependenciesOf` gives: a candidate
 * of unknown type has to be built to see whether it matches, and a listener needs the class of its event.
 */
function needsOf(plan: BeanPlan): Needs {
  const { overrides = [] } = plan;
  const made = overrides.filter(({ makesBean }) => makesBean).map(({ bean }) => ownName(bean));
  const needs = { beans: new Set<string>(), made, modules: new Set<string>() };
  const parts = new Set<object>([{ ...plan, overrides: overrides.filter(({ makesBean }) => !makesBean) }]);
  for (const part of parts) {
    const { kind } = part as { kind?: unknown };
    if (kind === 'constant') continue;
    if (kind === 'ref' && !(part as RefPlan).up) needs.beans.add(ownName(part as RefPlan));
    if ('module' in part && 'path' in part) needs.modules.add((part as ExportReference).module);
    for (const [field, value] of Object.entries(part)) {
      if (typeof value === 'object' && value !== null && !OPAQUE_FIELDS.has(field)) parts.add(value);
    }
  }
  return needs;
}

function ownName({ name }: RefPlan): string {
  return name.replace(/^&+/, '');
}
