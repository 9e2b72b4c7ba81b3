import type { XmlElement } from '../../readers/xml/element.js';
import { isForeign } from '../../readers/xml/translation.js';
import type { Comment, Layout, Region } from './layout.js';

/** A comment, or one of the places where `<!--` starts none. */
const COMMENT = /<!--([^]*?)-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<!ENTITY[^"'>]*(?:"[^"]*"|'[^']*')/g;

/** Elements that the readers pass over count as comments, so that what they say is not lost. */
export function xmlLayout(root: XmlElement): Layout {
  const { source } = root.position;
  const comments: Comment[] = [];
  for (const { 0: whole, 1: text, index } of source.text.matchAll(COMMENT)) {
    if (text !== undefined) comments.push({ start: index, end: index + whole.length, lines: linesOf(text) });
  }

  function regionOf(element: XmlElement): Region {
    const children = element.children.flatMap((child) => {
      if (!isPassedOver(child, element)) return regionOf(child);
      const { position, end } = child;
      const text = child.localName === 'description' ? child.text : source.text.slice(position.start, end);
      if (text.trim() !== '') comments.push({ start: position.start, end, lines: linesOf(text) });
      return [];
    });
    return { start: element.position.start, end: element.end, children };
  }
  return { source, root: regionOf(root), comments: comments.sort((a, b) => a.start - b.start) };
}

/** The `<description>` of a bean or block that becomes its `description`: as in reading, the last. */
export function descriptionOf(element: XmlElement): XmlElement | undefined {
  if (isForeign(element) || (element.localName !== 'bean' && element.localName !== 'beans')) return undefined;
  return element.children.findLast((child) => child.localName === 'description' && !isForeign(child));
}

function isPassedOver(child: XmlElement, parent: XmlElement): boolean {
  if (isForeign(child)) return false;
  if (child.localName === 'description') return child !== descriptionOf(parent);
  return child.localName === 'arg-type' || (child.localName === 'meta' && parent.localName !== 'bean');
}

/** Takes off the indentation that the lines share. */
function linesOf(text: string): string[] {
  const [first = '', ...rest] = text.split(/\r\n?|\n/).map((line) => line.trimEnd());
  const indent = rest.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const lines = [first.trim(), ...rest.map((line) => line.slice(indent))];
  const start = lines.findIndex(Boolean);
  return start < 0 ? [''] : lines.slice(start, lines.findLastIndex(Boolean) + 1);
}
