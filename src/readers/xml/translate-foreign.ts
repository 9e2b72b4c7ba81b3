import { append, mapping, put, scalar, type Mapping } from '../document.js';
import { ELEMENT_KEYS, springNamespace } from '../namespaces.js';
import { contentOf, type XmlElement } from './element.js';
import { isRemark, translateItem } from './translate-value.js';
import { isForTools, isForeign, type Translation } from './translation.js';
import { VALUE_ELEMENTS } from './vocabulary.js';

const UTIL_NAMESPACE = springNamespace('util');

/** The key under which each element of the `beans` namespace is kept. */
const GROUPS = new Map([
  ...VALUE_ELEMENTS.map((name) => [name, 'values'] as const),
  ['entry', 'entries'],
  ['prop', 'entries'],
  ['property', 'properties'],
]);

/** An element of another namespace, as a mapping with the one key `prefix:name`. */
export function translateForeign(element: XmlElement, translation: Translation): Mapping {
  const body = mapping(element.position);
  if (!translation.report.lenient) fillBody(body, element, translation);
  return put(mapping(element.position), translation.keyOf(element), body);
}

function fillBody(body: Mapping, element: XmlElement, translation: Translation): void {
  for (const attribute of element.attributes) {
    const { name, text, position } = attribute;
    if (!isForTools(attribute)) put(body, ELEMENT_KEYS.has(name) ? `@${name}` : name, scalar(text, position));
  }
  if (element.text.trim() !== '') put(body, 'text', scalar(element.text, contentOf(element)));

  for (const child of element.children) {
    const group = groupOf(child, element);
    if (group) append(body, group, translateItem(child, translation));
    else if (!isRemark(child)) translation.refuseChild(child, element, body, [...GROUPS.keys()]);
  }
}

function groupOf(child: XmlElement, parent: XmlElement): string | undefined {
  if (!isForeign(child)) return GROUPS.get(child.localName);
  // Every element of `util` is a value, even inside another.
  return child.namespace === parent.namespace && child.namespace !== UTIL_NAMESPACE ? 'children' : 'values';
}
