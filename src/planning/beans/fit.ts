import { targetOf } from '../../conversion/target-of.js';
import { listOf } from '../../diagnostics/suggest.js';
import { describeType, isSubtype, missingMembers, withoutNothing } from '../../reflection/relations.js';
import type { ObjectType, Type } from '../../reflection/type.js';
import type { Typed } from '../bean-types.js';
import { memberOf } from '../members.js';
import type { Site, ValuePlan } from '../plan.js';
import { convertedLater } from './plan-value.js';
import type { Subject } from './subject.js';

/** How well a value suits a place, from worst to best. */
export const Fit = {
  /** It cannot be used there. */
  none: 0,
  /** Run time must convert or check it. */
  possible: 1,
  /** It has the members that the place requires. */
  structural: 2,
  /** It is declared to be of that type. */
  exact: 3,
} as const;
export type Fit = (typeof Fit)[keyof typeof Fit];

const SCALARS = ['string', 'number', 'bigint', 'boolean', 'literal', 'enum'];
const COLLECTIONS = ['array', 'set', 'tuple', 'map', 'record'];

/** The plan of a bean for a place of some type: as it is, converted at run time, or reported as a mismatch. */
export function fitted(
  plan: ValuePlan,
  name: string,
  given: Typed,
  wanted: Type,
  site: Site,
  subject: Subject,
): ValuePlan {
  const fit = fitOf(given, wanted);
  if (fit === Fit.possible) return convertedLater(plan, wanted, site.what, site.position);
  if (fit !== Fit.none)
    return plan.kind === 'ref' || plan.kind === 'bean' ? expecting(plan, wanted, subject) : plan;

  const required = withoutNothing(wanted);
  const missing =
    given.type.kind === 'object' && required.kind === 'object' ? missingMembers(given.type, required) : [];
  const why = missing.length > 0 ? `lacks ${listOf(missing)} of` : 'does not suit';
  const suitable = subject.catalog
    .mayBeOf(required)
    .filter((bean) => isSubtype(bean.home.types.productOf(bean.definition).type, required))
    .filter(
      (bean) =>
        bean.name !== subject.name && bean.home.types.productOf(bean.definition).type.kind !== 'unknown',
    );
  subject.report({
    code: 'type-mismatch',
    message: `gives ${site.what} ${name} of type ${describeType(given.type)}, which ${why} ${describeType(required)}`,
    remedy:
      suitable.length > 0
        ? `Did you mean ${listOf(
            suitable.map((bean) => bean.name),
            'or',
          )}?`
        : `Give it a bean of type ${describeType(required)}.`,
    position: site.position,
  });
  return plan;
}

/** Notes the type of the place, where a post-processor might give it something else than was planned. */
export function expecting<Plan extends ValuePlan & { kind: 'ref' | 'bean' }>(
  plan: Plan,
  wanted: Type,
  { catalog }: Subject,
): Plan {
  let home = catalog;
  for (let up = plan.kind === 'ref' ? (plan.up ?? 0) : 0; up > 0; up--) home = home.parent!;
  const expects = home.replacesBeans ? targetOf(withoutNothing(wanted)) : undefined;
  return expects?.kind === 'object' && expects.required.length > 0 ? { ...plan, expects } : plan;
}

export function fitOf(given: Typed, declared: Type): Fit {
  const wanted = withoutNothing(declared);
  const { type } = given;
  if (wanted.kind === 'unknown' || type.kind === 'nothing') return Fit.exact;
  if (type.kind === 'unknown' || type.kind === 'union') return Fit.possible;
  if (wanted.kind === 'union')
    return Math.max(...wanted.members.map((member) => fitOf(given, member))) as Fit;
  if (wanted.kind === 'object') return fitOfObject(given, wanted);

  const isSolidObject = type.kind === 'object' && !type.open && type.isClass;
  if (wanted.kind === 'array' || wanted.kind === 'set') {
    if (type.kind !== 'object' || memberOf(type, '[Symbol.iterator]')) return Fit.possible;
    // A lone bean becomes a collection of one.
    return fitOf(given, wanted.element) === Fit.none && isSolidObject ? Fit.none : Fit.possible;
  }
  if (SCALARS.includes(wanted.kind)) {
    if (type.kind === wanted.kind && targetOf(wanted).kind === wanted.kind) return Fit.exact;
    const isObject =
      type.kind === 'object' ? type.isClass : ['function', 'class', 'map', 'record'].includes(type.kind);
    return isObject ? Fit.none : Fit.possible;
  }
  if (wanted.kind === 'function' || wanted.kind === 'class') {
    if (type.kind === 'function' || type.kind === 'class') return Fit.exact;
    return isSolidObject || SCALARS.includes(type.kind) || COLLECTIONS.includes(type.kind)
      ? Fit.none
      : Fit.possible;
  }
  return Fit.possible;
}

function fitOfObject({ type, exact }: Typed, wanted: ObjectType): Fit {
  if (type.kind !== 'object') {
    return SCALARS.includes(type.kind) && targetOf(wanted).kind === 'object' ? Fit.none : Fit.possible;
  }
  if (isSubtype(type, wanted)) return Fit.exact;
  if (missingMembers(type, wanted).length === 0)
    return type.open || wanted.open ? Fit.possible : Fit.structural;
  // What a factory returns may be of a subtype that has them.
  return !exact && (!type.isClass || isSubtype(wanted, type)) ? Fit.possible : Fit.none;
}
