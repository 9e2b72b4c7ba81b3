import { rewriteDefinitions } from '../../../definitions/rewrite.js';
import { Subject } from '../../../planning/beans/subject.js';
import { refTo } from '../../../planning/beans/plan-reference.js';
import { dependenciesOf } from '../../../planning/dependencies.js';
import type { BeanPlan, ValuePlan } from '../../../planning/plan.js';
import type { Planning } from '../../../planning/planning.js';
import { SCOPED_TARGET } from '../../../planning/role-methods.js';
import { ownFile } from '../../../resources/own-files.js';
import { Part } from '../pointcut/verdict.js';
import { type Advised, type AspectUse, advisedOf, aspectUsesOf } from './advisor.js';

/**
 * Turns what matching noted on the definitions into the weavers of the plans. It comes this late because only
 * plans tell whether an aspect needs a bean that it advises.
 */
export function planWeavers(planning: Planning): void {
  const aspectsByBean = new Map<string, string[]>();
  for (const [name, definition] of planning.definitions) {
    rewriteDefinitions(definition, (each) => {
      const advised = advisedOf(each);
      const aspects = aspectUsesOf(advised).flatMap(({ aspectBean }) =>
        aspectBean.up === 0 ? aspectBean.name : [],
      );
      if (advised) aspectsByBean.set(name, [...(aspectsByBean.get(name) ?? []), ...aspects]);
      return each;
    });
  }
  const needsOf = needsFinder(planning, aspectsByBean);
  for (const name of aspectsByBean.keys()) {
    const subject = new Subject(planning, name, planning.definitions.get(name)!);
    const isOnCycle = (aspect: string): boolean => needsOf(aspect).has(name);
    const weave = (plan: BeanPlan): BeanPlan => {
      const { weaver } = plan;
      if (weaver?.kind !== 'constant') return plan;
      return { ...plan, weaver: weaverOf(weaver.value as Advised, subject, isOnCycle) };
    };
    planning.plans.set(name, rewritePlans(planning.plans.get(name)!, weave));
  }
}

/** Gives all that a bean needs in order to be built, at any remove, aspects included. */
function needsFinder(
  { plans }: Planning,
  aspectsByBean: ReadonlyMap<string, readonly string[]>,
): (bean: string) => ReadonlySet<string> {
  const known = new Map<string, Set<string>>();
  return (bean) => {
    if (known.has(bean)) return known.get(bean)!;
    const needs = new Set([bean]);
    for (const name of needs) {
      const plan = plans.get(name);
      for (const { name: other, when, ref } of plan ? dependenciesOf(plan) : [])
        if (when !== 'later' && !ref.up) needs.add(other);
      for (const aspect of aspectsByBean.get(name) ?? []) needs.add(aspect);
    }
    known.set(bean, needs);
    return needs;
  };
}

function weaverOf({ weaving }: Advised, subject: Subject, isOnCycle: (aspect: string) => boolean): ValuePlan {
  const parts: ValuePlan[] = [];
  const indexes = new Map<unknown, number>();
  function indexOf(key: unknown, plan: () => ValuePlan): number {
    if (!indexes.has(key)) indexes.set(key, parts.push(plan()) - 1);
    return indexes.get(key)!;
  }
  const json = JSON.stringify(weaving, (_, value: unknown) => {
    if (value instanceof Part) return indexOf(value, () => value.plan(subject));
    const use = value as Partial<AspectUse> | undefined;
    return use?.aspectBean
      ? indexOf(use.aspectBean.name, () => aspectPlan(use as AspectUse, isOnCycle))
      : value;
  });
  const own = { module: ownFile('dist/aop.js'), package: 'beanwire/aop', path: ['weave'] };
  return objectOf({
    weave: { kind: 'export', reference: subject.use(own, subject.definition.position) },
    weaving: constant(json),
    parts: { kind: 'array', items: parts },
  });
}

/** A plain reference has the aspect built before the bean and destroyed after it. */
function aspectPlan(
  { aspectBean: aspect, position }: AspectUse,
  isOnCycle: (aspect: string) => boolean,
): ValuePlan {
  const isProxied = aspect.home.definitions.has(SCOPED_TARGET + aspect.name);
  const shared = !isProxied && (aspect.definition.scope?.text || 'singleton') === 'singleton';
  if (shared && (aspect.up > 0 || !isOnCycle(aspect.name)))
    return objectOf({ bean: refTo(aspect, position) });
  return objectOf({
    factory: { kind: 'container', part: 'factory' },
    name: constant(aspect.name),
    shared: constant(shared),
  });
}

/** Rewrites the plans of the inner beans of a plan, and then the plan itself. */
function rewritePlans(plan: BeanPlan, rewrite: (plan: BeanPlan) => BeanPlan): BeanPlan {
  function inValue(value: ValuePlan): ValuePlan {
    if (value.kind === 'bean') return { ...value, plan: rewritePlans(value.plan, rewrite) };
    if (value.kind === 'converted') return { ...value, value: inValue(value.value) };
    if ('items' in value) return { ...value, items: value.items.map(inValue) };
    if (!('entries' in value)) return value;
    return { ...value, entries: value.entries.map(([key, item]) => [inValue(key), inValue(item)]) };
  }
  let { creation } = plan;
  if ('args' in creation) creation = { ...creation, args: creation.args.map(inValue) };
  if (creation.kind === 'method') creation = { ...creation, owner: inValue(creation.owner) };
  if (creation.kind === 'value') creation = { ...creation, value: inValue(creation.value) };
  const properties = plan.properties?.map((property) => ({ ...property, value: inValue(property.value) }));
  return rewrite({ ...plan, creation, properties });
}

function objectOf(fields: Record<string, ValuePlan>): ValuePlan {
  return { kind: 'object', entries: Object.entries(fields).map(([key, value]) => [constant(key), value]) };
}

function constant(value: string | boolean): ValuePlan {
  return { kind: 'constant', value };
}
