import { isAbsolute, relative } from 'node:path';
import { recogniseAcrossCopies } from './copies.js';

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The position of what a program registered through the API. */
export const IN_CODE: Position = { file: '', line: 0, column: 0 };

/** The decoded text of a file, with every line ending folded to `\n`. */
export class Source {
  readonly file: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  span(start: number, end: number = start): Span {
    return new Span(this, start, end);
  }

  lineAt(offset: number): number {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  lineStart(line: number): number {
    return this.#starts()[line - 1] ?? this.text.length;
  }

  lineText(line: number): string {
    const start = this.lineStart(line);
    const end = this.text.indexOf('\n', start);
    return this.text.slice(start, end < 0 ? undefined : end);
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}

/** A stretch of a source. Its line and column are worked out on demand, since most are never shown. */
export class Span implements Position {
  // Private, so that logging an error does not print the whole file and the secrets in it.
  readonly #source: Source;
  readonly start: number;
  readonly end: number;

  constructor(source: Source, start: number, end: number) {
    this.#source = source;
    this.start = start;
    this.end = end;
  }

  get source(): Source {
    return this.#source;
  }

  get file(): string {
    return this.#source.file;
  }

  get line(): number {
    return this.#source.lineAt(this.start);
  }

  get column(): number {
    return this.start - this.#source.lineStart(this.line) + 1;
  }

  toJSON(): Position {
    return { file: this.file, line: this.line, column: this.column };
  }
}

recogniseAcrossCopies(Span, 'Span');

/** A path as people want to read it: relative to the working directory when it lies below it. */
export function displayPath(file: string): string {
  if (!isAbsolute(file)) return file;
  const short = relative(process.cwd(), file);
  return short === '' ? '.' : short.startsWith('..') || isAbsolute(short) ? file : short;
}

/** `payments.xml:3`, for pointing at a second place from within a message. */
export function describeLine(position: Position): string {
  return position.file === '' ? 'registered in code' : `${displayPath(position.file)}:${position.line}`;
}
