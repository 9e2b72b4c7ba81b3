import {
  beanDefinition,
  type AutowireMode,
  type BeanDefinition,
  type Callback,
  type MethodOverride,
} from '../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { Word } from '../../definitions/value.js';
import {
  fieldsOf,
  flagAt,
  get,
  itemsOf,
  wordUnlessNull,
  wordAt,
  wordOf,
  type Node,
  type Scalar,
} from '../document.js';
import { namesIn, trim } from '../names.js';
import { buildElements } from './build-element.js';
import { buildArguments, buildProperties } from './build-members.js';
import { autowireAt, isCandidateByDefault, type Scope } from './scope.js';

type Draft = { -readonly [Key in keyof BeanDefinition]: BeanDefinition[Key] };
type KeyReader = (bean: Draft, value: Node, scope: Scope) => void;

const AUTOWIRE_MODES = new Map<string, AutowireMode>([
  ['byName', 'byName'],
  ['byType', 'byType'],
  ['constructor', 'constructor'],
  ['autodetect', 'constructor'],
]);

/** How each key that has no default fills in a definition. */
const READERS = new Map(
  Object.entries<KeyReader>({
    class: (bean, value) => (bean.class = filled(value, trim)),
    parent: (bean, value) => (bean.parent = filled(value)),
    scope: (bean, value) => (bean.scope = filled(value)),
    'factory-bean': (bean, value) => (bean.factoryBean = filled(value)),
    'factory-method': (bean, value) => (bean.factoryMethod = filled(value)),
    'init-method': (bean, value) => (bean.initMethod = callback(value)),
    'destroy-method': (bean, value) => (bean.destroyMethod = callback(value)),
    'run-method': (bean, value) => (bean.runMethod = callback(value)),
    'depends-on': (bean, value) => (bean.dependsOn = namesIn(value)),
    'constructor-args': (bean, value, scope) => (bean.constructorArgs = buildArguments(value, scope)),
    properties: (bean, value, scope) => (bean.properties = buildProperties(value, scope)),
    qualifier: addQualifiers,
    qualifiers: addQualifiers,
    'lookup-methods': (bean, value) =>
      (bean.methodOverrides = [...overrides('lookup', value), ...bean.methodOverrides]),
    'replaced-methods': (bean, value) =>
      (bean.methodOverrides = [...bean.methodOverrides, ...overrides('replaced', value)]),
    description: (bean, value) => (bean.description = wordOf(value)?.text),
    meta: (bean, value) => {
      bean.meta = new Map(
        [...fieldsOf(value)].map((pair) => [pair.key.text, wordOf(pair.value)?.text ?? '']),
      );
    },
    decorations: (bean, value, scope) => {
      decorate(
        bean,
        itemsOf(value).flatMap((item) => [...fieldsOf(item)].flatMap((field) => buildElements(field, scope))),
      );
    },
  }),
);

/** Any other key of a bean names an element of another namespace. */
export const BEAN_KEYS: ReadonlySet<string> = new Set([
  ...READERS.keys(),
  ...'id name abstract lazy-init autowire autowire-candidate primary dependency-check'.split(' '),
]);

/** `key` is the bean's key in a mapping of beans. */
export function buildBean(node: Node, scope: Scope, key?: Scalar): BeanDefinition {
  const { report } = scope;
  const id = wordAt(node, 'id');
  const names = namesIn(get(node, 'name')).map(({ text }) => text);
  const name = key?.text ?? (id?.text.trim() ? id.text : names[0]);

  return report.within(name, () => {
    const mistakes = report.count;
    if (key && id && id.text !== name) {
      const remedy = "Remove it: the key is the id. Further names go under 'name'.";
      report.add({ does: `also has the id '${id.text}'`, remedy, position: id.position });
    }
    const bean: Draft = beanDefinition({
      name,
      aliases: names.length > 0 ? [...new Set(names)].filter((alias) => alias !== name) : names,
      abstract: flagAt(node, 'abstract') ?? false,
      primary: flagAt(node, 'primary') ?? false,
      position: (key ?? node).position,
    });
    applyDefaults(bean, node, scope);
    for (const field of fieldsOf(node)) {
      if (BEAN_KEYS.has(field.key.text)) READERS.get(field.key.text)?.(bean, field.value, scope);
      else decorate(bean, buildElements(field, scope));
    }
    // Planning finds this too, but a raw reading has no planning.
    if (report.lenient && name === undefined && !bean.class && !bean.parent && !bean.factoryBean) {
      const does = 'has no name, class, parent or factory-bean';
      report.add({ code: 'missing-class', does, remedy: "Give it a 'class'.", position: bean.position });
    }
    if (report.count > mistakes || report.faulty.has(node)) bean.broken = true;
    return bean;
  });
}

function applyDefaults(bean: Draft, node: Node, scope: Scope): void {
  const autowire = autowireAt(node, 'autowire') ?? scope.autowire;
  bean.autowire = AUTOWIRE_MODES.get(autowire) ?? 'no';
  if (autowire === 'autodetect') bean.autodetect = true;
  bean.lazyInit = flagAt(node, 'lazy-init') ?? scope.lazyInit;
  bean.autowireCandidate = flagAt(node, 'autowire-candidate') ?? isCandidateByDefault(bean.name ?? '', scope);
  if (scope.initMethod) bean.initMethod = scope.initMethod;
  if (scope.destroyMethod) bean.destroyMethod = scope.destroyMethod;
}

function filled(node: Node, clean?: (text: string) => string): Word | undefined {
  const written = wordUnlessNull(node)?.text ?? '';
  const text = clean ? clean(written) : written;
  return text === '' ? undefined : { text, position: node.position };
}

function callback(node: Node): Callback {
  return { text: wordUnlessNull(node)?.text ?? '', position: node.position, optional: false };
}

function decorate(bean: Draft, elements: readonly NamespaceElement[]): void {
  if (elements.length > 0) bean.decorations = [...bean.decorations, ...elements];
}

/** In Java a qualifier is an annotation. Here it is a word: its value, else its attributes, else its type. */
function addQualifiers(bean: Draft, node: Node): void {
  const words = itemsOf(node).flatMap((item) => {
    const attributes = [...fieldsOf(get(item, 'attributes'))].flatMap(({ value }) => wordOf(value) ?? []);
    return (
      wordOf(item) ??
      wordAt(item, 'value') ??
      (attributes.length > 0 ? attributes : (wordAt(item, 'type') ?? []))
    );
  });
  bean.qualifiers = [...bean.qualifiers, ...words.map(({ text }) => text)];
}

function overrides(kind: MethodOverride['kind'], node: Node): MethodOverride[] {
  const pairs =
    node.kind === 'mapping'
      ? [...fieldsOf(node)].map(({ key, value }) => [wordOf(key), filled(value)])
      : itemsOf(node).map((item) => [
          wordAt(item, 'name'),
          wordAt(item, kind === 'lookup' ? 'bean' : 'replacer'),
        ]);
  return pairs.flatMap(([method, bean]) => (method ? { kind, method, ...(bean && { bean }) } : []));
}
