import { VOCABULARY } from '../../readers/xml/vocabulary.js';
import { Scanner } from './scanner.js';
import { MAX_DEPTH, type Token, token } from './tree.js';

export interface Element {
  /** Without its prefix if it is of the `beans` namespace. */
  readonly name: string;
  readonly attributes: { readonly key: Token; readonly value?: Token }[];
  readonly children: Element[];
  text?: Token;
}

const SKIPPED = /<!--[^]*?(?:-->|$)|<[?!](?!\[CDATA\[)[^<>]*/y;
const NAME = /[^\s<>/="']+/y;
/** The quote that opens the next attribute does not close this one. */
const CLOSED_VALUE = /(?:"[^<"]*"|'[^<']*')(?=[\s<>]|\/[>\s]|\/?$)/y;
const UNCLOSED_VALUE = /["']?(?:[^\s<>"'/]|\/(?!>)| +(?=[^\s<>"'/])(?![^\s=]+=["']))*/y;

/** The top-level elements of XML that need not be well-formed. */
export function scanXml(text: string): Element[] {
  const scanner = new Scanner(text);
  const document: Element = { name: '', attributes: [], children: [] };
  const open = [document];
  const prefix = /<([\w.-]+:)beans[\s>]/.exec(text)?.[1] ?? '';
  const takeName = (): string => {
    const name = scanner.take(NAME) ?? '';
    return name.startsWith(prefix) ? name.slice(prefix.length) : name;
  };

  while (!scanner.isDone) {
    if (scanner.take(SKIPPED)) continue;
    if (scanner.take(/<!\[CDATA\[/y)) addText(open.at(-1)!, scanner, /[^]*?(?=\]\]>|$)/y);
    else if (scanner.take(/<\//y)) {
      const name = takeName();
      const depth = open.findLastIndex((element) => element.name === name);
      if (depth > 0) open.length = depth;
      scanner.take(/\s*>/y);
    } else if (scanner.take(/</y)) {
      const element: Element = { name: takeName(), attributes: scanAttributes(scanner), children: [] };
      // An element that cannot hold this one has only not been closed yet.
      const depth = open.findLastIndex((outer) => mayHold(outer, element));
      open.length = depth + 1;
      open[depth]!.children.push(element);
      if (scanner.take(/\/?>/y) !== '/>' && depth < MAX_DEPTH && element.name) open.push(element);
    } else addText(open.at(-1)!, scanner, /[^<]+/y);
  }
  return document.children;
}

function scanAttributes(scanner: Scanner): Element['attributes'] {
  const attributes: Element['attributes'] = [];
  for (;;) {
    scanner.take(/(?:[\s="']|\/(?!>))*/y);
    const start = scanner.at;
    const name = scanner.take(NAME);
    if (name === undefined) return attributes;
    attributes.push({
      key: token(name, start),
      value: scanner.take(/\s*=[ \t]*(?:\s*(?=["']))?/y) ? scanValue(scanner) : undefined,
    });
  }
}

function scanValue(scanner: Scanner): Token {
  const start = scanner.at;
  const closed = scanner.take(CLOSED_VALUE);
  if (closed) return token(closed.slice(1, -1), start + 1, true);
  const text = scanner.take(UNCLOSED_VALUE)!.replace(/^["']/, '');
  return token(text, scanner.at - text.length, true);
}

function addText(element: Element, scanner: Scanner, pattern: RegExp): void {
  const text = scanner.take(pattern)!.trimStart();
  if (text !== '') element.text ??= token(text.trimEnd(), scanner.at - text.length, true);
}

function mayHold(outer: Element, { name }: Element): boolean {
  const rule = VOCABULARY.get(outer.name);
  if (outer.name === '' || name === '') return true;
  if (!rule) return outer.name !== name;
  return VOCABULARY.has(name) ? rule.children.includes(name) : rule.isOpen;
}
