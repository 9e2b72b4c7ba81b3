import type { Span } from '../../diagnostics/position.js';

export interface XmlName {
  /** As written, with its prefix. */
  readonly name: string;
  localName: string;
  /** The URI, or empty text for none. */
  namespace: string;
}

export interface XmlAttribute extends XmlName {
  /** With references replaced and white space normalised. */
  readonly text: string;
  /** The name and the value. */
  readonly position: Span;
}

export interface XmlElement extends XmlName {
  /** Without the declarations of namespaces. */
  attributes: readonly XmlAttribute[];
  children: readonly XmlElement[];
  /** The character data directly inside it. */
  text: string;
  /** The start tag. */
  readonly position: Span;
  /** Where the end tag starts. */
  contentEnd: number;
  end: number;
}

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name);
}

/** Where the text of an element is, or its start tag when it has none. */
export function contentOf({ position, contentEnd }: XmlElement): Span {
  const { source, end } = position;
  const indent = source.text.slice(end, contentEnd).search(/\S/);
  return indent < 0 ? position : source.span(end + indent, contentEnd);
}
