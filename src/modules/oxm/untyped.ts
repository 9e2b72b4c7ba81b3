import { leadsToPrototype } from '../../conversion/property-path.js';
import type { XmlAttribute, XmlElement } from '../../readers/xml/element.js';
import { XSI_NAMESPACE } from '../../readers/xml/prefixes.js';
import type { Position } from '../../diagnostics/position.js';
import { UnmarshallingError } from './errors.js';

const NOT_SPACE = /[^ \t\r\n]/;

export function xsiAttribute({ attributes }: XmlElement, name: 'nil' | 'type'): string | undefined {
  return attributes.find((each) => each.namespace === XSI_NAMESPACE && each.localName === name)?.text.trim();
}

export function isNil(element: XmlElement): boolean {
  const nil = xsiAttribute(element, 'nil');
  return nil === 'true' || nil === '1';
}

export function dataAttributes({ attributes }: XmlElement): XmlAttribute[] {
  return attributes.filter(({ namespace }) => namespace !== XSI_NAMESPACE);
}

export function hasText({ text }: XmlElement): boolean {
  return NOT_SPACE.test(text);
}

/** Where no type says more, all values are text, and only an element that is repeated gives a list. */
export function untypedValue(element: XmlElement): unknown {
  if (isNil(element)) return null;
  const { children, text } = element;
  const attributes = dataAttributes(element);
  if (children.length === 0 && attributes.length === 0) return text;

  const entries = new Map<string, unknown[]>(attributes.map((each) => [`@${each.name}`, [each.text]]));
  for (const child of children) {
    const values = entries.get(safeKey(child.localName, child.position)) ?? [];
    entries.set(child.localName, values);
    values.push(untypedValue(child));
  }
  if (children.length === 0 ? text !== '' : hasText(element)) entries.set('#text', [text]);
  return Object.fromEntries(
    Array.from(entries, ([key, values]) => [key, values.length > 1 ? values : values[0]]),
  );
}

export function safeKey(key: string, position: Position): string {
  if (!leadsToPrototype(key)) return key;
  throw new UnmarshallingError(
    `'${key}' cannot be a key of a plain object. Bind a class that gives it another name, or declare a Map.`,
    position,
  );
}
