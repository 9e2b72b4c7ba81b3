import type { BeanPlan, RefPlan, ValuePlan } from './plan.js';

export interface Dependency {
  readonly ref: RefPlan;
  /** The bean's name without any `&`. */
  readonly name: string;
  /** Before the instance exists, while its properties are set, or only when its code asks. */
  readonly when: 'construction' | 'population' | 'later';
  /** The property, argument or attribute that holds the reference. */
  readonly via: string;
}

/** The beans that a plan refers to, those of its inner beans included, in the order that they are built. */
export function dependenciesOf(plan: BeanPlan): Dependency[] {
  const found: Dependency[] = [];

  function inPlan(
    { dependsOn, creation, properties, overrides, weaver }: BeanPlan,
    outer?: Omit<Dependency, 'ref' | 'name'>,
  ): void {
    const visit = (value: ValuePlan, when: Dependency['when'], via: string): void =>
      inValue(value, when === 'later' ? when : (outer?.when ?? when), outer?.via ?? via);
    for (const ref of dependsOn ?? []) visit(ref, 'construction', 'depends-on');
    if (creation.kind === 'method') visit(creation.owner, 'construction', 'factory-bean');
    if (creation.kind === 'value') visit(creation.value, 'construction', 'value');
    if ('args' in creation) {
      for (const index of creation.argOrder ?? creation.args.keys())
        visit(creation.args[index]!, 'construction', `argument ${index}`);
    }
    for (const { value, name } of properties ?? []) visit(value, 'population', name);
    if (weaver) visit(weaver, 'population', 'advice');
    for (const { bean, method, makesBean } of overrides ?? [])
      if (!makesBean) visit(bean, 'later', `${method}()`);
  }

  function inValue(value: ValuePlan, when: Dependency['when'], via: string): void {
    if (value.kind === 'ref') {
      found.push({
        ref: value,
        name: value.name.startsWith('&') ? value.name.slice(1) : value.name,
        when,
        via,
      });
    } else if (value.kind === 'bean') {
      inPlan(value.plan, { when, via });
    } else {
      const isLater = value.kind === 'proxy' || value.kind === 'provider';
      for (const part of partsOf(value)) inValue(part, isLater ? 'later' : when, via);
    }
  }

  inPlan(plan);
  return found;
}

/** The value plans directly within one, inner beans aside. */
export function partsOf(value: ValuePlan): readonly ValuePlan[] {
  switch (value.kind) {
    case 'array':
    case 'set':
      return value.items;
    case 'map':
    case 'object':
      return value.entries.flat();
    case 'converted':
      return [value.value];
    case 'custom':
      return [value.service, value.value];
    case 'named':
      return [value.name];
    case 'resource':
      return [value.location];
    case 'expression':
      return value.beans;
    case 'proxy':
      return [value.bean];
    case 'provider':
      return [value.search];
    case 'search':
      return value.candidates.filter(({ certain }) => certain).map(({ bean }) => bean);
    default:
      return [];
  }
}
