import type { Word } from '../../definitions/value.js';
import { type Node, type Scalar, fieldsOf, get, itemsOf, wordAt } from '../../readers/document.js';
import { trim } from '../../readers/names.js';
import {
  COLLECTION_SETTINGS,
  type WrittenCollection,
  type WrittenValue,
  offsetOf,
  writtenValue,
} from '../written-value.js';
import { type Attribute, type Tag, attributesAt, refuse, textOf } from './tag.js';
import type { Writing } from './writing.js';
import { xmlBean } from './xml-bean.js';
import { xmlElements } from './xml-element.js';

/** A value, and whether the collection that it is in gives the type of its literals. */
export type Held = WrittenValue & { readonly isTyped?: boolean };

interface Literal {
  readonly text: Word;
  readonly type: Word | undefined;
}

/** The text of a literal, with its own type or the one that keeps the meaning that YAML gave it. */
export function literalOf(value: Held & { kind: 'text' }, { spellings }: Writing): Literal {
  const { text, position } = value.content;
  const spelling = spellings.get(offsetOf(value.content));
  const added = spelling?.type && !value.isTyped ? { text: spelling.type, position } : undefined;
  return { text: { text: spelling?.text ?? text, position }, type: value.type ?? added };
}

export function xmlValue(value: Held, writing: Writing): Tag {
  switch (value.kind) {
    case 'null':
      return { name: 'null' };
    case 'text': {
      const { text, type } = literalOf(value, writing);
      return { name: 'value', attributes: [['type', type]], text };
    }
    case 'ref':
      return {
        name: 'ref',
        attributes: [[value.parent ? 'parent' : 'bean', textOf(value.content)], lazy(value)],
      };
    case 'idref':
      return { name: 'idref', attributes: [['bean', textOf(value.content)]] };
    case 'qualifier': {
      const word = textOf(value.content);
      return { name: 'qualifier', attributes: [['value', word.text ? word : undefined]] };
    }
    case 'bean':
      return xmlBean(value.content, writing);
    case 'element':
      return { ...xmlElements(value.field, writing)[0]!, from: undefined };
    default:
      return xmlCollection(value, writing);
  }
}

function lazy(reference: WrittenValue & { kind: 'ref' }): Attribute {
  return ['lazy', reference.lazy ? { text: 'true', position: reference.content.position } : undefined];
}

function xmlCollection({ kind, content, owner }: WrittenCollection, writing: Writing): Tag {
  const attributes = attributesAt(owner, COLLECTION_SETTINGS);
  if (kind === 'object') return { name: kind, attributes, children: xmlProperties(content, writing) };
  if (kind === 'map') return { name: kind, attributes, children: xmlEntries(content, writing, owner) };
  if (kind === 'props') return { name: kind, attributes, children: xmlProps(content) };

  const own = wordAt(owner, 'value-type');
  const shared = own ? undefined : sharedType(itemsOf(content), writing);
  const children = xmlItems(content, writing, Boolean(own ?? shared));
  const settings = shared ? attributes.filter(([key]) => key !== 'value-type') : attributes;
  return { name: kind, attributes: [['value-type', shared], ...settings], children };
}

/** The type that several items all need, so that it can be said once. */
function sharedType(items: readonly Node[], writing: Writing): Word | undefined {
  const types = items.map((item) => {
    const value = writtenValue(item);
    return value.kind === 'text' && !value.type ? literalOf(value, writing).type : undefined;
  });
  return types.length > 1 && types.every((type) => type?.text === types[0]?.text) ? types[0] : undefined;
}

export function xmlItems(node: Node, writing: Writing, isTyped: boolean = false): Tag[] {
  return itemsOf(node).map((item) => ({
    ...xmlValue({ ...writtenValue(item), isTyped }, writing),
    from: offsetOf(item),
  }));
}

/** Whether a literal reads well in an attribute, where line ends and tabs would need references. */
export function fitsAttribute(value: Held): value is Held & { kind: 'text' } {
  return value.kind === 'text' && !/[\n\t]/.test(value.content.text);
}

/** What a `<property>` or `<constructor-arg>` has for a value: attributes if they can say it, or a child. */
export function holding(value: Held, writing: Writing): { attributes: Attribute[]; children: Tag[] } {
  if (fitsAttribute(value)) {
    const { text, type } = literalOf(value, writing);
    return { attributes: Object.entries({ value: text, type }), children: [] };
  }
  return value.kind === 'ref' && !value.parent
    ? { attributes: [['ref', textOf(value.content)], lazy(value)], children: [] }
    : { attributes: [], children: [xmlValue(value, writing)] };
}

/** An item's `description`, as a first child. */
export function describing(holder: Node): Tag[] {
  const text = wordAt(holder, 'description');
  return text ? [{ name: 'description', text: { ...text, text: trim(text.text) } }] : [];
}

interface Keyed {
  readonly key: Node | undefined;
  readonly holder: Node;
  readonly from: number;
}

/** The pairs of a mapping, or the items of a sequence that each have their key under `label`. */
function keyed(node: Node, label: string): Keyed[] {
  return node.kind === 'mapping'
    ? Array.from(fieldsOf(node), ({ key, value }) => ({ key, holder: value, from: offsetOf(key) }))
    : itemsOf(node).map((item) => ({ key: get(item, label), holder: item, from: offsetOf(item) }));
}

export function xmlProperties(node: Node, writing: Writing): Tag[] {
  return keyed(node, 'name').map(({ key, holder, from }) => {
    const { attributes, children } = holding(writtenValue(holder), writing);
    const name: Attribute = ['name', textOf(key!)];
    return {
      name: 'property',
      attributes: [name, ...attributes],
      children: [...describing(holder), ...children],
      from,
    };
  });
}

/** `owner` may give the types of the keys and values. */
export function xmlEntries(node: Node, writing: Writing, owner?: Node): Tag[] {
  return keyed(node, 'key').map(({ key: written, holder, from }) => {
    const attributes: Attribute[] = [];
    const children: Tag[] = [];
    const add = (part: 'key' | 'value', given: WrittenValue): void => {
      const value = { ...given, isTyped: wordAt(owner, `${part}-type`) !== undefined };
      const literal = fitsAttribute(value) ? literalOf(value, writing) : undefined;
      if (literal && (part === 'value' || !literal.type)) {
        attributes.push([part, literal.text], ['value-type', literal.type]);
      } else if (value.kind === 'ref' && !value.parent && !value.lazy) {
        attributes.push([`${part}-ref`, textOf(value.content)]);
      } else {
        const tag = xmlValue(value, writing);
        children.push(part === 'key' ? { name: 'key', children: [tag] } : tag);
      }
    };
    add('key', written ? writtenValue(written) : { kind: 'ref', content: get(holder, 'key-ref')! });
    add('value', writtenValue(holder));
    return { name: 'entry', attributes, children, from };
  });
}

/** The literals of `props` are text in YAML too, unless `writing` is given to spell them. */
export function xmlProps(node: Node, writing?: Writing): Tag[] {
  return keyed(node, 'key').map(({ key, holder, from }) => {
    const value = writtenValue(holder) as WrittenValue & { kind: 'text'; content: Scalar };
    const { text, type } = writing
      ? literalOf(value, writing)
      : { text: textOf(value.content), type: value.type };
    const attributes = Object.entries({ key: textOf(key!), type });
    if (trim(text.text) === text.text) return { name: 'prop', attributes, text, from };
    if (writing)
      return {
        name: 'entry',
        attributes: Object.entries({ key: textOf(key!), value: text, 'value-type': type }),
        from,
      };
    return refuse(
      'XML drops the white space around the text of a <prop>',
      "Remove it (with '|-' for a block of lines), or write 'object:' in the place of 'props:'.",
      text.position,
    );
  });
}
