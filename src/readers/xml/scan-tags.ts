import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { NAME, type Cursor } from './cursor.js';
import { readDoctype } from './doctype.js';
import type { XmlElement } from './element.js';
import type { Entities } from './entities.js';
import { builtInPrefixes, resolveNames, type Prefixes } from './prefixes.js';
import { readStartTag } from './start-tag.js';

const END_TAG = new RegExp(String.raw`</(${NAME})[ \t\n]*>`, 'y');
const PLAIN_TEXT = /[^<&\]]*(?=<)/y;
const INSTRUCTION = new RegExp(String.raw`<\?(${NAME})(?=\s|\?>)`, 'y');
const pseudoAttribute = (name: string, value: string): string =>
  String.raw`\s+${name}\s*=\s*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  String.raw`^<\?xml${pseudoAttribute('version', String.raw`1\.\d+`)}` +
    `(?:${pseudoAttribute('encoding', String.raw`[\w.:-]+`)})?` +
    String.raw`(?:${pseudoAttribute('standalone', '(?:yes|no)')})?\s*\?>$`,
);

export interface Scan {
  /** Every element in document order, still without children and text. */
  readonly elements: readonly XmlElement[];
  /** The text of the root element, less its processing instructions. */
  readonly markup: string;
}

/** Checks that a file is well-formed, and reads its start tags. */
export function scanTags(cursor: Cursor, entities: Entities, lenient: boolean): Scan {
  // Spring refuses a blank line before the declaration. That helps nobody, so only a raw reading does too.
  if (!lenient) cursor.take(/\s*/y);
  const declarationOffset = cursor.offset;
  skipMiscellany(cursor, declarationOffset);
  if (cursor.sees('<!DOCTYPE')) readDoctype(cursor, entities);
  skipMiscellany(cursor);

  if (cursor.offset === cursor.text.length)
    cursor.fail('the file has no root element', 'Start it with <beans>.');
  if (!cursor.sees('<') || cursor.sees('<!') || cursor.sees('</')) {
    cursor.fail(
      'only comments and declarations may come before the root element',
      'Start the file with <beans>.',
    );
  }
  const scan = scanRoot(cursor, entities);

  skipMiscellany(cursor);
  if (cursor.offset < cursor.text.length) {
    const root = scan.elements[0]!.name;
    cursor.fail(
      `only comments may follow the root element <${root}>`,
      `Move this before </${root}>, or remove it.`,
    );
  }
  return scan;
}

function scanRoot(cursor: Cursor, entities: Entities): Scan {
  const elements: XmlElement[] = [];
  const open: XmlElement[] = [];
  const prefixes: Prefixes[] = [builtInPrefixes()];
  let markup = '';
  let copied = cursor.offset;

  do {
    skipText(cursor, entities, open.at(-1));
    const next = cursor.text[cursor.offset + 1];
    if (next === '/') {
      close(cursor, open.pop()!, open);
    } else if (next === '?') {
      markup += cursor.text.slice(copied, cursor.offset);
      skipInstruction(cursor);
      copied = cursor.offset;
    } else if (next === '!' && cursor.sees('<!--')) {
      cursor.skipComment();
    } else if (next === '!' && cursor.sees('<![CDATA[')) {
      cursor.skipPast('<![CDATA[', ']]>', 'this CDATA section');
    } else {
      const element = readStartTag(cursor, entities);
      if (open.length >= DOCUMENT_LIMITS.xmlNesting) refuseNesting(cursor, element);
      prefixes[open.length + 1] = resolveNames(element, prefixes[open.length]!, cursor);
      elements.push(element);
      if (cursor.text[cursor.offset - 2] !== '/') open.push(element);
    }
  } while (open.length > 0);

  return { elements, markup: markup + cursor.text.slice(copied, cursor.offset) };
}

function skipText(cursor: Cursor, entities: Entities, parent: XmlElement | undefined): void {
  if (cursor.skip(PLAIN_TEXT)) return;
  const end = cursor.text.indexOf('<', cursor.offset);
  if (end < 0) refuseUnclosed(cursor, parent!);
  const text = cursor.text.slice(cursor.offset, end);
  if (text.includes('&')) entities.check(text, cursor.offset);
  if (text.includes(']]>')) {
    cursor.complain("text cannot hold ']]>'", "Write ']]&gt;'.", cursor.offset + text.indexOf(']]>'), 3);
  }
  cursor.offset = end;
}

function close(cursor: Cursor, element: XmlElement, outer: readonly XmlElement[]): void {
  const start = cursor.offset;
  const name =
    cursor.take(END_TAG)?.[1] ??
    cursor.fail('this end tag is malformed', `Write </${element.name}>.`, start, 2);
  if (name !== element.name) {
    if (outer.some((ancestor) => ancestor.name === name)) refuseUnclosed(cursor, element);
    const message = `this end tag does not match <${element.name}> on line ${element.position.line}`;
    cursor.fail(message, `Write </${element.name}>, or remove it.`, start, cursor.offset - start);
  }
  element.contentEnd = start;
  element.end = cursor.offset;
}

function refuseUnclosed(cursor: Cursor, { name, position: { start, end } }: XmlElement): never {
  cursor.fail(`<${name}> is never closed`, `Add </${name}>, or end the tag with '/>'.`, start, end - start);
}

function refuseNesting(cursor: Cursor, { position: { start, end } }: XmlElement): never {
  const message = `elements are nested more than ${DOCUMENT_LIMITS.xmlNesting} deep`;
  cursor.exceed(message, 'Give inner beans names, and refer to them.', start, end - start);
}

function skipMiscellany(cursor: Cursor, declarationOffset?: number): void {
  for (;;) {
    cursor.take(/[ \t\n]*/y);
    if (cursor.sees('<!--')) cursor.skipComment();
    else if (cursor.sees('<?')) skipInstruction(cursor, declarationOffset);
    else return;
  }
}

function skipInstruction(cursor: Cursor, declarationOffset?: number): void {
  const start = cursor.offset;
  const target =
    cursor.take(INSTRUCTION)?.[1] ??
    cursor.fail("a name must follow '<?'", 'Correct or remove it.', start, 2);
  cursor.offset = start;
  cursor.skipPast('<?', '?>', 'this processing instruction');
  if (target.toLowerCase() !== 'xml') return;

  const written = cursor.text.slice(start, cursor.offset);
  if (start !== declarationOffset) {
    cursor.complain(
      'the XML declaration must come first',
      'Move it to the very start.',
      start,
      written.length,
    );
  } else if (!DECLARATION.test(written)) {
    const remedy = 'Write <?xml version="1.0" encoding="UTF-8"?>, or remove it.';
    cursor.complain('the XML declaration is malformed', remedy, start, written.length);
  }
}
