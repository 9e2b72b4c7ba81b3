import type { Span } from './position.js';
import { secretRanges } from './secret-ranges.js';
import { MASK } from './secrets.js';

const MAX_WIDTH = 140;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu;

export interface CodeFrame {
  readonly gutter: string;
  readonly text: string;
  /** The carets, with the spaces that put them under the span. */
  readonly marker: string;
}

/** The line of a span, with secrets masked and cut to a readable width. */
export function codeFrame(span: Span): CodeFrame {
  const { source, line } = span;
  let text = source.lineText(line);
  let start = span.column - 1;
  let end = Math.min(start + span.end - span.start, text.length);

  for (const [from, to] of secretRanges(source, line).reverse()) {
    const shift = MASK.length - (to - from);
    text = text.slice(0, from) + MASK + text.slice(to);
    start = start >= to ? start + shift : Math.min(start, from);
    end = end >= to ? end + shift : end > from ? from + MASK.length : end;
  }

  const cut = text.length > MAX_WIDTH ? Math.max(0, start - MAX_WIDTH / 2) : 0;
  const before = (cut > 0 ? '…' : '') + printable(text.slice(cut, start));
  const marked = printable(text.slice(start, Math.min(end, cut + MAX_WIDTH)));
  const after = printable(text.slice(Math.max(start, end), cut + MAX_WIDTH));
  return {
    gutter: String(line),
    text: before + marked + after + (text.length > cut + MAX_WIDTH ? '…' : ''),
    marker: ' '.repeat(widthOf(before)) + '^'.repeat(Math.max(1, widthOf(marked))),
  };
}

/** Control characters from a file must not reach the terminal. */
function printable(text: string): string {
  return text.replaceAll('\t', '  ').replace(/\p{Cc}/gu, '\ufffd');
}

function widthOf(text: string): number {
  return [...text.replace(WIDE, '..')].length;
}
