import type { Source } from '../../diagnostics/position.js';
import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { sequence, type Field, type Node, type Scalar } from '../document.js';
import { Tokens, Unusual } from './tokens.js';

const LONGEST_KEY = 1000;

/**
 * Builds a document straight from the library's tokens, in a fraction of the time and memory that its parser
 * and composer take. It knows mappings, sequences and one-line scalars. At anything else (anchors, tags, block
 * scalars, empty values, any mistake) it gives undefined, and the library reads the file.
 */
export function parseEveryday(source: Source): Node | undefined {
  try {
    const tokens = new Tokens(source);
    const document = new EverydayParser(source, tokens).block(0);
    return tokens.kind === 'end' ? document : undefined;
  } catch (error) {
    if (error instanceof Unusual) return undefined;
    throw error;
  }
}

function expect(condition: unknown): asserts condition {
  if (!condition) throw new Unusual();
}

class EverydayParser {
  readonly #source: Source;
  readonly #tokens: Tokens;

  constructor(source: Source, tokens: Tokens) {
    this.#source = source;
    this.#tokens = tokens;
  }

  /** A node that starts a line, or follows the dash of a sequence. */
  block(depth: number): Node {
    const { kind, column, start } = this.#tokens;
    expect(depth < DOCUMENT_LIMITS.yamlNesting);
    if (kind === '-') return this.#blockSequence(depth);
    const node = this.#inline(depth);
    const isKey = node.kind === 'scalar' && this.#tokens.kind === ':';
    return isKey ? this.#blockMapping(node, column, start, depth) : node;
  }

  #blockSequence(depth: number): Node {
    const tokens = this.#tokens;
    const { column, start } = tokens;
    const items: Node[] = [];
    while (tokens.column === column && this.#take('-')) {
      expect(tokens.column > column);
      items.push(this.block(depth + 1));
      expect(tokens.startsLine && tokens.column <= column);
    }
    return sequence(items, this.#source.span(start, tokens.previousEnd));
  }

  #blockMapping(firstKey: Scalar, column: number, start: number, depth: number): Node {
    const tokens = this.#tokens;
    const fields = new Map<string, Field>();
    for (let key = firstKey; ; key = this.#scalar()) {
      this.#takeColon(key, fields);
      // A sequence need not be indented under its key.
      expect(tokens.column > column || (tokens.column === column && tokens.kind === '-'));
      fields.set(key.text, {
        key,
        value: tokens.startsLine ? this.block(depth + 1) : this.#inline(depth + 1),
      });
      expect(tokens.startsLine && tokens.column <= column);
      if (tokens.column < column) break;
    }
    return { kind: 'mapping', fields, position: this.#source.span(start, tokens.previousEnd) };
  }

  /** A scalar, `[…]` or `{…}`. */
  #inline(depth: number): Node {
    const tokens = this.#tokens;
    const { start } = tokens;
    expect(depth < DOCUMENT_LIMITS.yamlNesting);
    if (this.#take('[')) {
      const items: Node[] = [];
      while (!this.#take(']')) {
        items.push(this.#inline(depth + 1));
        expect(this.#take(',') || tokens.kind === ']');
      }
      return sequence(items, this.#source.span(start, tokens.previousEnd));
    }
    if (!this.#take('{')) return this.#scalar();

    const fields = new Map<string, Field>();
    while (!this.#take('}')) {
      const key = this.#scalar();
      this.#takeColon(key, fields);
      fields.set(key.text, { key, value: this.#inline(depth + 1) });
      expect(this.#take(',') || tokens.kind === '}');
    }
    return { kind: 'mapping', fields, position: this.#source.span(start, tokens.previousEnd) };
  }

  #scalar(): Scalar {
    const { scalar } = this.#tokens;
    expect(scalar);
    this.#tokens.advance();
    return scalar;
  }

  #takeColon({ text }: Scalar, fields: ReadonlyMap<string, Field>): void {
    const { startsLine, start, previousStart } = this.#tokens;
    expect(!startsLine && start - previousStart < LONGEST_KEY && text !== '<<' && !fields.has(text));
    expect(this.#take(':'));
  }

  #take(kind: string): boolean {
    if (this.#tokens.kind !== kind) return false;
    this.#tokens.advance();
    return true;
  }
}
