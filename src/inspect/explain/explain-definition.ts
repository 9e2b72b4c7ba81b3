import { type BeanDefinition, type Property, beanDefinition } from '../../definitions/bean-definition.js';
import { masked } from '../../definitions/masked.js';
import type { Word } from '../../definitions/value.js';
import { maskSecrets } from '../../diagnostics/secrets.js';
import { PlaceholderError, resolvePlaceholders } from '../../environment/placeholders.js';
import { boundProperties } from '../../planning/beans/bound-properties.js';
import { Subject } from '../../planning/beans/subject.js';
import type { BeanPlan } from '../../planning/plan.js';
import type { Planning } from '../../planning/planning.js';
import { callOf, parameterName } from '../call.js';
import { type Entry, withNotes } from './entry.js';
import { explainAdvice } from './explain-advice.js';
import { explainDeclaration } from './explain-declaration.js';
import { describeOrigin } from './explain-text.js';
import {
  type Context,
  explainAutowired,
  explainChoice,
  explainValue,
  inheritanceOf,
  placeOf,
} from './explain-value.js';
import { ATTRIBUTES, type Attribute } from './lineage.js';

/** Everything that a merged and masked definition says, and what autowiring and binding add to it. */
export function explainDefinition(
  definition: BeanDefinition,
  plan: BeanPlan | undefined,
  context: Context,
  isInner: boolean = false,
): Entry[] {
  const { value, factoryObject, abstract } = definition;
  const creation = plan?.creation;
  const hasDefaultScope = !isInner && !abstract && !definition.scope;
  return [
    ...(Object.keys(ATTRIBUTES) as Attribute[]).flatMap((attribute): Entry | [] => {
      if (attribute === 'scope' && hasDefaultScope)
        return { label: 'scope', value: 'singleton', place: 'by default' };
      const word = definition[attribute];
      return word?.text ? explainAttribute(attribute, word, context) : [];
    }),
    ...explainFlags(definition),
    ...definition.dependsOn.map((word) => explainName('depends-on', word, context)),
    ...(value
      ? [explainValue('value', value, creation?.kind === 'value' ? creation.value : undefined, context)]
      : []),
    ...(factoryObject
      ? [
          explainValue(
            'factory',
            factoryObject,
            creation?.kind === 'method' ? creation.owner : undefined,
            context,
          ),
        ]
      : []),
    ...explainArguments(definition, plan, context),
    ...explainProperties(definition, plan, context, isInner),
    ...explainMethods(definition, plan, context),
    ...explainAdvice(definition),
  ];
}

function explainAttribute(attribute: Attribute, word: Word, context: Context): Entry {
  const label = ATTRIBUTES[attribute];
  const entry =
    attribute === 'factoryBean'
      ? explainName(label, word, context)
      : {
          label,
          value: maskSecrets(word.text),
          place: placeOf(word.position),
          notes: inheritanceOf(word.position, context),
        };
  const written = context.lineage.asWritten(attribute, word) ?? word.text;
  const isDefault = 'optional' in word && word.optional === true;
  return withNotes(entry, [
    ...(written === word.text ? [] : describeRewrite(written, context.application.planning)),
    ...(isDefault ? [`from default-${label}, so called only if the bean has it`] : []),
  ]);
}

function describeRewrite(written: string, { resolvers }: Planning): string[] {
  try {
    const { origins } = resolvePlaceholders(written, resolvers, { expressions: false });
    if (origins.length > 0) return origins.map((origin) => describeOrigin(origin, false));
  } catch (error) {
    if (!(error instanceof PlaceholderError)) throw error;
  }
  return [`stands for ${maskSecrets(written)}`];
}

function explainName(label: string, { text, position }: Word, context: Context): Entry {
  return explainValue(label, { kind: 'ref', name: text, position }, undefined, context);
}

function explainFlags(definition: BeanDefinition): Entry[] {
  const { autowire, autodetect, description } = definition;
  const flags = {
    abstract: definition.abstract,
    'scoped-proxy': definition.scopedProxy,
    'lazy-init': definition.lazyInit,
    primary: definition.primary,
    autowire: autodetect ? 'autodetect' : autowire !== 'no' && autowire,
    'autowire-candidate': !definition.autowireCandidate && 'false',
    qualifiers: definition.qualifiers.join(', '),
    order: definition.order?.toString(),
    'post-construct': definition.postConstruct?.map(({ text }) => text).join(', '),
    'pre-destroy': definition.preDestroy?.map(({ text }) => text).join(', '),
    listeners: definition.listeners?.map(({ method }) => method.text).join(', '),
    description: description && maskSecrets(description).replace(/\s+/g, ' ').trim(),
  };
  return Object.entries(flags).flatMap(([label, value]) => (value ? { label, value: String(value) } : []));
}

function explainArguments(definition: BeanDefinition, plan: BeanPlan | undefined, context: Context): Entry[] {
  const call = callOf(definition, context.application.planning);
  const plans = plan && 'args' in plan.creation ? plan.creation.args : [];
  const parameters = plan ? (call.signatures[0]?.parameters ?? []).filter(({ rest }) => !rest) : [];
  // The argument of a `java.lang.String` goes by the name of the bean.
  const isPlainValue = definition.class?.text === 'beanwire/beans#JavaValues';
  const indexes = [...new Set([...call.placed.keys(), ...parameters.keys()])].sort((a, b) => a - b);

  const entries = indexes.map((index): Entry => {
    const name = parameterName(call, index);
    const label = `argument ${index}${name === undefined ? '' : ` (${name})`}`;
    const declared = explainDeclaration(definition, index, context.application.planning);
    if (declared) return { label, ...declared };
    const arg = call.placed.get(index);
    if (arg) {
      // Only here is it known that an argument without a name goes to a parameter such as `password`.
      const key = isPlainValue ? definition.name : name;
      const { value } = maskedProperty({
        name: { text: key ?? '', position: arg.position },
        value: arg.value,
      });
      return explainValue(label, value, plans[index], context);
    }
    if (definition.autowire === 'constructor') return explainAutowired(label, plans[index]);
    return { label, value: parameters[index]!.optional ? 'not given, so its default applies' : 'not given' };
  });
  const strays = call.strays.map(({ name, index, value }) =>
    explainValue(`argument ${name ? `(${name.text})` : index}`, value, undefined, context),
  );
  return [...entries, ...strays];
}

function explainProperties(
  definition: BeanDefinition,
  plan: BeanPlan | undefined,
  context: Context,
  isInner: boolean,
): Entry[] {
  const plans = new Map(plan?.properties?.map((property) => [property.name, property]));
  const explain = ({ name, value, member }: Property): Entry =>
    member !== undefined && !plans.has(name.text)
      ? {
          label: member,
          value: 'left alone',
          place: placeOf(name.position),
          notes: ['autowiring has no bean for it'],
        }
      : explainValue(
          plans.get(name.text)?.isCall ? `call ${name.text}()` : `property ${name.text}`,
          value,
          plans.get(name.text)?.value,
          context,
        );
  return [
    ...(plan ? boundTo(definition, context.application.planning) : []).map(explain),
    ...definition.properties.map((property) =>
      withNotes(explain(property), isInner ? [] : context.lineage.notesOn(property)),
    ),
    ...[...plans.values()].flatMap(({ name, value, autowired }) =>
      autowired ? explainAutowired(`property ${name}`, value) : [],
    ),
  ];
}

function boundTo(definition: BeanDefinition, planning: Planning): Property[] {
  const subject = new Subject(planning, definition.name ?? '', definition);
  return boundProperties(planning.catalog.types.makerOf(definition), subject).map(maskedProperty);
}

function explainMethods(
  { methodOverrides }: BeanDefinition,
  plan: BeanPlan | undefined,
  context: Context,
): Entry[] {
  return methodOverrides.map(({ kind, method, bean }) => {
    const label = `${kind}-method ${method.text}`;
    if (bean?.text) return explainName(label, { text: bean.text, position: method.position }, context);
    const chosen = plan?.overrides?.find((override) => override.method === method.text)?.bean;
    return {
      ...(chosen ? explainChoice(label, chosen) : explainAutowired(label, undefined)),
      place: placeOf(method.position),
    };
  });
}

function maskedProperty(property: Property): Property {
  return masked(beanDefinition({ properties: [property], position: property.name.position })).properties[0]!;
}
