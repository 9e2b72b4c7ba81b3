import type { Word } from '../../definitions/value.js';
import { BEAN_KEYS } from '../../readers/build/build-bean.js';
import { INDEX } from '../../readers/build/build-members.js';
import {
  type Field,
  type Node,
  fieldsOf,
  get,
  itemsOf,
  wordAt,
  wordUnlessNull,
} from '../../readers/document.js';
import { namesIn, splitNames } from '../../readers/names.js';
import { VOCABULARY } from '../../readers/xml/vocabulary.js';
import { type WrittenValue, offsetOf, writtenValue } from '../written-value.js';
import { type Attribute, type Tag, attributesAt, refuse, settingOf, textOf } from './tag.js';
import type { Writing } from './writing.js';
import { xmlElements } from './xml-element.js';
import { describing, holding, literalOf, xmlProperties, xmlValue } from './xml-value.js';

const ATTRIBUTES = VOCABULARY.get('bean')!.attributes;
const FLAGS = ['abstract', 'primary', 'lazy-init', 'autowire-candidate'];

/** `key` is the bean's key in a mapping of beans. */
export function xmlBean(bean: Node, writing: Writing, key?: Word): Tag {
  const fields = [...fieldsOf(bean)].filter((field) => field.key.text !== 'id');
  const isAttribute = (field: Field): boolean => ATTRIBUTES.includes(field.key.text);
  const members = fields
    .filter((field) => !isAttribute(field))
    .flatMap((field) => xmlMembers(field, writing));
  const description = describing(bean).map((tag) => ({ ...tag, from: offsetOf(get(bean, 'description')!) }));
  return {
    name: 'bean',
    attributes: [['id', key ?? wordAt(bean, 'id')], ...fields.filter(isAttribute).map(xmlAttribute)],
    children: [...description, ...members],
  };
}

function xmlAttribute({ key: { text: key }, value }: Field): Attribute {
  if (FLAGS.includes(key)) return [key, settingOf(value)];
  if (value.kind !== 'sequence')
    return [key, wordUnlessNull(value) ?? { text: '', position: value.position }];
  const names = namesIn(value).map(({ text, position }) => {
    if (splitNames(text)[0] === text) return text;
    const message = `XML would split this name in '${key}' at its comma, semicolon or space`;
    return refuse(message, "Rename it, or add a name without them under 'aliases' and use that.", position);
  });
  return [key, { text: names.join(', '), position: value.position }];
}

function xmlMembers(field: Field, writing: Writing): Tag[] {
  const { key, value } = field;
  switch (key.text) {
    case 'constructor-args':
      return xmlArguments(value, writing);
    case 'properties':
      return xmlProperties(value, writing);
    case 'qualifier':
    case 'qualifiers':
      return itemsOf(value).map(xmlQualifier);
    case 'lookup-methods':
      return xmlMethods(value, 'lookup-method', 'bean');
    case 'replaced-methods':
      return xmlMethods(value, 'replaced-method', 'replacer');
    case 'meta':
      return xmlPairs(value, 'meta', 'key', 'value');
    case 'decorations':
      return itemsOf(value).flatMap((item) =>
        [...fieldsOf(item)].flatMap((each) => xmlElements(each, writing)),
      );
    default:
      return BEAN_KEYS.has(key.text) ? [] : xmlElements(field, writing);
  }
}

function xmlArguments(node: Node, writing: Writing): Tag[] {
  if (node.kind === 'mapping') {
    return Array.from(fieldsOf(node), ({ key, value }) => ({
      ...xmlArgument({ [INDEX.test(key.text) ? 'index' : 'name']: key }, writtenValue(value), writing),
      from: offsetOf(key),
    }));
  }
  return itemsOf(node).map((item) => {
    const labels = { index: wordAt(item, 'index'), name: wordAt(item, 'name'), type: wordAt(item, 'type') };
    const tag = xmlArgument(labels, writtenValue(item, true), writing);
    return { ...tag, children: [...describing(item), ...tag.children!], from: offsetOf(item) };
  });
}

type Labels = Partial<Record<'index' | 'name' | 'type', Word>>;

function xmlArgument({ index, name, type }: Labels, given: WrittenValue, writing: Writing): Tag {
  const value = { ...given, isTyped: type !== undefined };
  if (value.kind === 'text' && !index && !name) {
    const place = writing.spellings.get(offsetOf(value.content))?.index;
    if (place !== undefined) index = { ...literalOf(value, writing).text, text: String(place) };
  }
  // The literal's own type must not pass for that of the argument.
  const { attributes, children } =
    value.kind === 'text' && value.type
      ? { attributes: [], children: [xmlValue(value, writing)] }
      : holding(value, writing);
  return {
    name: 'constructor-arg',
    attributes: [...Object.entries({ index, name, type }), ...attributes],
    children,
  };
}

function xmlQualifier(node: Node): Tag {
  return {
    name: 'qualifier',
    attributes: node.kind === 'scalar' ? [['value', textOf(node)]] : attributesAt(node, ['type', 'value']),
    children: xmlPairs(get(node, 'attributes'), 'attribute', 'key', 'value'),
    from: offsetOf(node),
  };
}

function xmlMethods(node: Node, name: string, target: string): Tag[] {
  if (node.kind === 'mapping') return xmlPairs(node, name, 'name', target);
  return itemsOf(node).map((item) => ({
    name,
    attributes: attributesAt(item, ['name', target]),
    from: offsetOf(item),
  }));
}

/** An element for each pair of a mapping, with the key and the value in the attributes named. */
export function xmlPairs(node: Node | undefined, name: string, forKey: string, forValue: string): Tag[] {
  return Array.from(fieldsOf(node), ({ key, value }) => ({
    name,
    attributes: Object.entries({
      [forKey]: textOf(key),
      [forValue]: (forValue === 'bean' ? wordUnlessNull : textOf)(value),
    }),
    from: offsetOf(key),
  }));
}
