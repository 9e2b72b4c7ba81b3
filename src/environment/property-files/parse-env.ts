import type { Source } from '../../diagnostics/position.js';
import type { PropertyEntries } from './property-entry.js';

const ASSIGNMENT = /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?=\s))[^\S\n]*/y;
const REST_IS_COMMENT = /[^\S\n]*(?:#|\n|$)/y;
const QUOTES = ['"', "'", '`'];

/** Reads a `.env` file. As in Node and dotenv, a line that assigns nothing is passed over. */
export function parseEnv(source: Source): PropertyEntries {
  const { text } = source;
  const entries: PropertyEntries = new Map();
  for (let offset = 0; offset < text.length; offset = endOfLine(text, offset) + 1) {
    ASSIGNMENT.lastIndex = offset;
    const key = ASSIGNMENT.exec(text)?.[1];
    if (key === undefined) continue;
    const start = ASSIGNMENT.lastIndex;
    offset = endOfQuoted(text, start) ?? endOfBare(text, start);
    entries.set(key, { text: unquote(text.slice(start, offset)), position: source.span(start, offset) });
  }
  return entries;
}

/** A quoted value may span lines. Its closing quote is the last thing on a line, comments aside. */
function endOfQuoted(text: string, start: number): number | undefined {
  const quote = text.charAt(start);
  if (!QUOTES.includes(quote)) return undefined;
  let end: number | undefined;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    REST_IS_COMMENT.lastIndex = at + 1;
    if (REST_IS_COMMENT.test(text)) end = at + 1;
    // A quote after a backslash closes the value only if no later one does, as in "C:\data\".
    if (text[at - 1] !== '\\') break;
  }
  return end;
}

function endOfBare(text: string, start: number): number {
  const [beforeComment] = text.slice(start, endOfLine(text, start)).split('#', 1);
  return start + beforeComment!.trimEnd().length;
}

function endOfLine(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function unquote(written: string): string {
  const quote = written.charAt(0);
  if (written.length < 2 || !QUOTES.includes(quote) || !written.endsWith(quote)) return written;
  const inner = written.slice(1, -1);
  return quote === '"' ? inner.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : inner;
}
