import { errorOf } from '../../diagnostics/errors.js';
import type { Source } from '../../diagnostics/position.js';
import type { PropertyEntries } from './property-entry.js';

/** One entry, its continuation lines joined. */
interface LogicalLine {
  text: string;
  /** For each physical line, where it starts in `text` and in the source. */
  readonly pieces: { readonly index: number; readonly offset: number }[];
}

const INDENT = /^[ \t\f]*/;
const SEPARATOR = /^[ \t\f]*[=:]?[ \t\f]*/;
const ESCAPE = /\\(u[\da-fA-F]{4}|[^])/g;
const CONTROL_CHARACTERS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads the `.properties` format, by the rules of `java.util.Properties`. */
export function parseProperties(source: Source): PropertyEntries {
  const entries: PropertyEntries = new Map();
  for (const line of logicalLines(source.text)) {
    const keyEnd = endOfKey(line.text);
    const valueStart = keyEnd + SEPARATOR.exec(line.text.slice(keyEnd))![0].length;
    entries.set(unescape(source, line, 0, keyEnd), {
      text: unescape(source, line, valueStart, line.text.length),
      position: source.span(offsetOf(line, valueStart), offsetOf(line, line.text.length)),
    });
  }
  return entries;
}

function* logicalLines(text: string): Generator<LogicalLine> {
  let line: LogicalLine = { text: '', pieces: [] };
  let nextOffset = 0;
  for (const physical of text.split('\n')) {
    const content = physical.replace(INDENT, '');
    const offset = nextOffset + physical.length - content.length;
    nextOffset += physical.length + 1;
    if (line.text === '' && /^(?:[#!]|$)/.test(content)) continue;

    const continues = endsInLoneBackslash(content);
    line.pieces.push({ index: line.text.length, offset });
    line.text += continues ? content.slice(0, -1) : content;
    if (continues) continue;
    yield line;
    line = { text: '', pieces: [] };
  }
  if (line.text !== '') yield line;
}

function endsInLoneBackslash(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function endOfKey(text: string): number {
  let index = 0;
  while (index < text.length && !'=: \t\f'.includes(text[index]!)) index += text[index] === '\\' ? 2 : 1;
  return index;
}

function offsetOf(line: LogicalLine, index: number): number {
  const piece = line.pieces.findLast((candidate) => candidate.index <= index)!;
  return piece.offset + index - piece.index;
}

function unescape(source: Source, line: LogicalLine, start: number, end: number): string {
  return line.text.slice(start, end).replace(ESCAPE, (_, escaped: string, index: number) => {
    if (escaped.length > 1) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    if (escaped !== 'u') return CONTROL_CHARACTERS[escaped] ?? escaped;
    const offset = offsetOf(line, start + index);
    throw errorOf({
      code: 'syntax',
      message: '\\u is not followed by four hexadecimal digits',
      remedy: 'Complete the escape, as in \\u00e9. For a backslash, as in a Windows path, write \\\\.',
      position: source.span(offset, offset + 2),
    });
  });
}
