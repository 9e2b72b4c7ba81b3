import { INDEX } from '../../readers/build/build-members.js';
import { type Field, type Node, fieldsOf, get, itemsOf, wordAt, wordOf } from '../../readers/document.js';
import { namesIn } from '../../readers/names.js';
import { offsetOf, writtenValue } from '../written-value.js';
import type { Origin } from './origin.js';
import {
  type Member,
  type Yaml,
  type YamlCollection,
  block,
  canBeKeys,
  isWord,
  mappingOf,
  pair,
  sequenceOf,
  setting,
  text,
} from './tree.js';
import { yamlElements } from './yaml-element.js';
import { labelled, textOf, yamlProperties, yamlValue } from './yaml-value.js';

/** The name that a bean goes by, if it has one. */
export function nameOf(bean: Node): string | undefined {
  const id = wordAt(bean, 'id')?.text;
  return id?.trim() ? id : namesIn(get(bean, 'name'))[0]?.text;
}

/** `key` is the name that the bean stands under, which it need not repeat. */
export function yamlBean(bean: Node, origin: Origin, key?: string): YamlCollection {
  const fields = [...fieldsOf(bean)].filter((field) => field.key.text !== 'id');
  const id = key === undefined ? get(bean, 'id') : undefined;
  const members = fields.flatMap((field) =>
    field.key.text === 'decorations' ? [] : membersFor(field, origin, key),
  );
  if (id) members.unshift(pair('id', textOf(id)));
  const decorations = yamlElements(
    itemsOf(get(bean, 'decorations')),
    // A mapping with nothing but an element in it would be that element, and not a bean.
    { nameOf: (holder) => origin.keyOf(holder), isFree: () => members.length > 0, otherwise: 'decorations' },
    origin,
  );
  const all = [...members, ...decorations];
  return { ...mappingOf(all), isBlock: key !== undefined || all.length > 1 };
}

function membersFor({ key: { text: key }, value }: Field, origin: Origin, name?: string): Member | Member[] {
  switch (key) {
    case 'name':
    case 'depends-on': {
      const names = namesIn(value).filter((word) => key !== 'name' || word.text !== name);
      const items = names.map((word) => ({ value: text(word.text) }));
      return items.length === 0 ? [] : pair(key, items.length === 1 ? items[0]!.value : sequenceOf(items));
    }
    case 'abstract':
    case 'primary':
    case 'lazy-init':
    case 'autowire-candidate':
      return pair(key, setting(wordOf(value)!.text));
    case 'description':
      return pair(key, textOf(value), offsetOf(value));
    case 'properties':
      return pair(key, block(yamlProperties(value, origin)));
    case 'constructor-args':
      return pair(key, yamlArguments(itemsOf(value), origin));
    case 'qualifiers':
      return yamlQualifiers(itemsOf(value));
    case 'lookup-methods':
      return pair(key, yamlMethods(itemsOf(value), 'bean'));
    case 'replaced-methods':
      return pair(key, yamlMethods(itemsOf(value), 'replacer'));
    case 'meta':
      return pair(
        key,
        mappingOf(
          [...fieldsOf(value)].map((meta) => pair(meta.key.text, textOf(meta.value), offsetOf(meta.value))),
        ),
      );
    default:
      return pair(key, textOf(value));
  }
}

function yamlArguments(args: readonly Node[], origin: Origin): Yaml {
  const keys = args.map(keyOfArgument);
  const isKeyed = canBeKeys(keys);
  const members = args.map((arg, at): Member => {
    const written = writtenValue(arg, true);
    const value = yamlValue(written, origin);
    const from = offsetOf(arg);
    if (isKeyed) return { key: setting(keys[at]!), value, from };

    const labels = ['index', 'name', 'type'].flatMap((label) => {
      const word = wordAt(arg, label);
      return word ? pair(label, setting(word.text)) : [];
    });
    // Beside an argument, `type` would be that of the argument.
    if (written.kind === 'text' && written.type)
      return { value: mappingOf([...labels, pair('value', value)]), from };
    return { value: labels.length > 0 ? labelled(labels, value) : value, from };
  });
  if (isKeyed) return block(mappingOf(members));
  const isSimple = members.length === 1 || members.every(({ value }) => isWord(value));
  return { ...sequenceOf(members), isBlock: !isSimple };
}

/** The index or the name of an argument that has one of them and nothing else. */
function keyOfArgument(arg: Node): string | undefined {
  const [index, name, type] = ['index', 'name', 'type'].map((label) => wordAt(arg, label)?.text);
  if (type || (index && name) || INDEX.test(name ?? '')) return undefined;
  return index ?? name;
}

function yamlQualifiers(qualifiers: readonly Node[]): Member {
  const items = qualifiers.map((qualifier) => {
    const isPlain = wordAt(qualifier, 'value') && [...fieldsOf(qualifier)].length === 1;
    return { value: copyOf(isPlain ? get(qualifier, 'value')! : qualifier), from: offsetOf(qualifier) };
  });
  return items.length === 1
    ? { ...items[0]!, key: text('qualifier') }
    : pair('qualifiers', sequenceOf(items));
}

function yamlMethods(methods: readonly Node[], target: 'bean' | 'replacer'): Yaml {
  const names = methods.map((method) => (wordAt(method, target) ? wordAt(method, 'name')?.text : undefined));
  if (!canBeKeys(names)) {
    return sequenceOf(methods.map((method) => ({ value: copyOf(method), from: offsetOf(method) })));
  }
  return mappingOf(
    methods.map((method, at) => pair(names[at]!, textOf(get(method, target)), offsetOf(method))),
  );
}

/** For mappings that hold only text. */
function copyOf(node: Node): Yaml {
  if (node.kind !== 'mapping') return textOf(node);
  return mappingOf([...fieldsOf(node)].map(({ key, value }) => pair(key.text, copyOf(value))));
}
