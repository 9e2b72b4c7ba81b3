import { errorOf } from '../diagnostics/errors.js';
import type { Position } from '../diagnostics/position.js';
import { didYouMean } from '../diagnostics/suggest.js';
import {
  type BeanDefinition,
  type Callback,
  type ConstructorArg,
  beanDefinition,
} from './bean-definition.js';
import type { ArgumentSpec, BeanSpec, ValueSpec } from './bean-spec.js';
import { originOf, originalValue } from './to-spec.js';
import type { Entry, Value, Word } from './value.js';

/** Says where a piece of text was written, or without one where the whole spec was. */
export type Placer = (text?: string) => Position;

type Translations = {
  readonly [Key in keyof BeanSpec]-?: (
    given: BeanSpec[Key],
    before: BeanDefinition,
  ) => Partial<BeanDefinition>;
};

const AUTOWIRE_MODES = ['no', 'byName', 'byType', 'constructor'];

/** The definition that a spec stands for. What a copy leaves unchanged keeps its position in its document. */
export function definitionFromSpec(spec: BeanSpec, fallback: Placer): BeanDefinition {
  const place: Placer = spec.position ? () => spec.position! : fallback;
  const origin = originOf(spec);
  const translations = translationsFor(place, origin?.spec);
  let definition = origin?.definition ?? beanDefinition({ position: place() });

  for (const key of new Set([...Object.keys(spec), ...Object.keys(origin?.spec ?? {})]) as Set<
    keyof BeanSpec
  >) {
    if (!Object.hasOwn(translations, key)) {
      const remedy = didYouMean(key, Object.keys(translations), 'Remove it.');
      throw errorOf({
        code: 'schema',
        message: `a definition has no key '${key}'`,
        remedy,
        position: place(),
      });
    }
    if (spec[key] === origin?.spec[key]) continue;
    const translate = translations[key] as (
      given: unknown,
      before: BeanDefinition,
    ) => Partial<BeanDefinition>;
    definition = { ...definition, ...translate(spec[key], definition) };
  }
  return definition;
}

function translationsFor(place: Placer, original: BeanSpec | undefined): Translations {
  const word = (text: string): Word => ({ text, position: place(text) });
  const optional = (text: string | undefined): Word | undefined =>
    text === undefined ? undefined : word(text);
  const callback = (text: string | undefined): Callback | undefined =>
    text === undefined ? undefined : { ...word(text), optional: false };
  return {
    name: (name) => ({ name }),
    aliases: (aliases = []) => ({ aliases }),
    class: (type) =>
      typeof type === 'function'
        ? { class: undefined, liveClass: type }
        : { class: optional(type), liveClass: undefined },
    value: (value) => ({ value: value === undefined ? undefined : valueFromSpec(value, place) }),
    parent: (text) => ({ parent: optional(text) }),
    scope: (text) => ({ scope: optional(text) }),
    abstract: (abstract = false) => ({ abstract }),
    lazyInit: (lazyInit = false) => ({ lazyInit }),
    dependsOn: (names = []) => ({ dependsOn: [names].flat().map(word) }),
    autowire(autowire = 'no') {
      if (AUTOWIRE_MODES.includes(autowire)) return { autowire };
      const remedy = didYouMean(autowire, AUTOWIRE_MODES, 'Use no, byName, byType or constructor.');
      throw errorOf({
        code: 'schema',
        message: `'${autowire}' is no way to autowire`,
        remedy,
        position: place(),
      });
    },
    autowireCandidate: (autowireCandidate = true) => ({ autowireCandidate }),
    primary: (primary = false) => ({ primary }),
    qualifiers: (qualifiers = []) => ({ qualifiers }),
    factoryBean: (text) => ({ factoryBean: optional(text) }),
    factoryMethod: (text) => ({ factoryMethod: optional(text) }),
    initMethod: (text) => ({ initMethod: callback(text) }),
    destroyMethod: (text) => ({ destroyMethod: callback(text) }),
    runMethod: (text) => ({ runMethod: callback(text) }),
    constructorArgs: (args = []) => ({ constructorArgs: args.map((arg) => argumentFromSpec(arg, place)) }),
    properties: (properties = {}, before) => ({
      properties: Object.entries(properties).flatMap(([name, given]) => {
        if (given === undefined) return [];
        const kept =
          given === original?.properties?.[name] && before.properties.find((each) => each.name.text === name);
        if (kept) return kept;
        const value = valueFromSpec(given, place);
        return { name: { text: name, position: value.position }, value };
      }),
    }),
    lookupMethods: (methods = [], before) => ({
      methodOverrides: [
        ...before.methodOverrides.filter(({ kind }) => kind !== 'lookup'),
        ...methods.map(
          ({ name, bean }) => ({ kind: 'lookup', method: word(name), bean: optional(bean) }) as const,
        ),
      ],
    }),
    replacedMethods: (methods = [], before) => ({
      methodOverrides: [
        ...before.methodOverrides.filter(({ kind }) => kind !== 'replaced'),
        ...methods.map(
          ({ name, replacer }) => ({ kind: 'replaced', method: word(name), bean: word(replacer) }) as const,
        ),
      ],
    }),
    scopedProxy: (scopedProxy) => ({ scopedProxy }),
    bindPrefix: (text) => ({ bindPrefix: optional(text) }),
    description: (description) => ({ description }),
    meta: (meta = {}) => ({ meta: new Map(Object.entries(meta)) }),
    position: () => ({ position: place() }),
  };
}

function argumentFromSpec(spec: ValueSpec | ArgumentSpec, place: Placer): ConstructorArg {
  const fields = Object(spec) as Partial<ArgumentSpec>;
  const isWrapped = typeof spec === 'object' && 'value' in fields && !originalValue(fields);
  const value = valueFromSpec(isWrapped ? fields.value! : (spec as ValueSpec), place);
  const { position } = value;
  const word = (text: string | undefined): Word | undefined =>
    text === undefined ? undefined : { text, position };
  return {
    index: fields.index,
    name: word(fields.name),
    type: isWrapped ? word(fields.type) : undefined,
    value,
    position,
  };
}

function valueFromSpec(spec: ValueSpec, place: Placer): Value {
  const position = place(typeof spec === 'string' ? spec : undefined);
  if (spec == null) return { kind: 'null', position };
  if (typeof spec === 'string') return { kind: 'text', text: spec, position };
  if (typeof spec === 'number' || typeof spec === 'bigint' || typeof spec === 'boolean') {
    return { kind: 'text', text: String(spec), scalar: spec, position };
  }
  const each = (item: ValueSpec): Value => valueFromSpec(item, place);
  if (isList(spec)) return { kind: 'list', items: spec.map(each), merge: false, position };
  const original = originalValue(spec);
  if (original) return original;

  const merge = 'merge' in spec && spec.merge === true;
  const entries = (record: Readonly<Record<string, ValueSpec>>): Entry[] =>
    Object.entries(record).map(([key, value]) => ({ key: each(key), value: each(value) }));
  if ('ref' in spec)
    return {
      kind: 'ref',
      name: spec.ref,
      toParent: spec.toParent,
      lazy: spec.lazy,
      position: place(spec.ref),
    };
  if ('idref' in spec) return { kind: 'idref', name: spec.idref, position: place(spec.idref) };
  if ('autowired' in spec) return { kind: 'autowired', qualifier: spec.qualifier, position };
  if ('bean' in spec) return { kind: 'bean', definition: definitionFromSpec(spec.bean, place), position };
  if ('list' in spec) return { kind: 'list', items: spec.list.map(each), merge, position };
  if ('array' in spec) return { kind: 'array', items: spec.array.map(each), merge, position };
  if ('set' in spec) return { kind: 'set', items: spec.set.map(each), merge, position };
  if ('props' in spec) return { kind: 'props', entries: entries(spec.props), merge, position };
  if ('object' in spec) return { kind: 'object', entries: entries(spec.object), merge, position };
  if ('instance' in spec) return { kind: 'instance', instance: spec.instance, position };
  if ('map' in spec) {
    return {
      kind: 'map',
      entries: spec.map.map(({ key, value }) => ({ key: each(key), value: each(value) })),
      merge,
      position,
    };
  }
  if ('value' in spec) {
    const value = each(spec.value);
    return value.kind === 'text' && spec.type && !value.type
      ? { ...value, type: { text: spec.type, position: place(spec.type) } }
      : value;
  }
  throw errorOf({
    code: 'schema',
    message: 'a definition has an object for a value, without a key that says what it is',
    remedy: 'Write { instance: … } to pass it as it is, or { object: … } for a plain object of values.',
    position,
  });
}

function isList(spec: ValueSpec): spec is readonly ValueSpec[] {
  return Array.isArray(spec);
}
