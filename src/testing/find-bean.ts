import type { Constructor } from '../definitions/bean-definition.js';
import { errorOf } from '../diagnostics/errors.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';
import type { BeanPlan } from '../planning/plan.js';
import type { Planning } from '../planning/planning.js';
import { SCOPED_TARGET } from '../planning/role-methods.js';
import { ModuleLoader } from '../reflection/module-loader.js';
import { ancestorIds } from '../reflection/relations.js';
import type { ObjectType, Type } from '../reflection/type.js';

/** The own name of the bean that a name, an alias or a type reference stands for. `purpose` ends a message. */
export function beanNamed(key: string, planning: Planning, purpose: string): string {
  const known = planning.catalog.find(key);
  if (known?.up === 0 && !known.definition.abstract) return known.name;
  if (known) {
    const [what, remedy] = known.up
      ? ['belongs to the parent context', 'Give that option to the parent.']
      : ['is abstract', 'Name one of its children.'];
    const message = `bean '${key}' ${what}, so it is not there ${purpose}`;
    const code = known.up ? 'unknown-bean' : 'abstract-bean';
    throw errorOf({ code, message, remedy, position: known.definition.position });
  }

  const type = key.includes('#') ? planning.input.reflector.resolveType(key, process.cwd()) : undefined;
  if (type?.kind === 'object' && type.id !== undefined) {
    const matches = plansOf(planning).filter(({ name }) =>
      ancestorIds(declaredType(name, planning)).includes(type.id!),
    );
    return theOne(matches, type.name, planning, purpose);
  }
  const otherwise = key.includes('#')
    ? 'Name an exported type, in a file that is relative to the working directory.'
    : 'Define it, or check that its profile is active.';
  throw errorOf({
    code: 'unknown-bean',
    message: `no bean is named '${key}' ${purpose}`,
    remedy: planning.catalog.suggest(key, otherwise),
  });
}

/** Goes by source where the name of the class tells, so that the bean's module need not be imported. */
export async function beanOfClass(type: Constructor, planning: Planning, purpose: string): Promise<string> {
  const namesakes = new Set<string | undefined>();
  const named = plansOf(planning).filter(({ name }) => {
    const namesake = declaredClasses(name, planning).find((level) => level.name === type.name);
    return namesake && namesakes.add(namesake.id);
  });
  if (namesakes.size === 1) return theOne(named, type.name, planning, purpose);

  const exact = await builtAs(type, named.length > 0 ? named : plansOf(planning), planning);
  return theOne(exact.length > 0 ? exact : named, type.name, planning, purpose);
}

/** The classes that source says a bean extends or implements, its own first. */
export function declaredClasses(name: string, planning: Planning): ObjectType[] {
  const type = declaredType(name, planning);
  const levels = type.kind === 'object' ? [type] : [];
  for (const { supertypes } of levels) {
    levels.push(...supertypes.filter(({ id }) => !levels.some((level) => level.id === id)));
  }
  return levels.filter(({ isClass, open }) => isClass || open);
}

function declaredType(name: string, { catalog, definitions }: Planning): Type {
  return catalog.types.productOf(definitions.get(name)!).type;
}

function plansOf({ plans }: Planning): BeanPlan[] {
  return [...plans.values()].filter(({ name }) => !name.startsWith(SCOPED_TARGET));
}

/** The beans that are made with `new` of this class or a subclass. */
async function builtAs(type: Constructor, plans: BeanPlan[], planning: Planning): Promise<BeanPlan[]> {
  const loader = new ModuleLoader();
  const matches: BeanPlan[] = [];
  for (const plan of plans) {
    const { creation } = planning.plans.get(SCOPED_TARGET + plan.name) ?? plan;
    if (creation.kind !== 'new' || creation.class.kind !== 'export') continue;
    const { reference } = creation.class;
    // A module that fails is reported if its bean is ever built.
    if ((await loader.load([reference.module])).size > 0) continue;
    const actual = loader.get(reference) as Constructor | undefined;
    if (actual === type || actual?.prototype instanceof type) matches.push(plan);
  }
  return matches;
}

function theOne(matches: readonly BeanPlan[], type: string, planning: Planning, purpose: string): string {
  if (matches.length === 0) {
    const classes = plansOf(planning).flatMap(({ name }) => declaredClasses(name, planning));
    const otherwise =
      'Check that its profile is active. Give the name of a bean whose type source cannot tell.';
    throw errorOf({
      code: 'unknown-bean',
      message: `no bean is of type ${type} ${purpose}`,
      remedy: didYouMean(type, new Set(classes.map(({ name }) => name)), otherwise),
    });
  }
  let best = matches;
  for (const prefer of [(plan: BeanPlan) => !plan.hidden, (plan: BeanPlan) => plan.primary]) {
    if (best.some(prefer)) best = best.filter(prefer);
  }
  if (best.length === 1) return best[0]!.name;
  throw errorOf({
    code: 'ambiguous-dependency',
    message: `${best.length} beans are of type ${type} ${purpose}: ${listOf(best.map(({ name }) => name))}`,
    remedy: 'Give the name of the one that you mean.',
    related: best.map(({ name, position }) => ({ message: `Candidate '${name}'`, position })),
  });
}
