import { SpelParseError } from './errors.js';
import type { LiteralNode } from './node.js';
import { narrowInteger } from './values/numbers.js';

export interface Token {
  readonly kind: 'name' | 'symbol' | 'string' | 'number' | 'end';
  /** A name, a symbol, or the content of a string. */
  readonly text: string;
  readonly offset: number;
  readonly literal?: LiteralNode;
}

const WHITESPACE = /[ \t\r\n]*/y;
const SYMBOL = /[?^$!]\[|\?[.:]|[=!<>]=|&&|\|\||\+\+|--|[-+*/%^(){}[\].,:?!=<>#@&]/y;
const NAME = /[\p{L}_$][\p{L}\p{Nd}_$]*/uy;
const NUMBER = /0x[\da-f]+l?|\d+l|\d+(?:\.\d+)?(?:e[+-]?\d+)?[fd]?/iy;
const INTEGER = /^(0x[\da-f]+|\d+)l?$/i;

/** The tokens of `text`, which starts at offset `base` of what the user wrote. The last is of kind `end`. */
export function tokenize(text: string, base: number): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };

  for (take(WHITESPACE); at < text.length; take(WHITESPACE)) {
    const offset = base + at;
    const first = text[at]!;
    let found: string | undefined;
    if (first === "'" || first === '"') {
      const end = endOfString(text, at, base);
      tokens.push({
        kind: 'string',
        text: text.slice(at + 1, end - 1).replaceAll(first + first, first),
        offset,
      });
      at = end;
    } else if ((found = take(SYMBOL))) {
      tokens.push({ kind: 'symbol', text: found, offset });
    } else if ((found = take(NUMBER))) {
      tokens.push({ kind: 'number', text: found, offset, literal: numberLiteral(found, offset) });
    } else if ((found = take(NAME))) {
      tokens.push({ kind: 'name', text: found, offset });
    } else {
      throw new SpelParseError(
        `unexpected character '${String.fromCodePoint(text.codePointAt(at)!)}'`,
        offset,
      );
    }
  }
  tokens.push({ kind: 'end', text: '', offset: base + text.length });
  return tokens;
}

/** The index after the string literal that opens at `start`. Inside it, a doubled quote stands for one. */
export function endOfString(text: string, start: number, base: number): number {
  const quote = text[start]!;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 2)) {
    if (text[at + 1] !== quote) return at + 1;
  }
  throw new SpelParseError('a string has no closing quote', base + start);
}

function numberLiteral(text: string, offset: number): LiteralNode {
  const digits = INTEGER.exec(text)?.[1];
  if (digits) return { kind: 'literal', value: narrowInteger(BigInt(digits)), integral: true, offset };
  const value = Number.parseFloat(text);
  if (!Number.isFinite(value)) throw new SpelParseError('a number is too large', offset);
  return { kind: 'literal', value, offset };
}

/** Other spellings of operators, and the words that are operators. Words match in any case. */
const OPERATOR_OF: ReadonlyMap<string, string> = new Map(
  Object.entries({
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    eq: '==',
    ne: '!=',
    div: '/',
    mod: '%',
    not: '!',
    '&&': 'and',
    '||': 'or',
    and: 'and',
    or: 'or',
    instanceof: 'instanceof',
    matches: 'matches',
    between: 'between',
  }),
);

/** A cursor over tokens. */
export class Tokens {
  readonly #tokens: readonly Token[];
  #at = 0;

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  peek(ahead: number = 0): Token {
    return this.#tokens[this.#at + ahead] ?? this.#tokens.at(-1)!;
  }

  next(): Token {
    const token = this.peek();
    this.#at++;
    return token;
  }

  sees(symbol: string, ahead: number = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'symbol' && text === symbol;
  }

  skip(symbol: string): boolean {
    const found = this.sees(symbol);
    if (found) this.#at++;
    return found;
  }

  expect(symbol: string): void {
    if (!this.skip(symbol)) throw this.expected(`'${symbol}'`);
  }

  name(what: string): string {
    if (this.peek().kind !== 'name') throw this.expected(what);
    return this.next().text;
  }

  /** Takes the next token if it is one of these operators, however it is spelt. */
  operator<Operator extends string>(operators: readonly Operator[]): Operator | undefined {
    const { kind, text } = this.peek();
    if (kind !== 'symbol' && kind !== 'name') return undefined;
    const spelling = OPERATOR_OF.get(text.toLowerCase()) ?? text;
    const found = operators.find((operator) => operator === spelling);
    if (found) this.#at++;
    return found;
  }

  expected(what: string): SpelParseError {
    const { kind, text, offset } = this.peek();
    // A literal may have come from a placeholder, and so be a secret.
    const found =
      kind === 'end' ? 'the end' : kind === 'string' || kind === 'number' ? `a ${kind}` : `'${text}'`;
    return new SpelParseError(`expected ${what} but found ${found}`, offset);
  }
}
