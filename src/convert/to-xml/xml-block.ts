import type { Word } from '../../definitions/value.js';
import { BEAN_KEYS } from '../../readers/build/build-bean.js';
import { SETTINGS } from '../../readers/build/build-block.js';
import { type Field, type Node, type Scalar, fieldsOf, get, itemsOf } from '../../readers/document.js';
import { VOCABULARY } from '../../readers/xml/vocabulary.js';
import { offsetOf } from '../written-value.js';
import { type Attribute, type Tag, attributesAt, settingOf, textOf } from './tag.js';
import { type Writing, writingIn } from './writing.js';
import { xmlBean, xmlPairs } from './xml-bean.js';
import { xmlElements } from './xml-element.js';
import { describing } from './xml-value.js';

const ATTRIBUTES = VOCABULARY.get('beans')!.attributes;
const FLAGS = ['default-lazy-init', 'default-merge'];

export function xmlBlock(node: Node, outer: Writing): Tag {
  const writing = writingIn(node, outer);
  const fields = [...fieldsOf(node)];
  const description = describing(node).map((tag) => ({ ...tag, from: offsetOf(get(node, 'description')!) }));
  return {
    name: 'beans',
    attributes: fields.filter(({ key }) => ATTRIBUTES.includes(key.text)).map(xmlSetting),
    children: [...description, ...fields.flatMap((field) => statementsUnder(field, writing))],
  };
}

function xmlSetting({ key: { text: key }, value }: Field): Attribute {
  if (value.kind !== 'sequence') return [key, FLAGS.includes(key) ? settingOf(value) : textOf(value)];
  return [key, { text: value.items.map((item) => textOf(item).text).join(','), position: value.position }];
}

function statementsUnder(field: Field, writing: Writing): Tag[] {
  const { key, value } = field;
  switch (key.text) {
    case 'beans':
      if (value.kind !== 'mapping') return itemsOf(value).flatMap((item) => xmlStatement(item, writing));
      return [...fieldsOf(value)].flatMap((entry) => xmlBeanOrElements(entry.value, writing, entry.key));
    case 'imports':
      return itemsOf(value).map((item) => xmlImport(get(item, 'resource') ?? item, item));
    case 'aliases':
      if (value.kind !== 'mapping') return itemsOf(value).map(xmlAlias);
      return xmlPairs(value, 'alias', 'alias', 'name').map((tag) => ({
        ...tag,
        attributes: tag.attributes!.toReversed(),
      }));
    case 'profiles':
      return Array.from(fieldsOf(value), (entry) => inProfile(entry.key, xmlBlock(entry.value, writing)));
    default:
      return SETTINGS.test(key.text)
        ? []
        : xmlElements(field, writing).map((tag) => ({ ...tag, isBean: true }));
  }
}

function inProfile(profile: Word, block: Tag): Tag {
  const own = block.attributes!.filter(([name, value]) => name !== 'profile' || value!.text.trim() !== '');
  const [attributes, children] = own.some(([name]) => name === 'profile')
    ? [[], [block]]
    : [own, block.children];
  return {
    name: 'beans',
    attributes: [['profile', profile], ...attributes],
    children,
    from: offsetOf(profile),
  };
}

/** An item of `beans` when that is a sequence. */
function xmlStatement(item: Node, writing: Writing): Tag | Tag[] {
  const resource = get(item, 'import');
  if (resource) return xmlImport(resource, item);
  if (get(item, 'alias')) return xmlAlias(item);
  if (get(item, 'beans') || get(item, 'profile')) return { ...xmlBlock(item, writing), from: offsetOf(item) };
  return xmlBeanOrElements(item, writing);
}

function xmlBeanOrElements(node: Node, writing: Writing, name?: Scalar): Tag[] {
  const [first, ...others] = fieldsOf(node);
  if (!first || others.length > 0 || BEAN_KEYS.has(first.key.text)) {
    return [{ ...xmlBean(node, writing, name), from: offsetOf(name ?? node), isBean: true }];
  }
  return xmlElements(first, writing).map((tag): Tag => {
    if (!name) return { ...tag, isBean: true };
    const attributes = tag.attributes!.filter(([key]) => key !== 'id');
    return { ...tag, attributes: [['id', name], ...attributes], from: offsetOf(name), isBean: true };
  });
}

function xmlImport(resource: Node, item: Node): Tag {
  return { name: 'import', attributes: [['resource', textOf(resource)]], from: offsetOf(item) };
}

function xmlAlias(item: Node): Tag {
  return { name: 'alias', attributes: attributesAt(item, ['name', 'alias']), from: offsetOf(item) };
}
