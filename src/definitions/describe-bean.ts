import type { BeanDefinition, MethodOverride } from './bean-definition.js';
import type { NamespaceElement } from './namespace-element.js';
import type { Entry, MappingValue, SequenceValue, Value } from './value.js';

export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export type JsonObject = { readonly [key: string]: Json };

/** A definition as JSON, without what is unset, false or empty. `aliases` replaces its own. */
export function describeBean(
  definition: BeanDefinition,
  aliases: Iterable<string> = definition.aliases,
): JsonObject {
  return describe(definition, [...aliases], undefined);
}

function describe(
  bean: BeanDefinition,
  aliases: readonly string[],
  ownerScope: string | undefined,
): JsonObject {
  const scope = bean.scope?.text ?? ownerScope;
  const overrides = (kind: MethodOverride['kind'], target: string): Json[] =>
    bean.methodOverrides
      .filter((override) => override.kind === kind)
      .map((override) => compact({ name: override.method.text, [target]: override.bean?.text }));

  return {
    ...compact({
      name: bean.name,
      aliases: aliases.toSorted(),
      class: bean.class?.text ?? bean.liveClass?.name,
      parent: bean.parent?.text,
      scope: scope === ownerScope ? undefined : scope,
      abstract: bean.abstract,
      lazyInit: bean.lazyInit,
      dependsOn: bean.dependsOn.map(({ text }) => text),
      autowire: bean.autodetect ? 'autodetect' : bean.autowire !== 'no' && bean.autowire,
      primary: bean.primary,
      qualifiers: bean.qualifiers,
      factoryBean: bean.factoryBean?.text,
      factoryMethod: bean.factoryMethod?.text,
      initMethod: bean.initMethod?.text,
      destroyMethod: bean.destroyMethod?.text,
      runMethod: bean.runMethod?.text,
      postConstruct: bean.postConstruct?.map(({ text }) => text),
      preDestroy: bean.preDestroy?.map(({ text }) => text),
      listeners: bean.listeners?.map(({ method }) => method.text),
      order: bean.order,
      constructorArgs: bean.constructorArgs.map(({ index, name, type, value }) => ({
        ...compact({ index, name: name?.text, type: type?.text }),
        value: describeValue(value, scope),
      })),
      properties: Object.fromEntries(
        bean.properties.map(({ name, value }) => [name.text, describeValue(value, scope)]),
      ),
      lookupMethods: overrides('lookup', 'bean'),
      replacedMethods: overrides('replaced', 'replacer'),
      decorations: bean.decorations.map(describeElement),
      scopedProxy: bean.scopedProxy,
      bindPrefix: bean.bindPrefix?.text,
      description: bean.description,
      meta: Object.fromEntries(bean.meta ?? []),
    }),
    // The one flag whose default is true.
    ...(!bean.autowireCandidate && { autowireCandidate: false }),
    ...(bean.value && { value: describeValue(bean.value, scope) }),
  };
}

function describeValue(value: Value, scope: string | undefined): Json {
  switch (value.kind) {
    case 'text':
      return value.type ? { value: value.text, type: value.type.text } : value.text;
    case 'null':
      return null;
    case 'ref':
      return { ref: value.name, ...compact({ toParent: value.toParent, lazy: value.lazy }) };
    case 'idref':
      return { idref: value.name };
    case 'autowired':
      return compact({ autowired: true, qualifier: value.qualifier });
    case 'bean':
      return { bean: describe(value.definition, value.definition.aliases, scope) };
    case 'element':
      return describeElement(value.element);
    case 'instance':
      return { instance: typeof value.instance };
    default:
      return { [value.kind]: describeMembers(value, scope), ...compact({ merge: value.merge }) };
  }
}

function describeMembers(collection: SequenceValue | MappingValue, scope: string | undefined): Json {
  if ('items' in collection) {
    const items = collection.items.map((item) => describeValue(item, scope));
    return collection.kind === 'set' ? distinct(collection.items, items) : items;
  }
  const { kind, entries } = collection;
  if (kind === 'map') {
    const pairs = entries.map(({ key, value }) => ({
      key: describeValue(key, scope),
      value: describeValue(value, scope),
    }));
    return distinct(
      entries.map(({ key }) => key),
      pairs,
    );
  }
  const textOf = ({ key }: Entry): string => (key.kind === 'text' ? key.text : '');
  return Object.fromEntries(entries.map((entry) => [textOf(entry), describeValue(entry.value, scope)]));
}

/** The members whose keys differ. Of equal keys, the last member takes the place of the first. */
function distinct(keys: readonly Value[], members: readonly Json[]): Json[] {
  const identities = keys.map((key, index) =>
    isUnique(key) ? index : JSON.stringify(describeValue(key, undefined)),
  );
  return [...new Map(identities.map((identity, index) => [identity, members[index]!])).values()];
}

/** Whether a value makes something new, and so equals no other. */
function isUnique(value: Value): boolean {
  if ('items' in value) return value.items.some(isUnique);
  if ('entries' in value) return value.entries.some((entry) => isUnique(entry.key) || isUnique(entry.value));
  return value.kind === 'bean' || value.kind === 'element' || value.kind === 'instance';
}

function describeElement({ name, namespace }: NamespaceElement): Json {
  return { skipped: name, namespace };
}

function compact(fields: Readonly<Record<string, Json | undefined>>): JsonObject {
  const isSet = (value: Json | undefined): boolean =>
    typeof value === 'object' && value !== null
      ? Object.keys(value).length > 0
      : value === 0 || Boolean(value);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => isSet(value))) as JsonObject;
}
