import { NAME, type Cursor } from './cursor.js';
import type { XmlAttribute, XmlElement } from './element.js';
import type { Entities } from './entities.js';

const SPACE = String.raw`[ \t\n]`;
const OPENING = new RegExp(`<(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(`(${SPACE}+)(${NAME})${SPACE}*=${SPACE}*("[^"<]*"|'[^'<]*')`, 'y');
const CLOSING = new RegExp(`${SPACE}*/?>`, 'y');
const NEEDS_EXPANDING = /[&\t\n]/;

/** Reads the start tag at the cursor. Its namespaces are not yet resolved. */
export function readStartTag(cursor: Cursor, entities: Entities): XmlElement {
  const start = cursor.offset;
  const name =
    cursor.take(OPENING)?.[1] ?? cursor.fail("this '<' starts no tag", "Write '&lt;' for a less-than sign.");

  const attributes: XmlAttribute[] = [];
  for (let from = cursor.offset, match; (match = cursor.take(ATTRIBUTE)); from = cursor.offset) {
    let text = match[3]!.slice(1, -1);
    if (NEEDS_EXPANDING.test(text)) {
      entities.check(text, cursor.offset - text.length - 1);
      text = entities.expand(text, true);
    }
    const position = cursor.source.span(from + match[1]!.length, cursor.offset);
    attributes.push({ name: match[2]!, localName: match[2]!, namespace: '', text, position });
  }
  if (!cursor.skip(CLOSING)) explainBadTag(cursor, name, start);

  const position = cursor.source.span(start, cursor.offset);
  return {
    name,
    localName: name,
    namespace: '',
    attributes,
    children: [],
    text: '',
    position,
    contentEnd: position.end,
    end: position.end,
  };
}

function explainBadTag(cursor: Cursor, tag: string, tagStart: number): never {
  const isSpaced = cursor.take(new RegExp(`${SPACE}+`, 'y')) !== null;
  if (cursor.offset === cursor.text.length || cursor.sees('<')) {
    cursor.fail(`the tag <${tag}> is never ended`, "End it with '>' or '/>'.", tagStart, tag.length + 1);
  }
  if (/\s/.test(cursor.text[cursor.offset]!)) {
    cursor.fail(`the tag <${tag}> holds a no-break or other special space`, 'Replace it with a plain space.');
  }

  const start = cursor.offset;
  const name = cursor.take(new RegExp(NAME, 'y'))?.[0];
  if (name === undefined || !isSpaced) {
    const remedy = "Put a space between attributes, and write '&quot;' for a quotation mark inside a value.";
    cursor.fail(`the tag <${tag}> needs a space, '>' or '/>' here`, remedy, start);
  }
  if (!cursor.take(new RegExp(`${SPACE}*=${SPACE}*`, 'y'))) {
    const remedy = 'Write it as name="value", and check the quotation marks before it.';
    cursor.fail(`an attribute of <${tag}> has no value`, remedy, start, name.length);
  }
  if (!cursor.take(/["']/y)) {
    cursor.fail(
      `the value of '${name}' is not in quotation marks`,
      `Put it between straight ones: ${name}="…".`,
    );
  }
  const remedy = "Close the quotation marks, or write '&lt;' for a less-than sign.";
  cursor.fail(`the value of '${name}' is never closed, or holds a '<'`, remedy, start, cursor.offset - start);
}
