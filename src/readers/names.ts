import type { Word } from '../definitions/value.js';
import { itemsOf, wordOf, type Node } from './document.js';

/** What text copied from a web page often has in the place of a space. */
export const SPECIAL_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/;

const SEPARATORS = /[,; \t\n\r]+/;

export function splitNames(text: string): string[] {
  return text.split(SEPARATORS).filter((name) => name !== '');
}

/** The names in `name` or `depends-on`. Those in a sequence are taken whole. */
export function namesIn(node: Node | undefined): Word[] {
  if (node === undefined) return [];
  if (node.kind !== 'scalar') return itemsOf(node).flatMap((item) => wordOf(item) ?? []);
  return splitNames(node.text).map((text) => ({ text, position: node.position }));
}

/** Trims ASCII white space only, as Spring does: a no-break or ideographic space is text. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
