import { type Field, type Node, fieldsOf, get, itemsOf, wordOf } from '../../readers/document.js';
import { ELEMENT_KEYS } from '../../readers/namespaces.js';
import { offsetOf } from '../written-value.js';
import type { Origin } from './origin.js';
import {
  type Member,
  type YamlCollection,
  block,
  canBeKeys,
  mappingOf,
  oneOrMany,
  pair,
  runsOf,
  sequenceOf,
  setting,
} from './tree.js';
import { textOf, yamlEntries, yamlItems, yamlProperties } from './yaml-value.js';

/** The body of the element that a mapping holds under its one key. */
export function bodyOf(holder: Node): Node {
  return [...fieldsOf(holder)][0]!.value;
}

/** The body of an element of another namespace. */
export function yamlElement(body: Node, origin: Origin): YamlCollection {
  const members = [...fieldsOf(body)].flatMap((field) => membersFor(field, body, origin));
  const hasContent = members.some(({ value }) => value.kind !== 'text');
  return { ...mappingOf(members), isBlock: hasContent };
}

function membersFor({ key, value }: Field, body: Node, origin: Origin): Member | Member[] {
  switch (key.text) {
    case 'values':
      return pair('values', yamlItems(value, origin));
    case 'properties':
      return pair('properties', block(yamlProperties(value, origin)));
    case 'entries': {
      const areProps = itemsOf(value).every((entry) => origin.elementOf(entry).localName === 'prop');
      return pair(areProps ? 'props' : 'entries', yamlEntries(value, origin));
    }
    case 'text':
      return pair('text', textOf(value));
    case 'children': {
      const nameOf = (child: Node): string => origin.elementOf(child).localName;
      const isFree = (name: string): boolean => !ELEMENT_KEYS.has(name) && !get(body, name);
      return yamlElements(itemsOf(value), { nameOf, isFree, otherwise: 'children' }, origin);
    }
    default:
      return pair(key.text, setting(wordOf(value)!.text));
  }
}

export interface Naming {
  readonly nameOf: (holder: Node) => string;
  /** Whether a name can be a key beside the others of the mapping. */
  readonly isFree: (name: string) => boolean;
  /** The key of the list that keeps any names in any order. */
  readonly otherwise: string;
}

/** Elements under their names, as long as that keeps their order. */
export function yamlElements(holders: readonly Node[], naming: Naming, origin: Origin): Member[] {
  const members = holders.map((holder) =>
    pair(naming.nameOf(holder), yamlElement(bodyOf(holder), origin), offsetOf(holder)),
  );
  const runs = runsOf(members, ({ key }) => key!.text);
  const names = runs.map(([name]) => name);
  if (canBeKeys(names) && names.every(naming.isFree)) return runs.map(([name, run]) => oneOrMany(name, run));
  const items = members.map(({ from, ...member }) => ({ value: block(mappingOf([member])), from }));
  return [pair(naming.otherwise, block(sequenceOf(items)))];
}
