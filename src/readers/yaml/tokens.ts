import type { Source } from '../../diagnostics/position.js';
import { scalar, type Scalar } from '../document.js';
import { yamlLexing } from './library.js';
import { plainValue } from './scalars.js';

/** Thrown at the first thing that is not everyday YAML, be it right or wrong. */
export class Unusual extends Error {}

const PUNCTUATION = new Set(['-', ':', ',', '[', ']', '{', '}']);
const UNUSUAL_PLAIN_SCALAR = /^(?:$|[@`%,|>])|[\t\n]/;
const SIMPLY_QUOTED = /^(?:"[^"\\\n]*"|'[^'\n]*')$/;

/** The tokens of the library's lexer, one at a time, without white space and comments. */
export class Tokens {
  /** The punctuation itself, `scalar`, or `end`. */
  kind = '';
  scalar: Scalar | undefined;
  start = 0;
  column = 0;
  startsLine = true;
  /** Where the token before this one stands. */
  previousStart = 0;
  previousEnd = 0;
  readonly #source: Source;
  readonly #lexemes: Iterator<string, void>;
  readonly #marks = yamlLexing().CST;
  #offset = 0;
  #lineStart = 0;

  constructor(source: Source) {
    this.#source = source;
    this.#lexemes = new (yamlLexing().Lexer)().lex(source.text);
    this.advance();
    if (this.kind !== '---') return;
    this.advance();
    if (!this.startsLine) throw new Unusual();
  }

  advance(): void {
    this.previousStart = this.start;
    this.previousEnd = this.#offset;
    this.startsLine = this.kind === '';
    this.scalar = undefined;
    const lexeme = this.#skipBlanks();
    this.start = this.#offset;
    this.column = this.#offset - this.#lineStart;

    if (lexeme === undefined) {
      this.kind = 'end';
      this.column = -1;
      this.startsLine = true;
    } else if (PUNCTUATION.has(lexeme) || (lexeme === '---' && this.kind === '')) {
      this.kind = lexeme;
      this.#offset += lexeme.length;
    } else {
      this.kind = 'scalar';
      this.scalar = lexeme === this.#marks.SCALAR ? this.#readPlain() : this.#readQuoted(lexeme);
    }
  }

  #skipBlanks(): string | undefined {
    for (;;) {
      const lexeme = this.#lexemes.next().value as string | undefined;
      if (lexeme === '\n') {
        this.#lineStart = this.#offset + 1;
        this.startsLine = true;
      } else if (lexeme?.[0] === ' ') {
        if (lexeme.includes('\t')) throw new Unusual();
      } else if (lexeme?.[0] === '#') {
        const isApart = this.#offset > this.previousEnd || this.#offset === 0;
        if (!isApart || lexeme[1] === '{') throw new Unusual();
      } else if (lexeme === this.#marks.DOCUMENT) {
        continue;
      } else {
        return lexeme;
      }
      this.#offset += lexeme.length;
    }
  }

  #readPlain(): Scalar {
    const text = this.#lexemes.next().value as string;
    if (UNUSUAL_PLAIN_SCALAR.test(text)) throw new Unusual();
    return scalar(text, this.#source.span(this.start, (this.#offset += text.length)), plainValue(text));
  }

  #readQuoted(lexeme: string): Scalar {
    const position = this.#source.span(this.start, (this.#offset += lexeme.length));
    if (SIMPLY_QUOTED.test(lexeme)) return scalar(lexeme.slice(1, -1), position);
    if (!/^["'].+$/.test(lexeme)) throw new Unusual();
    const type = lexeme[0] === '"' ? 'double-quoted-scalar' : 'single-quoted-scalar';
    const { value } = this.#marks.resolveAsScalar(
      { type, source: lexeme, offset: 0, indent: 0 },
      true,
      () => {
        throw new Unusual();
      },
    );
    return scalar(value, position);
  }
}
