import { type Dialect, type Token, tokenAt } from './tokens.js';

export interface ScriptStatement {
  readonly sql: string;
  /** The offset of its first token. */
  readonly start: number;
}

const ROUTINES = /^(?:TRIGGER|PROCEDURE|FUNCTION|EVENT)$/;
const OTHER_OBJECTS = /^(?:TABLE|VIEW|INDEX|SEQUENCE|TYPE|SCHEMA|DATABASE)$/;
/** MySQL's own blocks, which lie inside a BEGIN and so need no counting. */
const INNER_BLOCKS = /^(?:IF|CASE|LOOP|WHILE|REPEAT|FOR)$/;

/** Cuts a script at each separator that is outside strings, comments and the bodies of routines. */
export function splitScript(script: string, dialect: Dialect, separator = ';'): ScriptStatement[] {
  const statements: ScriptStatement[] = [];
  let delimiter = separator;
  let position = 0;
  for (let first = tokenAt(script, 0, dialect); first; first = tokenAt(script, position, dialect)) {
    const directive = dialect === 'mysql' && matchAt(/delimiter[ \t]+(\S+)/iy, script, first.start);
    if (directive) {
      delimiter = directive[1]!;
      position = first.start + directive[0].length;
    } else if (delimits(script, first.start, delimiter)) {
      position = first.start + delimiter.length;
    } else if (first.kind === 'comment') {
      position = first.end;
    } else {
      const { end, next } = findEnd(script, first, dialect, delimiter);
      statements.push({ sql: script.slice(first.start, end), start: first.start });
      position = next;
    }
  }
  return statements;
}

function findEnd(
  script: string,
  first: Token,
  dialect: Dialect,
  delimiter: string,
): { end: number; next: number } {
  const nesting = delimiter === ';' ? new Nesting(script, dialect) : undefined;
  let end = first.start;
  let previousEnd = first.start;
  for (let token: Token | undefined = first; token; token = tokenAt(script, token.end, dialect)) {
    if (delimiter === '\n' && script.slice(previousEnd, token.start).includes('\n'))
      return { end, next: token.start };
    if (!nesting?.isOpen && delimits(script, token.start, delimiter))
      return { end, next: token.start + delimiter.length };
    previousEnd = token.end;
    if (token.kind === 'comment') continue;
    nesting?.see(token);
    end = token.end;
  }
  return { end, next: script.length };
}

/** A separator that could be part of a statement, such as `GO` or `/`, has to stand alone on its line. */
function delimits(script: string, offset: number, delimiter: string): boolean {
  if (!script.startsWith(delimiter, offset)) return false;
  if (!/^(?:\w+|\/)$/.test(delimiter)) return true;
  const lineEnd = script.indexOf('\n', offset);
  return (
    script.slice(script.lastIndexOf('\n', offset) + 1, lineEnd < 0 ? undefined : lineEnd).trim() === delimiter
  );
}

function matchAt(sticky: RegExp, text: string, offset: number): RegExpExecArray | null {
  sticky.lastIndex = offset;
  return sticky.exec(text);
}

/** Follows the parentheses and BEGIN … END blocks of one statement, inside which a semicolon ends nothing. */
class Nesting {
  readonly #script: string;
  readonly #dialect: Dialect;
  #kind: 'unread' | 'create' | 'routine' | 'plain' = 'unread';
  #previous = '';
  #parentheses = 0;
  #blocks = 0;

  constructor(script: string, dialect: Dialect) {
    this.#script = script;
    this.#dialect = dialect;
  }

  get isOpen(): boolean {
    return this.#parentheses > 0 || this.#blocks > 0;
  }

  see(token: Token): void {
    const text = token.kind === 'quoted' ? 'quoted' : token.text.toUpperCase();
    if (text === '(') this.#parentheses++;
    else if (text === ')') this.#parentheses--;
    else if (this.#parentheses === 0 && this.#kind !== 'plain') this.#seeAtTop(text, token);
    this.#previous = text;
  }

  #seeAtTop(text: string, token: Token): void {
    if (this.#kind === 'unread') {
      const isBlock = text === 'BEGIN' && this.#after(token) === 'NOT' && this.#dialect === 'mysql';
      this.#kind = isBlock ? 'routine' : text === 'CREATE' ? 'create' : 'plain';
      if (isBlock) this.#blocks++;
    } else if (this.#kind === 'create') {
      if (ROUTINES.test(text)) this.#kind = 'routine';
      else if (OTHER_OBJECTS.test(text)) this.#kind = 'plain';
    } else if (text === 'BEGIN' && this.#opensBlock(token)) {
      this.#blocks++;
    } else if (text === 'END' && /^(?:;|BEGIN|ATOMIC)$/.test(this.#previous)) {
      // The END of a CASE expression never follows one of those.
      if (!INNER_BLOCKS.test(this.#after(token))) this.#blocks--;
    }
  }

  /** A column may be named `begin` too. */
  #opensBlock(token: Token): boolean {
    const next = this.#after(token);
    if (this.#dialect === 'postgres') return next === 'ATOMIC';
    if (this.#dialect === 'sqlite') return /^(?:SELECT|INSERT|UPDATE|DELETE|REPLACE|WITH|VALUES)$/.test(next);
    return this.#previous !== '.' && /^[\w(`]/.test(next) && !/^(?:FROM|INTO|IS|AND|OR|AS)$/.test(next);
  }

  #after({ end }: Token): string {
    let next = tokenAt(this.#script, end, this.#dialect);
    while (next?.kind === 'comment') next = tokenAt(this.#script, next.end, this.#dialect);
    return next?.text.toUpperCase() ?? '';
  }
}
