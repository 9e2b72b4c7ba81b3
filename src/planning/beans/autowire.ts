import type { Position } from '../../diagnostics/position.js';
import { describeType, withoutNothing } from '../../reflection/relations.js';
import type { Parameter, Signature, Type } from '../../reflection/type.js';
import { ambiguity } from '../ambiguity.js';
import { acceptsNothing } from '../members.js';
import type { RefPlan, SearchPlan, Site, ValuePlan } from '../plan.js';
import { type Contender, type Wish, contendersFor, favouritesFor, prefer } from './candidates.js';
import { checkMembers } from './check-members.js';
import { expecting } from './fit.js';
import { containerPartFor, providedType } from './own-types.js';
import { refTo } from './plan-reference.js';
import { NOTHING, convertedLater } from './plan-value.js';
import { shapeOf } from './shape-of.js';
import type { Subject } from './subject.js';

export interface Need extends Wish {
  readonly required: boolean;
}

/** The bean or beans of a declared type. Undefined when there are none. */
export function autowire(declared: Type, site: Site, need: Need, subject: Subject): ValuePlan | undefined {
  const type = withoutNothing(declared);
  const part = containerPartFor(type);
  if (part) return part;

  const provided = providedType(type);
  if (provided) {
    const contenders = contendersFor(provided, need, subject);
    return { kind: 'provider', search: searchAmong(contenders, 'one', provided, site, need, subject) };
  }
  const collection = collectionOf(type);
  const members = collection
    ? contendersFor(collection.element, { ...need, excludesSelf: true }, subject)
    : [];
  if (collection && members.length > 0)
    return searchAmong(members, collection.result, collection.element, site, need, subject);

  const { favourites, among } = favouritesFor(type, need, subject);
  const contenders = favourites.length > 0 ? favourites : contendersFor(type, need, subject);
  const certain = contenders.filter((contender) => contender.certain);
  if (certain.length > 0) {
    const ref = choose(certain, type, site, need, subject, favourites.length > 0 ? among : certain.length);
    return ref && collection ? wholeCollection(ref, type, site, subject) : ref;
  }
  if (contenders.length > 0) return searchAmong(contenders, 'one', type, site, need, subject);
  if (need.required) reportUnsatisfied(collection?.element ?? type, site, need, subject);
  return undefined;
}

/** For a place that must name its one bean while planning. */
export function autowireOne(type: Type, site: Site, subject: Subject): RefPlan | undefined {
  const certain = contendersFor(type, {}, subject).filter((contender) => contender.certain);
  if (certain.length === 0) reportUnsatisfied(type, site, {}, subject);
  return certain.length > 0 ? choose(certain, type, site, {}, subject) : undefined;
}

export function autowireParameter(
  parameter: Parameter,
  signature: Signature,
  what: string,
  subject: Subject,
): ValuePlan {
  const { name, type, optional } = parameter;
  const { position } = subject.definition;
  const required = !optional && !acceptsNothing(type);
  if (type.kind !== 'unknown') {
    const absent: ValuePlan = optional || required ? NOTHING : { kind: 'constant', value: null };
    return autowire(type, { what, position }, { required, name }, subject) ?? absent;
  }
  const named = name === undefined ? undefined : autowireByName(name, position, subject);
  if (named) return named;
  if (required && (signature.strict || name !== undefined)) {
    subject.report({
      code: 'unsatisfied-dependency',
      message: `cannot autowire ${what}: its type is not declared, and no other bean has its name`,
      remedy: subject.catalog.suggest(
        name ?? '',
        'Declare its type, give it a default, or add a constructor-arg.',
      ),
    });
  }
  return NOTHING;
}

/** Without a type, as in plain JavaScript, the name of the place is all there is to go by. */
export function autowireByName(name: string, position: Position, subject: Subject): RefPlan | undefined {
  const bean = subject.catalog.find(name);
  if (!bean || bean.definition.abstract || bean.definition === subject.definition) return undefined;
  return { ...refTo(bean, position), reason: 'it has the name of the parameter, whose type is not declared' };
}

export function explained(plan: ValuePlan, reason: string): ValuePlan {
  if (plan.kind === 'converted') return { ...plan, value: explained(plan.value, reason) };
  return plan.kind === 'ref' ? { ...plan, reason } : plan;
}

function choose(
  contenders: readonly Contender[],
  type: Type,
  site: Site,
  wish: Wish,
  subject: Subject,
  among: number = contenders.length,
): RefPlan | undefined {
  const { winners, reason } = prefer(contenders, wish, subject, among);
  if (winners.length === 1)
    return {
      ...expecting(refTo(winners[0]!.bean, site.position), type, subject),
      reason: `it is ${reason} of type ${describeType(type)}`,
    };
  const rivals = winners.map(({ bean }) => ({ ...bean.definition, name: bean.name }));
  subject.report(ambiguity(describeType(type), site, rivals));
  return undefined;
}

/** A bean that is itself a collection may not declare what it holds, as a `<util:list>` does not. */
function wholeCollection(ref: RefPlan, type: Type, site: Site, subject: Subject): ValuePlan {
  const bean = subject.catalog.find(ref.name)!;
  const own = bean.home.types.productOf(bean.definition).type;
  const held = 'element' in own ? own.element : own.kind === 'map' || own.kind === 'record' ? own.value : own;
  if (held.kind !== 'unknown') return ref;
  checkMembers(bean, type, site, subject);
  return convertedLater(ref, type, site.what, site.position);
}

function searchAmong(
  contenders: readonly Contender[],
  result: SearchPlan['result'],
  type: Type,
  site: Site,
  need: Need,
  subject: Subject,
): SearchPlan {
  const name = describeType(type);
  const { winners } = prefer(contenders, need, subject);
  const needsShape = contenders.some(({ certain }) => !certain);
  return {
    kind: 'search',
    result,
    optional: !need.required,
    shape: (needsShape ? shapeOf(type, subject) : undefined) ?? { kind: 'interface', name, required: [] },
    candidates: contenders.map((contender) => ({
      bean: {
        ...expecting(refTo(contender.bean, site.position), type, subject),
        reason: contender.certain ? `it is of type ${name}` : undefined,
      },
      certain: contender.certain,
      preferred: winners.length < contenders.length && winners.includes(contender),
    })),
    site,
  };
}

function collectionOf(type: Type): { result: SearchPlan['result']; element: Type } | undefined {
  if (type.kind === 'array' || type.kind === 'set')
    return { result: type.kind, element: withoutNothing(type.element) };
  if (type.kind === 'map' && type.key.kind === 'string')
    return { result: 'map', element: withoutNothing(type.value) };
  return type.kind === 'record' ? { result: 'object', element: withoutNothing(type.value) } : undefined;
}

function reportUnsatisfied(
  type: Type,
  { what, position }: Site,
  { qualifier }: Wish,
  subject: Subject,
): void {
  const wanted = `${type.kind === 'unknown' ? '' : ` of type ${describeType(type)}`}${qualifier === undefined ? '' : ` qualified '${qualifier}'`}`;
  const isInterface = type.kind === 'object' && !type.isClass;
  subject.report({
    code: 'unsatisfied-dependency',
    message: `needs a bean${wanted} for ${what}, but ${wanted ? 'there is none' : 'no type is declared to find it by'}`,
    remedy: `Define one${isInterface ? ` whose class says implements ${type.name}` : ''}, or give the value explicitly.`,
    position,
  });
}
