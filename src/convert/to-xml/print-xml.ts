import type { Word } from '../../definitions/value.js';
import { type Layout, isDirective } from '../comments/layout.js';
import { BLANK, Margins, type Note, hasComments, withoutExtraBlanks } from '../comments/margins.js';
import { type Tag, refuse } from './tag.js';

const INDENT = '  ';
const WIDTH = 110;
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const SPECIAL_IN_TEXT = /[&<\r\x7f-\xa0\u2028\u2029]|(?<=\]\])>/g;
const SPECIAL_IN_ATTRIBUTE = /[&<"\t\n\r\x7f-\xa0\u2028\u2029]/g;

/** Lays out a document, with the comments of the file that it comes from. */
export function printXml(root: Tag, layout: Layout): string[] {
  const margins = new Margins(layout, [root], ({ children = [] }) => children);

  function printChildren({ name, children = [] }: Tag, indent: string): string[] {
    return children.flatMap((child, index) => {
      const { before = [], beside, after = [] } = margins.of(child) ?? {};
      // An `ioc-ignore` holds for one line, so the attributes must all be on it.
      const lines = printTag(child, indent, beside === undefined && !before.some(isDirective));
      const isBeside = beside !== undefined && !lines[0]!.includes('\n');
      if (isBeside) lines[0] += ` ${printNotes([[beside]], '')[0]}`;

      const isNewKind = name === 'beans' && child.name !== children[index - 1]?.name;
      const above = [...(isNewKind ? [BLANK] : []), ...before, ...(beside && !isBeside ? [[beside]] : [])];
      return [
        ...printNotes(withoutExtraBlanks(above, index === 0), indent),
        ...lines,
        ...printNotes(after, indent),
      ];
    });
  }

  function printTag(tag: Tag, indent: string, mayWrap: boolean): string[] {
    const { name, children = [], text } = tag;
    const start = startTag(tag, indent, tag === root ? 0 : mayWrap && mayBeLong(tag) ? WIDTH : Infinity);
    const endedWith = (rest: string): string[] => start.with(-1, start.at(-1) + rest);
    if (text?.text) {
      // White space around the children would become part of the text.
      const inner = children.flatMap((child) => printChildren({ name, children: [child] }, ''));
      const content = escape(text, SPECIAL_IN_TEXT) + inner.map((line) => line.trimStart()).join('');
      return endedWith(`>${content}</${name}>`);
    }
    if (children.length === 0) return endedWith('/>');

    const inner = printChildren(tag, indent + INDENT);
    const [only] = children;
    const isSmall = inner.length === 1 && !mayBeLong(tag) && !only!.children?.length;
    const joined =
      isSmall && !hasComments(margins.of(only!)) && `${start[0]}>${inner[0]!.trimStart()}</${name}>`;
    if (joined && joined.length <= WIDTH) return [joined];
    return [...endedWith('>'), ...inner, `${indent}</${name}>`];
  }

  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...printNotes(withoutExtraBlanks(margins.header, true), ''),
    ...printTag(root, '', true),
    ...printNotes(margins.footer, ''),
  ];
}

function mayBeLong({ name }: Tag): boolean {
  return name === 'bean' || name === 'beans' || name.includes(':');
}

/** Up to its closing bracket. Attributes that would pass `width` go on, under the first. */
function startTag({ name, attributes = [] }: Tag, indent: string, width: number): string[] {
  const opening = `${indent}<${name}`;
  const lines = [opening];
  for (const [key, value] of attributes) {
    if (!value) continue;
    const attribute = ` ${key}="${escape(value, SPECIAL_IN_ATTRIBUTE)}"`;
    const line = lines.at(-1)!;
    if (line === opening || line.length + attribute.length < width) lines[lines.length - 1] += attribute;
    else lines.push(' '.repeat(opening.length) + attribute);
  }
  return lines;
}

function escape({ text, position }: Word, special: RegExp): string {
  const forbidden = FORBIDDEN.exec(text)?.[0].charCodeAt(0);
  if (forbidden !== undefined) {
    refuse(
      `XML cannot hold the character U+${forbidden.toString(16).toUpperCase().padStart(4, '0')}`,
      'Move this text to a property file, and put a placeholder here.',
      position,
    );
  }
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function printNotes(notes: readonly Note[], indent: string): string[] {
  return notes.flatMap((note) => {
    if (note === BLANK) return '';
    const lines = note.map((line) => line.replace(/-(?=-)/g, '- '));
    if (lines.length === 1) return `${indent}<!-- ${lines[0]} -->`;
    return [`${indent}<!--`, ...lines.map((line) => line && indent + INDENT + line), `${indent}-->`];
  });
}
