import type { BeanDefinition, MethodOverride } from './bean-definition.js';
import type { BeanSpec, ValueSpec } from './bean-spec.js';
import type { Value } from './value.js';

// A spec has no room for positions, so each remembers what it was made from. The keys are global symbols
// because a test runner may load a namespace handler with a second copy of this module.
const DEFINITION = Symbol.for('beanwire.definition');
const VALUE = Symbol.for('beanwire.value');

export interface SpecOrigin {
  readonly definition: BeanDefinition;
  readonly spec: BeanSpec;
}

/** What a spec, or a spread copy of it, was made from. */
export function originOf(spec: BeanSpec): SpecOrigin | undefined {
  return (Reflect.get(spec, DEFINITION) as (() => SpecOrigin) | undefined)?.();
}

export function originalValue(spec: object): Value | undefined {
  return Reflect.get(spec, VALUE) as Value | undefined;
}

/** Frozen, since changing it would change nothing. */
export function specOf(definition: BeanDefinition): BeanSpec {
  const overrides = (kind: MethodOverride['kind']): MethodOverride[] =>
    definition.methodOverrides.filter((override) => override.kind === kind);
  const fields: BeanSpec = {
    name: definition.name,
    aliases: definition.aliases,
    class: definition.liveClass ?? definition.class?.text,
    value: definition.value && valueSpec(definition.value),
    parent: definition.parent?.text,
    scope: definition.scope?.text,
    abstract: definition.abstract,
    lazyInit: definition.lazyInit,
    dependsOn: definition.dependsOn.map(({ text }) => text),
    autowire: definition.autowire,
    autowireCandidate: definition.autowireCandidate,
    primary: definition.primary,
    qualifiers: definition.qualifiers,
    factoryBean: definition.factoryBean?.text,
    factoryMethod: definition.factoryMethod?.text,
    initMethod: definition.initMethod?.text,
    destroyMethod: definition.destroyMethod?.text,
    runMethod: definition.runMethod?.text,
    constructorArgs: definition.constructorArgs.map(({ index, name, type, value }) =>
      withoutUndefined({ index, name: name?.text, type: type?.text, value: carriedValue(value) }),
    ),
    properties: Object.fromEntries(
      definition.properties.map(({ name, value }) => [name.text, valueSpec(value)]),
    ),
    lookupMethods: overrides('lookup').map(({ method, bean }) => ({ name: method.text, bean: bean?.text })),
    replacedMethods: overrides('replaced').map(({ method, bean }) => ({
      name: method.text,
      replacer: bean!.text,
    })),
    scopedProxy: definition.scopedProxy,
    bindPrefix: definition.bindPrefix?.text,
    description: definition.description,
    meta: Object.fromEntries(definition.meta ?? []),
  };
  for (const field of Object.values(fields)) if (typeof field === 'object') Object.freeze(field);
  const spec: BeanSpec = { ...withoutUndefined(fields), position: definition.position };
  return Object.freeze(Object.assign(spec, { [DEFINITION]: () => ({ definition, spec }) }));
}

/** Always an object, so that it keeps its position wherever it is put. */
export function carriedValue(value: Value): ValueSpec {
  if (value.kind === 'null') return null;
  return Object.freeze(Object.defineProperty(fieldsOf(value), VALUE, { value })) as ValueSpec;
}

function valueSpec(value: Value): ValueSpec {
  return value.kind === 'text' && !value.type ? value.text : carriedValue(value);
}

function fieldsOf(value: Exclude<Value, { kind: 'null' }>): object {
  const merge = 'merge' in value && value.merge ? { merge: true } : {};
  switch (value.kind) {
    case 'text':
      return withoutUndefined({ value: value.text, type: value.type?.text });
    case 'ref':
      return withoutUndefined({
        ref: value.name,
        toParent: value.toParent || undefined,
        lazy: value.lazy || undefined,
      });
    case 'idref':
      return { idref: value.name };
    case 'autowired':
      return withoutUndefined({ autowired: true, qualifier: value.qualifier });
    case 'bean':
      return { bean: specOf(value.definition) };
    case 'list':
    case 'array':
    case 'set':
      return { [value.kind]: Object.freeze(value.items.map(valueSpec)), ...merge };
    case 'map':
      return {
        map: Object.freeze(
          value.entries.map((entry) => ({ key: valueSpec(entry.key), value: valueSpec(entry.value) })),
        ),
        ...merge,
      };
    case 'props':
    case 'object': {
      const entries = value.entries.map((entry) => [
        entry.key.kind === 'text' ? entry.key.text : '',
        valueSpec(entry.value),
      ]);
      return { [value.kind]: Object.freeze(Object.fromEntries(entries)), ...merge };
    }
    case 'instance':
      return { instance: value.instance };
    case 'element':
      return {};
  }
}

function withoutUndefined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, field]) => field !== undefined)) as Fields;
}
