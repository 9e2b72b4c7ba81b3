import type { Word } from '../../definitions/value.js';
import { attributeOf } from '../../readers/build/build-element.js';
import { type Field, type Node, fieldsOf, get, itemsOf, wordOf } from '../../readers/document.js';
import { ELEMENT_KEYS } from '../../readers/namespaces.js';
import { offsetOf } from '../written-value.js';
import type { Attribute, Tag } from './tag.js';
import { type Writing, checkedName, declare } from './writing.js';
import { xmlEntries, xmlItems, xmlProperties, xmlProps } from './xml-value.js';

/** The elements under a key that is either `prefix:name`, or a prefix with names beneath it. */
export function xmlElements(field: Field, writing: Writing): Tag[] {
  if (field.key.text.includes(':')) return elementsNamed(field, '', writing);
  return [...fieldsOf(field.value)].flatMap((inner) => elementsNamed(inner, field.key.text, writing));
}

/** A name without a prefix has the `outer` one. */
function elementsNamed({ key, value }: Field, outer: string, writing: Writing): Tag[] {
  const [prefix = outer, localName] = split(key);
  const name = `${declare({ text: prefix, position: key.position }, writing)}:${checkedName(localName)}`;
  const isMany = value.kind === 'sequence';
  return (isMany ? value.items : [value]).map((body) => ({
    name,
    ...xmlBody(body, prefix, writing),
    from: offsetOf(isMany ? body : key),
  }));
}

function xmlBody(body: Node, prefix: string, writing: Writing): Omit<Tag, 'name'> {
  const attributes: Attribute[] = [];
  const children = [...fieldsOf(body)].flatMap((field) => {
    const { key, value } = field;
    if (ELEMENT_KEYS.has(key.text)) return xmlContent(field, prefix, writing);
    const attribute = attributeOf(value);
    if (!attribute) return elementsNamed(field, prefix, writing);
    attributes.push([attributeName({ ...key, text: key.text.replace(/^@/, '') }, writing), attribute]);
    return [];
  });
  const text = wordOf(get(body, 'text'));
  return { attributes, children, text: text?.text.trim() ? text : undefined };
}

function xmlContent({ key, value }: Field, prefix: string, writing: Writing): Tag[] {
  switch (key.text) {
    case 'values':
      return xmlItems(value, writing);
    case 'entries':
      return xmlEntries(value, writing);
    case 'props':
      return xmlProps(value, writing);
    case 'properties':
      return xmlProperties(value, writing);
    case 'children':
      return itemsOf(value).flatMap((item) =>
        [...fieldsOf(item)].flatMap((child) => elementsNamed(child, prefix, writing)),
      );
    default:
      return [];
  }
}

function attributeName(key: Word, writing: Writing): string {
  const [prefix, localName] = split(key);
  if (prefix === undefined) return checkedName(localName);
  return `${declare({ ...key, text: prefix }, writing)}:${checkedName(localName)}`;
}

function split({ text, position }: Word): [prefix: string | undefined, localName: Word] {
  const colon = text.indexOf(':');
  return [colon < 0 ? undefined : text.slice(0, colon), { text: text.slice(colon + 1), position }];
}
