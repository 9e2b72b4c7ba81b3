import type { AutowiredValue, Word } from '../../definitions/value.js';
import { type Type, UNKNOWN } from '../../reflection/type.js';
import { directoryOf } from '../../resources/locator.js';
import { acceptsNothing } from '../members.js';
import type { Site, ValuePlan } from '../plan.js';
import { autowire, autowireByName } from './autowire.js';
import { NOTHING } from './plan-value.js';
import type { Destination, Subject } from './subject.js';

/** A place that a `<qualifier>` or a decorator leaves to autowiring. */
export function planAutowired(
  value: AutowiredValue,
  declared: Type,
  to: Destination,
  subject: Subject,
): ValuePlan {
  const { qualifier, name, position } = value;
  const site = { what: to.what, position };
  const type = value.type ? typeNamed(value.type, subject) : declared;
  const required = value.required ?? (name === undefined || !acceptsNothing(declared));
  const plan =
    type.kind === 'unknown' && qualifier === undefined && name !== undefined
      ? byName(name, required, site, subject)
      : autowire(type, site, { qualifier, name, required }, subject);
  return plan && value.lazy ? lazily(plan, site, subject) : (plan ?? NOTHING);
}

export function typeNamed({ text, position }: Word, { planning }: Subject): Type {
  return planning.input.reflector.resolveType(text, directoryOf(position)) ?? UNKNOWN;
}

function byName(name: string, required: boolean, site: Site, subject: Subject): ValuePlan | undefined {
  const ref = autowireByName(name, site.position, subject);
  if (ref || !required) return ref;
  subject.report({
    code: 'unsatisfied-dependency',
    message: `cannot autowire ${site.what}: its type is not declared, and no other bean has its name`,
    remedy:
      'Declare its type, or add @Qualifier. A .d.ts drops the types of private members: make it protected, or write @Autowired({ type: … }).',
    position: site.position,
  });
  return undefined;
}

function lazily(plan: ValuePlan, { what, position }: Site, subject: Subject): ValuePlan {
  if (plan.kind === 'ref') return { kind: 'proxy', bean: plan, once: true };
  if (plan.kind !== 'search') return plan;
  subject.report({
    code: 'invalid-decorator',
    message: `has @Lazy on ${what}, which is not one bean that source can tell`,
    remedy: 'Pick one with @Qualifier, or take an ObjectProvider and ask it when you need to.',
    position,
  });
  return NOTHING;
}
