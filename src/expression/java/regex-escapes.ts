import { Fault } from '../fault.js';

/** Characters, as they are written between the brackets of a JavaScript class. */
export interface CharacterSet {
  readonly members: string;
  readonly negated: boolean;
}

const SPACE = ' \\t-\\r';
const PUNCTUATION = '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e';

/** Java's `\s` is ASCII only, and JavaScript has no `\h` and another `\v`. */
const SHORTHANDS: Readonly<Record<string, string>> = {
  d: '0-9',
  w: 'A-Za-z0-9_',
  s: SPACE,
  h: '\\t\\p{Zs}\\u180e',
  v: '\\n-\\r\\x85\\u2028\\u2029',
};

const NAMED_SETS: Readonly<Record<string, string>> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  Alpha: 'A-Za-z',
  Digit: '0-9',
  Alnum: 'A-Za-z0-9',
  XDigit: '0-9A-Fa-f',
  Punct: PUNCTUATION,
  Graph: '\\x21-\\x7e',
  Print: '\\x20-\\x7e',
  Blank: ' \\t',
  Cntrl: '\\x00-\\x1f\\x7f',
  Space: SPACE,
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaLetter: '\\p{L}',
  javaDigit: '\\p{Nd}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  IsDigit: '\\p{Nd}',
};

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

/** A cursor over the text of a pattern. */
export class PatternReader {
  #rest: string;

  constructor(pattern: string) {
    this.#rest = pattern;
  }

  get done(): boolean {
    return this.#rest === '';
  }

  sees(prefix: string): boolean {
    return this.#rest.startsWith(prefix);
  }

  /** Consumes a match of `expected`, which must start with `^`. */
  take(expected: RegExp): RegExpExecArray | null {
    const match = expected.exec(this.#rest);
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  /** An escape that stands for a set, such as `\d` or `\p{Alpha}`, if one is next. */
  characterSet(): CharacterSet | undefined {
    const [, letter, name] = this.take(/^\\([dwshv])/i) ?? this.take(/^\\(p)(\{[\w=]+\}|\w)/i) ?? [];
    if (letter === undefined) return undefined;
    const members = name ? namedSet(name.replace(/[{}]/g, '')) : SHORTHANDS[letter.toLowerCase()]!;
    return { members, negated: letter !== letter.toLowerCase() };
  }

  /** The next character, whether plain or escaped. */
  codePoint(): number {
    let match: RegExpExecArray | null;
    if ((match = this.take(/^\\u([dD][89abAB]\w\w)\\u([dD][c-fC-F]\w\w)/))) {
      return String.fromCharCode(Number.parseInt(match[1]!, 16), Number.parseInt(match[2]!, 16)).codePointAt(
        0,
      )!;
    }
    if (
      (match = this.take(/^\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|x\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\})/))
    ) {
      return Number.parseInt(match[1] ?? match[2] ?? match[3]!, 16);
    }
    if ((match = this.take(/^\\0([0-3][0-7]{2}|[0-7]{1,2})/))) return Number.parseInt(match[1]!, 8);
    if ((match = this.take(/^\\c(.)/))) return match[1]!.charCodeAt(0) ^ 64;
    if ((match = this.take(/^\\([tnfrae])/))) return CONTROLS[match[1]!]!;
    if ((match = this.take(/^(?:\\([^a-zA-Z\d])|([^\\]))/u))) return (match[1] ?? match[2]!).codePointAt(0)!;
    throw invalidPattern();
  }
}

export function invalidPattern(): Fault {
  return new Fault('a regular expression is not valid');
}

function namedSet(name: string): string {
  if (Object.hasOwn(NAMED_SETS, name)) return NAMED_SETS[name]!;
  const property = name.replace(/^Is/, '').replace(/^script=/, 'Script=');
  // After `Is` may come a category, a property or a script; JavaScript wants to be told of a script.
  return isUnicodeProperty(property) ? `\\p{${property}}` : `\\p{Script=${property}}`;
}

function isUnicodeProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, 'u').unicode;
  } catch {
    return false;
  }
}
