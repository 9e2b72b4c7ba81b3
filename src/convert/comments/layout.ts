import type { Source } from '../../diagnostics/position.js';

/** The comments of a file, and the parts that they stand between. */
export interface Layout {
  readonly source: Source;
  readonly root: Region;
  /** In the order of the file. */
  readonly comments: readonly Comment[];
}

/** An XML element, or a YAML pair or item. */
export interface Region {
  readonly start: number;
  readonly end: number;
  /** Given where only its indentation says what a comment belongs to. */
  readonly indent?: number;
  readonly children: readonly Region[];
}

export interface Comment {
  readonly start: number;
  readonly end: number;
  /** Without the marks of a comment. There is always one line, which may be empty. */
  readonly lines: readonly string[];
}

/** Whether a comment silences warnings on a line, so that it must stay next to that line. */
export function isDirective(lines: readonly string[]): boolean {
  return /^\s*ioc-ignore\s/.test(lines[0] ?? '');
}

export function indentAt(source: Source, offset: number): number {
  return offset - source.lineStart(source.lineAt(offset));
}

export function startsLine(source: Source, offset: number): boolean {
  return source.text.slice(offset - indentAt(source, offset), offset).trim() === '';
}
