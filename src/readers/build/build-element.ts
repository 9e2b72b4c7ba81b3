import type { NamespaceElement } from '../../definitions/namespace-element.js';
import type { Entry, Word } from '../../definitions/value.js';
import { fieldsOf, get, isNull, itemsOf, wordOf, type Field, type Node } from '../document.js';
import { ELEMENT_KEYS } from '../namespaces.js';
import { buildProperties } from './build-members.js';
import { buildEntries, buildValue } from './build-value.js';
import type { Scope } from './scope.js';

/** The elements under a key that is either `prefix:name`, or a prefix with names beneath it. */
export function buildElements(field: Field, scope: Scope): NamespaceElement[] {
  const { key, value } = field;
  if (scope.report.faulty.has(key)) return [];
  if (key.text.includes(':')) return elementsNamed(field, '', scope);
  return [...fieldsOf(value)].flatMap((inner) => elementsNamed(inner, scope.namespaceOf(key.text), scope));
}

/** One element, or one for each item of a sequence. A name without a prefix is in the `outer` namespace. */
function elementsNamed({ key, value }: Field, outer: string, scope: Scope): NamespaceElement[] {
  const colon = key.text.indexOf(':');
  const namespace = colon < 0 ? outer : scope.namespaceOf(key.text.slice(0, colon));
  const name = key.text.slice(colon + 1);
  const isMany = value.kind === 'sequence';
  return (isMany ? value.items : [value])
    .filter((body) => body.kind === 'mapping' || isNull(body))
    .map((body) => ({
      namespace,
      name,
      ...buildBody(body, namespace, scope),
      lazyByDefault: scope.lazyInit,
      position: (isMany ? body : key).position,
    }));
}

function buildBody(
  body: Node,
  namespace: string,
  scope: Scope,
): Omit<NamespaceElement, 'namespace' | 'name' | 'position'> {
  const attributes = new Map<string, Word>();
  const children: NamespaceElement[][] = [];
  const entries: Entry[][] = [];
  for (const field of fieldsOf(body)) {
    const { key, value } = field;
    if (key.text === 'entries' || key.text === 'props') {
      entries.push(buildEntries(key.text === 'props' ? 'props' : 'map', value, scope));
    } else if (key.text === 'children') {
      for (const item of itemsOf(value)) {
        for (const child of fieldsOf(item)) children.push(elementsNamed(child, namespace, scope));
      }
    } else if (!ELEMENT_KEYS.has(key.text)) {
      const attribute = attributeOf(value);
      if (attribute) attributes.set(key.text.replace(/^@/, ''), attribute);
      else children.push(elementsNamed(field, namespace, scope));
    }
  }

  const text = wordOf(get(body, 'text'));
  return {
    attributes,
    children: children.flat(),
    values: itemsOf(get(body, 'values')).map((item) => buildValue(item, scope)),
    entries: entries.flat(),
    properties: buildProperties(get(body, 'properties'), scope),
    ...(text?.text.trim() && { text }),
  };
}

/** A scalar, or a sequence of scalars joined with commas. */
export function attributeOf(node: Node): Word | undefined {
  if (node.kind !== 'sequence') return wordOf(node);
  const words = node.items.flatMap((item) => wordOf(item) ?? []);
  if (words.length < node.items.length) return undefined;
  return { text: words.map(({ text }) => text).join(','), position: node.position };
}
