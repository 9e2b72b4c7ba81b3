import { Scanner } from './scanner.js';
import { type Field, type Fields, type Items, MAX_DEPTH, type Token, type Tree, token } from './tree.js';

const BLANKS = /(?:\s+|#[^\n]*)*/y;
const AT_START_OF_LINE = /(?<=\n *)/y;
const REST_OF_LINE = /[^\n]*/y;
const DOCUMENT_MARK = /(?<![^\n])(?:(?:---|\.\.\.)(?=\s|$)|%[^\n]*)/y;
const ANCHORS_AND_TAGS = /[ \t]*(?:[&!][^\s,[\]{}]*[ \t]*)*/y;
const DASH = /-(?=\s|$)/y;
const COLON = /[ \t]*:(?=\s|$)/y;
const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'/y;
const PLAIN = /(?:[^\s:]+|:(?=\S)|[ \t]+(?=[^\s#:]))*/y;
const PLAIN_IN_FLOW = /(?:\$\{|[^\s:,[\]{}]|:(?=[^\s,[\]{}])|[ \t]+(?=[^\s#:,[\]{}]))*/y;

/** The documents in YAML that need not parse. Indentation ends whatever quote or bracket is left open. */
export function scanYaml(text: string): Tree[] {
  return new YamlScanner(text).documents();
}

class YamlScanner extends Scanner {
  documents(): Tree[] {
    const documents: Tree[] = [];
    while ((this.take(BLANKS), !this.isDone)) {
      const start = this.at;
      const document = this.take(DOCUMENT_MARK) ? undefined : this.#block(-1, 0);
      if (document) documents.push(document);
      if (this.at === start) this.at++;
    }
    return documents;
  }

  /** Moves to the next content, and gives its column. That of the end of a document is -1. */
  #column(): number {
    this.take(BLANKS);
    if (this.isDone || this.sees(DOCUMENT_MARK)) return -1;
    return this.at - this.text.lastIndexOf('\n', this.at) - 1;
  }

  /** What stands to the right of the column `outer`. */
  #block(outer: number, depth: number): Tree | undefined {
    if (this.#column() <= outer || depth > MAX_DEPTH) return undefined;
    this.take(ANCHORS_AND_TAGS);
    const column = this.#column();
    if (column <= outer) return undefined;
    if (this.sees(DASH)) return this.#sequence(column, depth);
    if (this.sees(/[[{|>]/y)) return this.#inline(outer, depth);
    return this.#mappingOrScalar(column, depth);
  }

  #sequence(column: number, depth: number): Items {
    const items: Tree[] = [];
    while (this.#reaches(column) && this.take(DASH)) {
      const item = this.#block(column, depth + 1);
      if (item) items.push(item);
    }
    return { kind: 'items', items };
  }

  #mappingOrScalar(column: number, depth: number): Fields | Token {
    const fields: Field[] = [];
    let hasColon = false;
    while (this.#reaches(column) && !this.sees(DASH)) {
      const key = this.#scalar(PLAIN);
      hasColon = this.take(COLON) !== undefined;
      fields.push({ key, value: hasColon ? this.#valueOfKey(column, depth + 1) : undefined });
      if (!hasColon) this.take(REST_OF_LINE);
    }
    return fields.length === 1 && !hasColon ? fields[0]!.key : { kind: 'fields', fields };
  }

  /** Passes over what is indented further, and tells whether the next content is in a column. */
  #reaches(column: number): boolean {
    while (this.#column() > column) this.take(REST_OF_LINE);
    return this.#column() === column;
  }

  #valueOfKey(column: number, depth: number): Tree | undefined {
    this.take(ANCHORS_AND_TAGS);
    if (!this.sees(/[\n#]|$/y)) return this.#inline(column, depth);
    const isUnindentedList = this.#column() === column && this.sees(DASH);
    return isUnindentedList ? this.#sequence(column, depth) : this.#block(column, depth);
  }

  #inline(outer: number, depth: number): Tree | undefined {
    if (this.take(/[|>][^\n]*/y)) {
      const start = this.at;
      this.take(new RegExp(`(?:\\n(?: {${outer + 1}}[^\\n]*| *(?=\\n)))*`, 'y'));
      return token(this.text.slice(start, this.at), start, true);
    }
    return this.sees(/[[{]/y) ? this.#flow(outer, depth) : this.#scalar(PLAIN);
  }

  #flow(outer: number, depth: number): Tree | undefined {
    this.take(ANCHORS_AND_TAGS);
    const opening = depth > MAX_DEPTH ? undefined : this.take(/[[{]/y);
    if (!opening) return this.sees(/[\s,[\]{}]|$/y) ? undefined : this.#scalar(PLAIN_IN_FLOW);

    const fields: Field[] = [];
    const items: Tree[] = [];
    while (this.#continuesFlow(outer) && !this.take(/[\]}]/y)) {
      const start = this.at;
      const first = this.#flow(outer, depth + 1);
      const isKey = first?.kind === 'token' && this.take(/[ \t]*:/y) !== undefined;
      const value = isKey && this.#continuesFlow(outer) ? this.#flow(outer, depth + 1) : undefined;
      if (first?.kind === 'token') fields.push({ key: first, value });
      if (first) items.push(isKey ? { kind: 'fields', fields: fields.slice(-1) } : first);
      if (this.at === start) this.at++;
    }
    return opening === '[' ? { kind: 'items', items } : { kind: 'fields', fields };
  }

  #continuesFlow(outer: number): boolean {
    this.take(BLANKS);
    return !this.isDone && (!this.sees(AT_START_OF_LINE) || this.#column() > outer || this.sees(/[\]}]/y));
  }

  #scalar(plain: RegExp): Token {
    const start = this.at;
    const quoted = this.take(QUOTED);
    if (quoted) return token(quoted.slice(1, -1), start + 1, true);
    const isQuoted = this.take(/["']/y) !== undefined;
    return token(this.take(plain)!, start + Number(isQuoted), isQuoted);
  }
}
