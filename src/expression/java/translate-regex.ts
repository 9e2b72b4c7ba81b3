import { PatternReader, invalidPattern, type CharacterSet } from './regex-escapes.js';

/** A Java pattern as JavaScript source, for the `u` flag. Java's group n is the group named `gn`. */
export interface Translation {
  readonly source: string;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

const LINE_END = '\\n\\r\\x85\\u2028\\u2029';
const NOT_WITHIN_CRLF = '(?!(?<=\\r)\\n)';
const END_OF_LAST_LINE = `(?=(?:\\r\\n|[${LINE_END}])?$)${NOT_WITHIN_CRLF}`;

const SPECIAL_ESCAPES: Readonly<Record<string, string>> = {
  A: '^',
  z: '$',
  Z: END_OF_LAST_LINE,
  b: '\\b',
  B: '\\B',
  R: `\\r\\n|[\\v\\f${LINE_END}]`,
};

export function translateRegex(pattern: string): Translation {
  return new Translator(unquote(pattern)).translate();
}

/** Flags are worked into the source, since Java can switch them on for a part of a pattern. */
class Translator {
  readonly #reader: PatternReader;
  readonly #groupNames = new Map<string, number>();
  #groupCount = 0;
  #atomicCount = 0;
  #flags = '';

  constructor(pattern: string) {
    this.#reader = new PatternReader(pattern);
  }

  translate(): Translation {
    const source = this.#alternatives();
    if (!this.#reader.done) throw invalidPattern();
    return { source, groupCount: this.#groupCount, groupNames: this.#groupNames };
  }

  #alternatives(): string {
    const reader = this.#reader;
    let source = '';
    for (this.#skipComments(); !reader.done && !reader.sees(')'); this.#skipComments()) {
      const flags = reader.take(/^\(\?([imsxu]*)(?:-([imsxu]*))?\)/);
      if (flags) this.#switchFlags(flags);
      else source += reader.take(/^\|/) ? '|' : this.#quantified(this.#atom());
    }
    return source;
  }

  #quantified(atom: string): string {
    this.#skipComments();
    const [, quantifier, mode] = this.#reader.take(/^([*+?]|\{\d+(?:,\d*)?\})([?+]?)/) ?? [];
    if (!quantifier) return atom;
    return mode === '+' ? this.#atomic(atom + quantifier) : atom + quantifier + mode;
  }

  /** Always one unit, so that a quantifier may follow. */
  #atom(): string {
    const reader = this.#reader;
    const multiline = this.#flags.includes('m');
    if (reader.take(/^\(/)) return this.#group();
    if (reader.take(/^\[/)) return this.#characterClass();
    if (reader.take(/^\./)) return this.#flags.includes('s') ? '[^]' : `[^${LINE_END}]`;
    if (reader.take(/^\^/)) return multiline ? `(?:(?<![^${LINE_END}])${NOT_WITHIN_CRLF}(?!$))` : '(?:^)';
    if (reader.take(/^\$/))
      return `(?:${multiline ? `(?![^${LINE_END}])${NOT_WITHIN_CRLF}` : END_OF_LAST_LINE})`;
    if (reader.take(/^[*+?{]/)) throw invalidPattern();

    const [, special, number, name] = reader.take(/^\\(?:([AzZbBR])|([1-9])|k<(\w+)>)/) ?? [];
    if (special) return `(?:${SPECIAL_ESCAPES[special]})`;
    if (number || name) return `\\k<g${number ?? this.#groupNames.get(name!)}>`;
    const set = reader.characterSet();
    if (set) return bracket(set);
    const codePoint = reader.codePoint();
    return `[${this.#range(codePoint, codePoint)}]`;
  }

  #group(): string {
    const reader = this.#reader;
    const outerFlags = this.#flags;
    const flags = reader.take(/^\?([imsxu]*)(?:-([imsxu]*))?:/);
    if (flags) this.#switchFlags(flags);
    const special = flags ? '?:' : reader.take(/^\?(?:<?[=!]|>)/)?.[0];
    const opening = special ?? this.#capture(reader.take(/^\?<([a-zA-Z][a-zA-Z\d]*)>/)?.[1]);
    const body = this.#alternatives();
    if (!reader.take(/^\)/)) throw invalidPattern();
    this.#flags = outerFlags;
    return opening === '?>' ? this.#atomic(body) : `(?:(${opening}${body}))`;
  }

  #capture(name: string | undefined): string {
    this.#groupCount++;
    if (name !== undefined) {
      if (this.#groupNames.has(name)) throw invalidPattern();
      this.#groupNames.set(name, this.#groupCount);
    }
    return `?<g${this.#groupCount}>`;
  }

  /** A lookahead never gives back what it matched, which is what an atomic group promises. */
  #atomic(body: string): string {
    const name = `a${this.#atomicCount++}`;
    return `(?:(?=(?<${name}>${body}))\\k<${name}>)`;
  }

  /** Java's classes nest and intersect: `[a-z&&[^aeiou]]`. */
  #characterClass(): string {
    const negated = this.#reader.take(/^\^/) !== null;
    let source = this.#union(true);
    while (this.#reader.take(/^&&/)) source = `(?:(?=${source})${this.#union(false)})`;
    if (!this.#reader.take(/^\]/)) throw invalidPattern();
    return negated ? complement(source) : source;
  }

  #union(atStart: boolean): string {
    const reader = this.#reader;
    const nested: string[] = [];
    let members = '';
    // Right after the opening bracket, a closing one is a member.
    for (let first = atStart; first || !(reader.sees(']') || reader.sees('&&')); first = false) {
      const set = reader.characterSet();
      if (set?.negated) nested.push(bracket(set));
      else if (set) members += set.members;
      else if (reader.take(/^\[/)) nested.push(this.#characterClass());
      else {
        const from = reader.codePoint();
        members += this.#range(from, reader.take(/^-(?![[\]])/) ? reader.codePoint() : from);
      }
      this.#skipComments();
    }
    // In a lookahead, so that members which overlap give the engine nothing to backtrack over.
    return nested.length === 0 ? `[${members}]` : `(?:(?=[${members}]|${nested.join('|')})[^])`;
  }

  /** Case is ignored for ASCII only, unless the flag `u` is on as well. */
  #range(from: number, to: number): string {
    let members = from === to ? escape(from) : `${escape(from)}-${escape(to)}`;
    if (!this.#flags.includes('i')) return members;
    const last = Math.min(to, this.#flags.includes('u') ? 0x1fff : 0x7f);
    for (let codePoint = from; codePoint <= last; codePoint++) {
      const character = String.fromCodePoint(codePoint);
      for (const other of [character.toUpperCase(), character.toLowerCase()]) {
        if (other !== character && other.length === 1) members += escape(other.charCodeAt(0));
      }
    }
    return members;
  }

  #switchFlags([, on = '', off = '']: RegExpExecArray): void {
    this.#flags = [...(this.#flags + on)].filter((flag) => !off.includes(flag)).join('');
  }

  #skipComments(): void {
    if (this.#flags.includes('x')) this.#reader.take(/^(?:\s|#.*)+/);
  }
}

/** Spells out `\Q…\E`. */
function unquote(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted: string | undefined) =>
    quoted === undefined
      ? whole
      : quoted.replace(/./gsu, (character) => `\\x{${hex(character.codePointAt(0)!)}}`),
  );
}

function bracket({ members, negated }: CharacterSet): string {
  return `[${negated ? '^' : ''}${members}]`;
}

function complement(source: string): string {
  return source.startsWith('[') ? `[^${source.slice(1)}` : `(?:(?!${source})[^])`;
}

function escape(codePoint: number): string {
  return `\\u{${hex(codePoint)}}`;
}

function hex(codePoint: number): string {
  return codePoint.toString(16);
}
