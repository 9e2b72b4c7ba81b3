import { type Node, get, itemsOf, wordAt, wordOf } from '../../readers/document.js';
import {
  COLLECTION_SETTINGS,
  type WrittenCollection,
  type WrittenValue,
  offsetOf,
  writtenValue,
} from '../written-value.js';
import type { Origin } from './origin.js';
import {
  type Member,
  type Yaml,
  type YamlCollection,
  bare,
  block,
  canBeKeys,
  isWord,
  mappingOf,
  pair,
  sequenceOf,
  setting,
  text,
} from './tree.js';
import { yamlBean } from './yaml-bean.js';
import { yamlElement } from './yaml-element.js';

const MAX_PAIRS_ON_A_LINE = 3;

/** The shortest form that means the same. */
export function yamlValue(value: WrittenValue, origin: Origin): Yaml {
  switch (value.kind) {
    case 'null':
      return bare('null');
    case 'text':
      return value.type
        ? mappingOf([pair('value', textOf(value.content)), pair('type', text(value.type.text))])
        : textOf(value.content);
    case 'ref': {
      const flags = (['parent', 'lazy'] as const).filter((flag) => value[flag]);
      return mappingOf([
        pair('ref', textOf(value.content)),
        ...flags.map((flag) => pair(flag, bare('true'))),
      ]);
    }
    case 'idref':
    case 'qualifier':
      return mappingOf([pair(value.kind, textOf(value.content))]);
    case 'bean':
      return mappingOf([pair('bean', yamlBean(value.content, origin))]);
    case 'element':
      return mappingOf([pair(origin.keyOf(value.field.value), yamlElement(value.field.value, origin))]);
    default:
      return yamlCollection(value, origin);
  }
}

export function textOf(node: Node | undefined): Yaml {
  return text(wordOf(node)?.text ?? '');
}

function yamlCollection({ kind, content, owner }: WrittenCollection, origin: Origin): Yaml {
  const settings = COLLECTION_SETTINGS.flatMap((key) => {
    const word = wordAt(owner, key);
    return word ? pair(key, setting(word.text)) : [];
  });
  const write = { list: yamlItems, set: yamlItems, array: yamlItems, map: yamlEntries, props: yamlEntries };
  const members = kind === 'object' ? crowded(yamlProperties(content, origin)) : write[kind](content, origin);
  return kind === 'list' && settings.length === 0 ? members : mappingOf([...settings, pair(kind, members)]);
}

export function yamlItems(node: Node, origin: Origin): YamlCollection {
  return sequenceOf(
    itemsOf(node).map((item) => ({ value: yamlValue(writtenValue(item), origin), from: offsetOf(item) })),
  );
}

export function yamlProperties(node: Node, origin: Origin): YamlCollection {
  return byKey(itemsOf(node), 'name', (item) => textOf(get(item, 'name')), origin);
}

export function yamlEntries(node: Node, origin: Origin): YamlCollection {
  const keyOf = (entry: Node): Yaml => {
    const reference = get(entry, 'key-ref');
    return yamlValue(
      reference ? { kind: 'ref', content: reference } : writtenValue(get(entry, 'key')!),
      origin,
    );
  };
  return crowded(byKey(itemsOf(node), 'key', keyOf, origin));
}

/** A mapping if the keys allow it, and otherwise a list of values that each have their key under `label`. */
function byKey(
  holders: readonly Node[],
  label: string,
  keyOf: (holder: Node) => Yaml,
  origin: Origin,
): YamlCollection {
  const keys = holders.map(keyOf);
  const texts = keys.map((key) => (key.kind === 'text' && !key.isBare ? key.text : undefined));
  const members = holders.map((holder) => ({
    value: yamlValue(writtenValue(holder), origin),
    from: offsetOf(holder),
  }));
  if (canBeKeys(texts)) return mappingOf(members.map((member, at) => ({ ...member, key: text(texts[at]!) })));
  return block(
    sequenceOf(
      members.map(({ value, from }, at) => ({ value: labelled([pair(label, keys[at]!)], value), from })),
    ),
  );
}

/** A value in one mapping with the keys that say what it is for. */
export function labelled(labels: readonly Member[], value: Yaml): Yaml {
  return mappingOf([...labels, ...(value.kind === 'mapping' ? value.members : [pair('value', value)])]);
}

function crowded(collection: YamlCollection): YamlCollection {
  const { members } = collection;
  const isSimple = members.length <= MAX_PAIRS_ON_A_LINE && members.every(({ value }) => isWord(value));
  return isSimple ? collection : block(collection);
}
