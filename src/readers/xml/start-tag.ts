import { NAME, type Cursor } from './cursor.js';
import type { XmlAttribute, XmlElement } from './element.js';
import type { Entities } from './entities.js';

const SPACE = String.raw`[ \t\n]`;
const ATTRIBUTE = `${NAME}${SPACE}*=${SPACE}*(?:"[^"<]*"|'[^'<]*')`;
const SPACE_BEFORE_ATTRIBUTE = new RegExp(`${SPACE}+(?=${ATTRIBUTE})`, 'y');
const UP_TO_VALUE = /[^"']*["']/y;
const CLOSING = new RegExp(`${SPACE}*/?>`, 'y');
const NEEDS_EXPANDING = /[&\t\n]/;
const NO_CHILDREN: readonly XmlElement[] = [];

/** Reads the start tag at the cursor. Its namespaces are not yet resolved. */
export function readStartTag(cursor: Cursor, entities: Entities): XmlElement {
  const start = cursor.offset++;
  const name =
    cursor.takeName() ?? cursor.fail("this '<' starts no tag", "Write '&lt;' for a less-than sign.", start);

  const attributes: XmlAttribute[] = [];
  while (cursor.skip(SPACE_BEFORE_ATTRIBUTE)) attributes.push(readAttribute(cursor, entities));
  if (!cursor.skip(CLOSING)) explainBadTag(cursor, name, start);

  const position = cursor.source.span(start, cursor.offset);
  return {
    name,
    localName: name,
    namespace: '',
    // An array that has grown keeps room for 16 more items, and its copy does not.
    attributes: attributes.slice(),
    children: NO_CHILDREN,
    text: '',
    position,
    contentEnd: position.end,
    end: position.end,
  };
}

function readAttribute(cursor: Cursor, entities: Entities): XmlAttribute {
  const start = cursor.offset;
  const name = cursor.takeName()!;
  cursor.skip(UP_TO_VALUE);
  const from = cursor.offset;
  const to = cursor.text.indexOf(cursor.text[from - 1]!, from);
  cursor.offset = to + 1;

  let text = cursor.text.slice(from, to);
  if (NEEDS_EXPANDING.test(text)) {
    entities.check(text, from);
    text = entities.expand(text, true);
  }
  return { name, localName: name, namespace: '', text, position: cursor.source.span(start, cursor.offset) };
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
  const name = cursor.takeName();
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
