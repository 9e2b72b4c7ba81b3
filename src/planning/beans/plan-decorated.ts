import type { ListenerMethod, Property } from '../../definitions/bean-definition.js';
import type { Word } from '../../definitions/value.js';
import { withoutNothing } from '../../reflection/relations.js';
import { type Parameter, type Type, UNKNOWN } from '../../reflection/type.js';
import type { Typed } from '../bean-types.js';
import { memberOf, orNothing, signaturesOf } from '../members.js';
import type { BeanPlan, CallbackPlan, ListenerPlan, PropertyPlan, ValuePlan } from '../plan.js';
import { typeNamed } from './plan-autowired.js';
import { eventShapes } from './plan-roles.js';
import { NOTHING, planValue } from './plan-value.js';
import { type Subject, destination } from './subject.js';

type Decorated = Pick<BeanPlan, 'order' | 'listeners' | 'postConstruct' | 'preDestroy'>;

/** The parts of a plan that only decorators give. */
export function planDecorated(bean: Typed, subject: Subject): Decorated | undefined {
  const { order, listeners, postConstruct, preDestroy } = subject.definition;
  if (order === undefined && !listeners && !postConstruct && !preDestroy) return undefined;
  return {
    order,
    listeners: listeners?.map((listener) => planListener(listener, bean, subject)),
    postConstruct: postConstruct?.map(callbackOf),
    preDestroy: preDestroy?.map(callbackOf),
  };
}

/** A decorated field, setter or method. Undefined when an optional dependency is missing. */
export function planInjection(
  { name, value, member = '' }: Property,
  bean: Typed,
  subject: Subject,
): PropertyPlan | undefined {
  const target = memberOf(bean.type, member);
  const plan = {
    name: name.text,
    path: [{ kind: 'property', name: name.text }],
    position: name.position,
  } as const;
  const parameters = parametersOf(bean, member);
  if (value.kind !== 'list') {
    const type = typeOf(target?.kind === 'method' ? parameters[0] : target);
    const given = planValue(value, type, destination(`property '${name.text}'`, name.text), subject);
    // What turns out to be missing at run time leaves the field as it is.
    const autowired =
      (given.kind === 'search' && given.optional && given.candidates.some(({ certain }) => !certain)) ||
      undefined;
    return given === NOTHING ? undefined : { ...plan, value: given, autowired };
  }
  const items = value.items.map((item, index): ValuePlan => {
    const parameter = parameters[index];
    const to = destination(`argument '${parameter?.name ?? index}' of ${member}()`, parameter?.name);
    return planValue(item, typeOf(parameter), to, subject);
  });
  const isMissing = (item: ValuePlan, index: number): boolean =>
    item === NOTHING && !parameters[index]?.optional;
  return items.some(isMissing) ? undefined : { ...plan, value: { kind: 'array', items }, isCall: true };
}

function planListener(
  { method, events, condition, order, gate }: ListenerMethod,
  bean: Typed,
  subject: Subject,
): ListenerPlan {
  const [parameter] = parametersOf(bean, method.text);
  const heard: Type =
    events.length > 0
      ? { kind: 'union', members: events.map((event) => typeNamed(event, subject)) }
      : withoutNothing(parameter?.type ?? UNKNOWN);
  return {
    method: method.text,
    events: eventShapes(heard, subject),
    condition:
      condition &&
      planValue(condition, UNKNOWN, destination(`the condition of ${method.text}()`, undefined), subject),
    parameter: condition && parameter?.name,
    order,
    gate,
    position: method.position,
  };
}

function callbackOf({ text, position }: Word): CallbackPlan {
  return { methods: [text], optional: false, position };
}

function parametersOf({ type }: Typed, method: string): readonly Parameter[] {
  return signaturesOf(memberOf(type, method)?.type ?? UNKNOWN)[0]?.parameters ?? [];
}

function typeOf(place: Pick<Parameter, 'type' | 'optional'> | undefined): Type {
  return !place ? UNKNOWN : place.optional ? orNothing(place.type) : place.type;
}
