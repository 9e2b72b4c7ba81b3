import { XSI_NAMESPACE } from '../../readers/xml/prefixes.js';

const START = String.raw`A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u167f\u1681-\u1fff\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\u{10000}-\u{effff}`;
const NAME = new RegExp(String.raw`^[${START}][\u0300-\u036f${START}\d.\xb7-]*$`, 'u');
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** An element that is to be written. It has text or children, never both. */
export interface Tag {
  readonly name: string;
  readonly namespace: string;
  readonly attributes: [name: string, text: string][];
  readonly children: Tag[];
  text: string;
}

export function tagOf(name: string, namespace: string): Tag {
  return { name, namespace, attributes: [], children: [], text: '' };
}

/** A name without a prefix. */
export function isElementName(name: string): boolean {
  return NAME.test(name);
}

export function isAttributeName(name: string): boolean {
  return name !== 'xmlns' && NAME.test(name.replace(/^xml:/, ''));
}

/** The first character that XML cannot hold even as a reference, as `U+0000`. */
export function forbiddenCharacter(text: string): string | undefined {
  const code = FORBIDDEN.exec(text)?.[0].charCodeAt(0);
  return code === undefined ? undefined : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function printDocument(root: Tag, formatted: boolean): string {
  if (usesXsi(root)) root.attributes.unshift(['xmlns:xsi', XSI_NAMESPACE]);
  const lineBreak = formatted ? '\n' : '';
  return `<?xml version="1.0" encoding="UTF-8"?>${print(root, '', lineBreak)}${lineBreak}`;
}

function usesXsi({ attributes, children }: Tag): boolean {
  return attributes.some(([name]) => name.startsWith('xsi:')) || children.some(usesXsi);
}

function print({ name, namespace, attributes, children, text }: Tag, outer: string, margin: string): string {
  let start = `${margin}<${name}`;
  if (namespace !== outer) start += attribute('xmlns', namespace);
  for (const each of attributes) start += attribute(...each);
  if (children.length === 0)
    return text ? `${start}>${text.replace(/[&<>\r]/g, escaped)}</${name}>` : `${start}/>`;
  const content = children.map((child) => print(child, namespace, margin && `${margin}  `)).join('');
  return `${start}>${content}${margin}</${name}>`;
}

/** A parser would turn a written line break or tab into a space. */
function attribute(name: string, text: string): string {
  return ` ${name}="${text.replace(/[&<>"\t\n\r]/g, escaped)}"`;
}

function escaped(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}
