import { PointcutError } from './syntax.js';

const MAX_DEPTH = 100;
const MAX_OPERATORS = 1000;
const AND = /&&|and(?=[\s(!@])/iy;
const OR = /\|\||or(?=[\s(!@])/iy;
const NOT = /!|not(?=[\s(!@])/iy;

type Logic<Node> =
  | { readonly kind: 'and' | 'or'; readonly left: Node; readonly right: Node }
  | { readonly kind: 'not'; readonly operand: Node };

/** Reads a pointcut piece by piece. White space may stand before any piece. */
export class Scanner {
  readonly #text: string;
  #at = 0;
  #depth = 0;
  #operators = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** Takes what a sticky pattern or some text matches next, if it does. */
  take(wanted: RegExp | string): string | undefined {
    const found = this.peek(wanted);
    this.#at += found?.length ?? 0;
    return found;
  }

  peek(wanted: RegExp | string): string | undefined {
    while (/\s/.test(this.#text.charAt(this.#at))) this.#at++;
    if (typeof wanted === 'string') return this.#text.startsWith(wanted, this.#at) ? wanted : undefined;
    wanted.lastIndex = this.#at;
    return wanted.exec(this.#text)?.[0];
  }

  expect(wanted: RegExp | string, what: string, remedy: string): string {
    const found = this.take(wanted);
    if (found !== undefined) return found;
    const [met] = /^(?:[\w.$*]{1,30}|.)/su.exec(this.#text.slice(this.#at)) ?? [];
    const place = met === undefined ? 'ends' : `has '${met}' at character ${this.#at + 1}`;
    throw new PointcutError(`${place} where ${what} should be`, remedy);
  }

  /** Items with commas between them, up to a closing mark. */
  list<Item>(item: () => Item, close: string, remedy: string): Item[] {
    const items: Item[] = [];
    if (this.take(close)) return items;
    do items.push(item());
    while (this.take(','));
    this.expect(close, `',' or '${close}'`, remedy);
    return items;
  }

  /** Operands under `||`, `&&`, `!` and brackets, which pointcuts and type patterns share. */
  logic<Node>(operand: () => Node): Node {
    const chain = (kind: 'and' | 'or', operator: RegExp, part: () => Node): Node => {
      let left = part();
      while (this.take(operator)) {
        if (++this.#operators > MAX_OPERATORS) throw tooComplex();
        left = { kind, left, right: part() } satisfies Logic<Node> as Node;
      }
      return left;
    };
    return chain('or', OR, () => chain('and', AND, () => this.unary(operand)));
  }

  unary<Node>(operand: () => Node): Node {
    if (++this.#depth > MAX_DEPTH) throw tooComplex();
    let node: Node;
    if (this.take(NOT)) {
      node = { kind: 'not', operand: this.unary(operand) } satisfies Logic<Node> as Node;
    } else if (this.take('(')) {
      node = this.logic(operand);
      this.expect(')', "')'", 'Close each bracket that is opened.');
    } else {
      node = operand();
    }
    this.#depth--;
    return node;
  }
}

export function tooComplex(): PointcutError {
  return new PointcutError('is too long or too deeply nested', 'Simplify it.');
}
