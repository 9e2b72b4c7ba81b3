import { errorOf } from '../../diagnostics/errors.js';
import type { Source } from '../../diagnostics/position.js';
import { checkDepth, duplicateKey, type DataNode } from './data-node.js';

const SPACE = /[ \t\n]*/y;
const WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/**
 * The one document of a JSON file, or none if the file is blank. `JSON.parse` would not do: it gives no
 * positions, rounds long numbers, and quotes the file in its errors.
 */
export function parseJson(source: Source): DataNode[] {
  return source.text.trim() === '' ? [] : [new JsonParser(source).document()];
}

class JsonParser {
  readonly #source: Source;
  #offset = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  document(): DataNode {
    const root = this.#value(0);
    if (this.#peek() !== undefined) throw this.#expected('the end of the file');
    return root;
  }

  #value(depth: number): DataNode {
    const first = this.#peek();
    const start = this.#offset;
    const position = this.#source.span(start, start + 1);
    checkDepth(depth, position);
    if (this.#take('{')) return { kind: 'mapping', entries: this.#entries(depth), position };
    if (this.#take('[')) return { kind: 'list', items: this.#items(depth), position };
    const text = first === '"' ? this.#string() : this.#word();
    return { kind: 'scalar', text, position: this.#source.span(start, this.#offset) };
  }

  #entries(depth: number): Map<string, DataNode> {
    const entries = new Map<string, DataNode>();
    this.#eachUntil('}', () => {
      if (this.#peek() !== '"') throw this.#expected('a key in double quotes');
      const start = this.#offset;
      const key = this.#string();
      if (entries.has(key)) throw duplicateKey(key, this.#source.span(start, this.#offset));
      if (!this.#take(':')) throw this.#expected("':'");
      entries.set(key, this.#value(depth + 1));
    });
    return entries;
  }

  #items(depth: number): DataNode[] {
    const items: DataNode[] = [];
    this.#eachUntil(']', () => items.push(this.#value(depth + 1)));
    return items;
  }

  #eachUntil(closer: string, readOne: () => void): void {
    if (this.#take(closer)) return;
    do readOne();
    while (this.#take(','));
    if (!this.#take(closer)) throw this.#expected(`',' or '${closer}'`);
  }

  #string(): string {
    const { text } = this.#source;
    let end = this.#offset + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    try {
      const value = JSON.parse(text.slice(this.#offset, end + 1)) as string;
      this.#offset = end + 1;
      return value;
    } catch {
      throw this.#expected('a valid string', 'Close it on the same line, and write a backslash as \\\\.');
    }
  }

  #word(): string {
    WORD.lastIndex = this.#offset;
    const word = WORD.exec(this.#source.text)?.[0];
    if (word === undefined) throw this.#expected('a value');
    this.#offset += word.length;
    return word === 'null' ? '' : word;
  }

  #take(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#offset += 1;
    return true;
  }

  #peek(): string | undefined {
    SPACE.lastIndex = this.#offset;
    this.#offset += SPACE.exec(this.#source.text)![0].length;
    return this.#source.text[this.#offset];
  }

  #expected(what: string, remedy = 'JSON has no comments, single quotes or trailing commas.'): Error {
    return errorOf({
      code: 'syntax',
      message: `the file is not valid JSON: expected ${what}`,
      remedy,
      position: this.#source.span(this.#offset, this.#offset + 1),
    });
  }
}
