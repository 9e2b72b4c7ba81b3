import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { masked } from '../../definitions/masked.js';
import type { MappingValue, RefValue, SequenceValue, Value } from '../../definitions/value.js';
import { type Position, describeLine } from '../../diagnostics/position.js';
import { looksSecret } from '../../diagnostics/secrets.js';
import type { BeanPlan, RefPlan, SearchPlan, ValuePlan } from '../../planning/plan.js';
import type { Application } from '../application.js';
import { type Entry, withNotes } from './entry.js';
import { explainDefinition } from './explain-definition.js';
import { conversionsOf, describeOrigin, explainText } from './explain-text.js';
import type { Lineage } from './lineage.js';

export interface Context {
  readonly application: Application;
  readonly lineage: Lineage;
  /** The ancestor that the enclosing value comes from, which is not said again. */
  readonly ancestor?: string;
}

const COLLECTIONS = { array: 'an array', set: 'a set', map: 'a map', object: 'an object' } as const;

/** A value of a masked definition, with what its plan adds to it. */
export function explainValue(
  label: string,
  value: Value,
  plan: ValuePlan | undefined,
  context: Context,
): Entry {
  const { position } = value;
  const within = { ...context, ancestor: context.lineage.ancestorAt(position) };
  const entry = { label, place: placeOf(position), ...contentOf(namedAfter(label, value), plan, within) };
  return withNotes(entry, inheritanceOf(position, context));
}

/** A value that the document leaves to autowiring. */
export function explainAutowired(label: string, plan: ValuePlan | undefined): Entry {
  const core = unconverted(plan);
  switch (core?.kind) {
    case 'ref':
      return explainChoice(label, core);
    case 'proxy':
      return withNotes(explainChoice(label, core.bean), ['lazy: fetched on first use']);
    case 'search':
      return explainSearch(label, core, core.result === 'one' ? 'one of' : `${COLLECTIONS[core.result]} of`);
    case 'provider':
      return explainSearch(label, core.search, 'a provider of');
    case 'container':
      return { label, value: `the ${core.part} itself`, notes: ['autowired'] };
    default:
      return { label, value: 'nothing', notes: ['autowiring has no bean for it'] };
  }
}

export function explainChoice(label: string, { name, reason }: RefPlan): Entry {
  const note = reason ? `autowired: ${reason}` : 'its type is not declared, so it is tried at run time';
  return { label, value: `→ ${name}`, bean: name, notes: [note] };
}

export function inheritanceOf(position: Position, { lineage, ancestor }: Context): string[] {
  const author = lineage.ancestorAt(position);
  return author === undefined || author === ancestor ? [] : [`inherited from '${author}'`];
}

export function placeOf(position: Position): string | undefined {
  return position.file === '' ? undefined : describeLine(position);
}

/** An inner bean in a place such as `password` is as secret as a bean of that name. */
function namedAfter(label: string, value: Value): Value {
  return value.kind === 'bean' && looksSecret(label)
    ? { ...value, definition: { ...value.definition, name: label } }
    : value;
}

type Content = Omit<Entry, 'label'>;

function contentOf(value: Value, plan: ValuePlan | undefined, context: Context): Content {
  const { secrets } = context.application.planning;
  const core = unconverted(plan);
  switch (value.kind) {
    case 'text':
      return explainText(value, plan, secrets);
    case 'idref':
      return { value: `the name '${value.name}'`, bean: context.application.find(value.name)?.name };
    case 'ref':
      return explainReference(value, core, context);
    case 'autowired': {
      const { label: _label, ...content } = explainAutowired('', plan);
      return content;
    }
    case 'bean':
      return explainInner(value.definition, core?.kind === 'bean' ? core.plan : undefined, context);
    case 'null':
      return { value: 'null' };
    case 'instance':
      return { value: 'provided by the container' };
    case 'element':
      return { value: value.element.name };
    default:
      return explainCollection(value, core, context);
  }
}

function explainReference(value: RefValue, plan: ValuePlan | undefined, context: Context): Content {
  const { application } = context;
  const { definitions, plans, aliases } = application.planning;
  if (application.isInnerTarget(value.name))
    return explainInner(masked(definitions.get(value.name)!), plans.get(value.name), context);

  const bean = value.toParent ? undefined : application.find(value.name);
  const notes = (value.resolved?.origins ?? []).map((origin) => describeOrigin(origin, false));
  if (plan?.kind === 'named') notes.push(...conversionsOf(plan));
  else if (!bean) notes.push(value.toParent ? 'in the parent context' : 'not defined');
  else if (aliases.has(value.name)) notes.push(`an alias of '${bean.name}'`);
  if (plan?.kind === 'provider') notes.push('given as a provider, which fetches it when asked');
  else if (value.lazy) notes.push('lazy: fetched on first use');
  return { value: `→ ${value.name}`, bean: bean?.name, notes };
}

function explainInner(definition: BeanDefinition, plan: BeanPlan | undefined, context: Context): Content {
  const value = `inner bean ${context.application.typeOf(definition)}`.trimEnd();
  return { value, children: explainDefinition(definition, plan, context, true) };
}

function explainCollection(
  value: SequenceValue | MappingValue,
  plan: ValuePlan | undefined,
  context: Context,
): Content {
  const members = 'items' in value ? value.items : value.entries;
  const plans = !plan
    ? []
    : 'items' in plan
      ? plan.items
      : 'entries' in plan
        ? plan.entries.map(([, each]) => each)
        : [];
  // A set drops repeated members, after which the plans no longer line up with them.
  const planAt = (index: number): ValuePlan | undefined =>
    plans.length === members.length ? plans[index] : undefined;
  const children = members.map((member, index) =>
    'key' in member
      ? explainValue(contentOf(member.key, undefined, context).value, member.value, planAt(index), context)
      : explainValue(`[${index}]`, member, planAt(index), context),
  );
  const usual = { list: 'array', props: 'object' }[value.kind as string] ?? value.kind;
  const built =
    plan &&
    plan.kind in COLLECTIONS &&
    plan.kind !== usual &&
    COLLECTIONS[plan.kind as keyof typeof COLLECTIONS];
  return {
    value: `${value.kind} of ${members.length}`,
    notes: built ? [`converted to ${built}`] : [],
    children,
  };
}

function explainSearch(label: string, { candidates, shape, result }: SearchPlan, what: string): Entry {
  const children = candidates.map(({ bean, preferred }, index) =>
    withNotes(
      explainChoice(`[${index}]`, bean),
      preferred && result === 'one' ? ['preferred, as primary or by its name'] : [],
    ),
  );
  return {
    label,
    value: `${what} ${shape.name}`,
    notes: children.length > 0 ? [] : ['no bean is of that type'],
    children,
  };
}

function unconverted(plan: ValuePlan | undefined): ValuePlan | undefined {
  return plan?.kind === 'converted' ? unconverted(plan.value) : plan;
}
