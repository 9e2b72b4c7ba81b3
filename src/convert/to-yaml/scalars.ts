import { plainValue } from '../../readers/yaml/scalars.js';
import type { YamlText } from './tree.js';

/** What cannot be seen, or is a line end to some programs. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u00a0\u2028\u2029\ufeff\ufffe\uffff]/gu;
const NEEDS_QUOTES = /^[\s?:,[\]{}#&*!|>'"%@`]|^-(?:\s|$)|^---|^\.\.\.|^<<$|:(?:\s|$)|\s#|\s$/;
const NEEDS_QUOTES_IN_FLOW = /[,[\]{}]/;

/** A scalar on one line, quoted if it would not be read back as the same text. */
export function inlineScalar({ text, isBare }: YamlText, isInFlow: boolean): string {
  if (isBare) return text;
  const isPrintable = text.search(UNPRINTABLE) < 0;
  const needsQuotes = NEEDS_QUOTES.test(text) || (isInFlow && NEEDS_QUOTES_IN_FLOW.test(text));
  if (isPrintable && !needsQuotes && plainValue(text) === text) return text;
  if (isPrintable && /["\\]/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return JSON.stringify(text).replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The header and the lines of a literal block, unless the text has white space that an editor might strip. */
export function literalBlock({ text }: YamlText): [header: string, lines: string[]] | undefined {
  const body = text.replace(/\n$/, '');
  if (!body.includes('\n') || /^\s|[^\S\n]\n|\s$/.test(body)) return undefined;
  if (body.replace(/[\n\t]/g, '').search(UNPRINTABLE) >= 0) return undefined;
  return [body === text ? '|-' : '|', body.split('\n')];
}
