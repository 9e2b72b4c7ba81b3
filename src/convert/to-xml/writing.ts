import type { Word } from '../../definitions/value.js';
import { type Node, fieldsOf, get, wordOf } from '../../readers/document.js';
import { springNamespace } from '../../readers/namespaces.js';
import { NAME } from '../../readers/xml/cursor.js';
import type { Spellings } from '../literals/spell-literals.js';
import { refuse } from './tag.js';

const XML_NAME = new RegExp(`^${NAME}$`);

/** What is handed down while a YAML document becomes XML elements. */
export interface Writing {
  readonly spellings: Spellings;
  /** The prefixes that the root must declare, with their URIs. All of a file's blocks share them. */
  readonly declared: Map<string, Word>;
  /** The URI of a YAML prefix here. */
  readonly namespaceOf: (prefix: string) => string;
}

export function outermostWriting(spellings: Spellings): Writing {
  return { spellings, declared: new Map(), namespaceOf: springNamespace };
}

export function writingIn(block: Node, outer: Writing): Writing {
  const own = new Map(Array.from(fieldsOf(get(block, 'namespaces')), ({ key, value }) => [key.text, value]));
  return { ...outer, namespaceOf: (prefix) => wordOf(own.get(prefix))?.text ?? outer.namespaceOf(prefix) };
}

/** Declares a YAML prefix, and gives the prefix that XML knows its namespace by. */
export function declare({ text, position }: Word, { declared, namespaceOf }: Writing): string {
  const uri = namespaceOf(text);
  const isUsable = (prefix: string): boolean =>
    isName(prefix) && !/^(?:xml|xsi$)/i.test(prefix) && (declared.get(prefix)?.text ?? uri) === uri;
  let prefix = text;
  for (let count = 1; !isUsable(prefix); count++) prefix = `ns${count}`;
  declared.set(prefix, { text: uri, position });
  return prefix;
}

/** A name without a prefix. */
export function checkedName({ text, position }: Word): string {
  if (isName(text)) return text;
  return refuse(
    `'${text}' cannot be a name in XML`,
    'Use letters, digits and dashes, from a letter.',
    position,
  );
}

function isName(text: string): boolean {
  return XML_NAME.test(text) && !text.includes(':');
}
