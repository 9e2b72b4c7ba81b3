import {
  append,
  get,
  mapping,
  put,
  scalar,
  sequence,
  take,
  wordAt,
  type Mapping,
  type Node,
} from '../document.js';
import { trim } from '../names.js';
import { contentOf, type XmlElement } from './element.js';
import { translateBean } from './translate-bean.js';
import { translateForeign } from './translate-foreign.js';
import { isForeign, type Translation } from './translation.js';

/** An element that stands where a value belongs. */
export function translateValue(element: XmlElement, translation: Translation): Node {
  if (isForeign(element)) return translateForeign(element, translation);
  const { localName, position } = element;
  if (localName === 'bean') return put(mapping(position), 'bean', translateBean(element, translation));

  const node = translation.open(element);
  switch (localName) {
    case 'null':
      return scalar('', position, null);
    case 'value':
      return put(node, 'value', scalar(element.text, contentOf(element)));
    case 'ref':
    case 'idref':
      return translateReference(element, node);
    case 'qualifier':
      take(node, 'type');
      return put(node, 'qualifier', take(node, 'value') ?? scalar('', position, null));
    default:
      put(node, localName, sequence([], position));
      for (const child of translation.childrenOf(element, node)) {
        if (!isRemark(child)) append(node, localName, translateItem(child, translation));
      }
      return node;
  }
}

/** A member of a collection, or of an element of another namespace. */
export function translateItem(element: XmlElement, translation: Translation): Node {
  switch (isForeign(element) ? undefined : element.localName) {
    case 'entry':
      return translateEntry(element, translation);
    case 'property':
      return translateHolder(element, translation);
    case 'prop': {
      const prop = put(translation.open(element), 'value', scalar(trim(element.text), contentOf(element)));
      return translation.report.lenient
        ? put(prop, 'key', get(prop, 'key') ?? scalar('', element.position))
        : prop;
    }
    default:
      return translateValue(element, translation);
  }
}

/** `<property>`, `<constructor-arg>` or `<key>`: one value, as an attribute or as a child. */
export function translateHolder(element: XmlElement, translation: Translation): Mapping {
  const holder = translation.open(element);
  for (const child of translation.childrenOf(element, holder)) {
    if (!isRemark(child)) putOnce(holder, 'value', translateValue(child, translation), element, translation);
  }
  return holder;
}

function translateEntry(element: XmlElement, translation: Translation): Mapping {
  const entry = translation.open(element);
  const valueType = get(entry, 'value-type');
  if (valueType && !entry.fields.has('value')) {
    translation.report.add({
      does: "has an <entry> with a 'value-type' but no 'value' attribute",
      remedy: "Remove it, or give a <value> element a 'type'.",
      position: take(entry, 'value-type')!.position,
    });
  }
  for (const child of translation.childrenOf(element, entry)) {
    if (isRemark(child)) continue;
    const isKey = child.localName === 'key' && !isForeign(child);
    const node = isKey ? translateHolder(child, translation) : translateValue(child, translation);
    putOnce(entry, isKey ? 'key' : 'value', node, element, translation);
  }
  return entry;
}

function translateReference({ localName, position }: XmlElement, node: Mapping): Mapping {
  const key = ['bean', 'local', 'parent'].find((attribute) => wordAt(node, attribute));
  const name = key === undefined ? scalar('', position) : get(node, key)!;
  for (const attribute of ['bean', 'local', 'parent']) take(node, attribute);
  if (key === 'parent') put(node, 'parent', scalar('true', name.position));
  return put(node, localName, name);
}

function putOnce(
  holder: Mapping,
  key: string,
  node: Node,
  element: XmlElement,
  { report }: Translation,
): void {
  if (!holder.fields.has(key)) return void put(holder, key, node);
  report.add({
    does: `gives a <${element.name}> more than one ${key}`,
    remedy: 'Keep one, or put them in a <list>.',
    position: node.position,
  });
}

export function isRemark(element: XmlElement): boolean {
  return (element.localName === 'description' || element.localName === 'meta') && !isForeign(element);
}
