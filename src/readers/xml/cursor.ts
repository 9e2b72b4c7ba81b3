import type { Source } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { Unreadable, type Report } from '../report.js';

const LETTER = String.raw`A-Za-z_:\xc0-\u167f\u1681-\u1fff\u2070-\u218f\u2c00-\u2fef\u3001-\udb7f\udc00-\udfff\uf900-\ufdcf`;
/** The pattern of an XML name. */
export const NAME = String.raw`[${LETTER}][${LETTER}\d.\xb7-]*`;
const NAME_HERE = new RegExp(NAME, 'y');

/** A place in the text of an XML file, and the way to report what is wrong there. */
export class Cursor {
  readonly source: Source;
  readonly text: string;
  offset = 0;
  readonly #report: Report;
  readonly #names = new Map<string, string>();

  constructor(source: Source, report: Report) {
    this.source = source;
    this.text = source.text;
    this.#report = report;
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.offset);
  }

  /** Moves over what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match;
  }

  /** Like `take`, but cheaper where the match is not needed. */
  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const matches = pattern.test(this.text);
    if (matches) this.offset = pattern.lastIndex;
    return matches;
  }

  /** Moves over a name. A file repeats a few names many times, so they share one string each. */
  takeName(): string | undefined {
    const start = this.offset;
    if (!this.skip(NAME_HERE)) return undefined;
    const name = this.text.slice(start, this.offset);
    if (!this.#names.has(name)) this.#names.set(name, name);
    return this.#names.get(name);
  }

  /** Moves over a construct that starts here with `opening`. */
  skipPast(opening: string, closing: string, what: string): void {
    const end = this.text.indexOf(closing, this.offset + opening.length);
    if (end < 0) this.fail(`${what} is never closed`, `End it with ${closing}.`, this.offset, opening.length);
    this.offset = end + closing.length;
  }

  skipComment(): void {
    const start = this.offset;
    this.skipPast('<!--', '-->', 'this comment');
    const dashes = this.text.indexOf('--', start + 4);
    if (dashes < this.offset - 3) {
      this.complain(
        "a comment cannot hold '--'",
        'Put a space between the dashes. Comments do not nest.',
        dashes,
        2,
      );
    }
  }

  /** Reports a mistake that leaves the structure of the file clear. */
  complain(message: string, remedy: string, start: number, length = 1): void {
    this.#report.addFinding(this.#finding(message, remedy, start, length));
  }

  fail(message: string, remedy: string, start = this.offset, length = 1): never {
    throw new Unreadable(this.#finding(message, remedy, start, length));
  }

  exceed(message: string, remedy: string, start: number, length: number): never {
    throw new Unreadable({ ...this.#finding(message, remedy, start, length), code: 'limit-exceeded' });
  }

  #finding(message: string, remedy: string, start: number, length: number): Finding {
    return { code: 'syntax', message, remedy, position: this.source.span(start, start + length) };
  }
}
