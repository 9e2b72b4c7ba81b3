import { SpelParseError } from './errors.js';
import { LIMIT_EXCEEDED, MAX_NESTING } from './limits.js';
import { bareName } from './node.js';
import type { BinaryOperator, MapNode, Node, Operand, Step, TypeNode } from './node.js';
import type { Tokens } from './tokens.js';

/** From the loosest to the tightest. Where operators do not chain, `1 < 2 < 3` needs parentheses. */
const PRECEDENCE: readonly { readonly operators: readonly BinaryOperator[]; readonly chains: boolean }[] = [
  { operators: ['or'], chains: true },
  { operators: ['and'], chains: true },
  { operators: ['==', '!=', '<', '<=', '>', '>=', 'instanceof', 'matches', 'between'], chains: false },
  { operators: ['+', '-'], chains: true },
  { operators: ['*', '/', '%'], chains: true },
  { operators: ['^'], chains: false },
];

const SELECTIONS = { '?[': 'all', '^[': 'first', '$[': 'last' } as const;

/** Recursive descent over the tokens of one expression. */
export class Grammar {
  readonly #tokens: Tokens;
  #depth = 0;

  constructor(tokens: Tokens) {
    this.#tokens = tokens;
  }

  whole(): Node {
    const node = this.#expression();
    if (this.#tokens.peek().kind !== 'end') throw this.#tokens.expected('the end');
    return node;
  }

  #nested(parse: () => Node): Node {
    if (this.#depth++ > MAX_NESTING) {
      const { offset } = this.#tokens.peek();
      throw new SpelParseError(`it is nested more than ${MAX_NESTING} deep`, offset, LIMIT_EXCEEDED);
    }
    const node = parse();
    this.#depth--;
    return node;
  }

  #expression(): Node {
    return this.#nested(() => {
      const left = this.#operation(0);
      const { offset } = this.#tokens.peek();
      if (this.#tokens.skip('=')) {
        return { kind: 'assignment', target: assignable(left), value: this.#operation(0), offset };
      }
      if (this.#tokens.skip('?:'))
        return { kind: 'elvis', value: left, fallback: this.#expression(), offset };
      if (!this.#tokens.skip('?')) return left;
      const whenTrue = this.#expressionUpTo(':');
      return { kind: 'ternary', condition: left, whenTrue, whenFalse: this.#expression(), offset };
    });
  }

  #expressionUpTo(symbol: string): Node {
    const node = this.#expression();
    this.#tokens.expect(symbol);
    return node;
  }

  #operation(level: number): Node {
    const precedence = PRECEDENCE[level];
    if (!precedence) return this.#postfix();
    const first = this.#operation(level + 1);
    const rest: Operand[] = [];
    do {
      const { offset } = this.#tokens.peek();
      const operator = this.#tokens.operator(precedence.operators);
      if (!operator) break;
      rest.push({ operator, node: this.#operation(level + 1), offset });
    } while (precedence.chains);
    return rest.length === 0 ? first : { kind: 'operation', first, rest, offset: first.offset };
  }

  #postfix(): Node {
    const operand = this.#unary();
    const { offset } = this.#tokens.peek();
    const operator = this.#tokens.operator(['++', '--']);
    return operator ? update(operator, operand, false, offset) : operand;
  }

  #unary(): Node {
    const { offset } = this.#tokens.peek();
    const operator = this.#tokens.operator(['+', '-', '!', '++', '--']);
    if (!operator) return this.#path();
    const operand = this.#nested(() => this.#unary());
    return operator === '++' || operator === '--'
      ? update(operator, operand, true, offset)
      : { kind: 'unary', operator, operand, offset };
  }

  #path(): Node {
    const { offset } = this.#tokens.peek();
    const start = this.#start();
    const steps = start ? [] : [this.#step(false, 'a value')];
    for (;;) {
      if (this.#tokens.sees('[')) steps.push(this.#step(false));
      else if (this.#tokens.skip('?.')) steps.push(this.#step(true));
      else if (this.#tokens.skip('.')) steps.push(this.#stepAfterDot());
      else if (start && steps.length === 0) return start;
      else return { kind: 'path', ...(start && { start }), steps, offset };
    }
  }

  #stepAfterDot(): Step {
    if (this.#tokens.sees('[')) throw this.#tokens.expected('a name');
    return this.#step(false);
  }

  #step(safe: boolean, wanted: string = 'a name'): Step {
    const { offset } = this.#tokens.peek();
    if (this.#tokens.skip('[')) return { kind: 'index', index: this.#expressionUpTo(']'), safe, offset };
    if (this.#tokens.skip('![')) return { kind: 'projection', body: this.#expressionUpTo(']'), safe, offset };
    const selection = this.#tokens.operator(['?[', '^[', '$[']);
    if (selection) {
      return {
        kind: 'selection',
        pick: SELECTIONS[selection],
        body: this.#expressionUpTo(']'),
        safe,
        offset,
      };
    }
    const name = this.#tokens.name(wanted);
    return this.#tokens.skip('(')
      ? { kind: 'method', name, args: this.#listUpTo(')'), safe, offset }
      : { kind: 'property', name, safe, offset };
  }

  /** What a path starts from, unless that is `#this`. */
  #start(): Node | undefined {
    const tokens = this.#tokens;
    const { kind, text, offset } = tokens.peek();
    if (kind === 'number') return tokens.next().literal;
    if (kind === 'string') return { kind: 'literal', value: tokens.next().text, offset };
    if (kind === 'name') return this.#keyword();
    if (tokens.skip('(')) return this.#expressionUpTo(')');
    if (tokens.skip('{')) return this.#listOrMap(offset);
    if (tokens.skip('@') || tokens.skip('&')) {
      const name = tokens.peek().kind === 'string' ? tokens.next().text : tokens.name("a bean's name");
      return { kind: 'bean', name: text === '&' ? `&${name}` : name, offset };
    }
    if (!tokens.skip('#')) return undefined;
    const name = tokens.name("a variable's name");
    return tokens.skip('(')
      ? { kind: 'function', name, args: this.#listUpTo(')'), offset }
      : { kind: 'variable', name, offset };
  }

  #keyword(): Node | undefined {
    const tokens = this.#tokens;
    const { text, offset } = tokens.peek();
    const word = text.toLowerCase();
    if (word === 'true' || word === 'false' || word === 'null') {
      tokens.next();
      return { kind: 'literal', value: word === 'null' ? null : word === 'true', offset };
    }
    if (text === 'T' && tokens.sees('(', 1)) {
      tokens.next();
      tokens.expect('(');
      const type = this.#type();
      tokens.expect(')');
      return type;
    }
    const following = tokens.peek(1).kind;
    if (word !== 'new' || (following !== 'name' && following !== 'string')) return undefined;
    tokens.next();
    const type = this.#type();
    if (tokens.sees('[')) return this.#newArray(type, offset);
    tokens.expect('(');
    return { kind: 'new', type, args: this.#listUpTo(')'), offset };
  }

  #type(): TypeNode {
    const { kind, offset } = this.#tokens.peek();
    if (kind === 'string') return { kind: 'type', reference: this.#tokens.next().text, offset };
    const names: string[] = [];
    do names.push(this.#tokens.name("a type's name"));
    while (this.#tokens.skip('.'));
    return { kind: 'type', reference: names.join('.'), offset };
  }

  #newArray(type: TypeNode, offset: number): Node {
    const dimensions: (Node | undefined)[] = [];
    while (this.#tokens.skip('['))
      dimensions.push(this.#tokens.skip(']') ? undefined : this.#expressionUpTo(']'));
    const lengths = dimensions.filter((length) => length !== undefined);
    if (this.#tokens.skip('{')) {
      if (dimensions.length > 1)
        throw new SpelParseError('only an array of one dimension can list its elements', offset);
      return { kind: 'new-array', type, lengths, items: this.#listUpTo('}'), offset };
    }
    if (lengths.length < dimensions.length)
      throw new SpelParseError('an array needs a length or elements', offset);
    return { kind: 'new-array', type, lengths, offset };
  }

  #listUpTo(closer: string): Node[] {
    const items: Node[] = [];
    while (!this.#tokens.skip(closer)) {
      items.push(this.#expression());
      if (!this.#tokens.skip(',') && !this.#tokens.sees(closer))
        throw this.#tokens.expected(`',' or '${closer}'`);
    }
    return items;
  }

  #listOrMap(offset: number): Node {
    if (this.#tokens.skip('}')) return { kind: 'list', items: [], offset };
    if (this.#tokens.skip(':')) {
      this.#tokens.expect('}');
      return { kind: 'map', entries: [], offset };
    }
    const first = this.#expression();
    if (this.#tokens.skip(':')) return this.#map(first, offset);
    const items = [first];
    while (this.#tokens.skip(',')) items.push(this.#expression());
    this.#tokens.expect('}');
    return { kind: 'list', items, offset };
  }

  #map(firstKey: Node, offset: number): MapNode {
    const entries = [{ key: mapKey(firstKey), value: this.#expression() }];
    while (this.#tokens.skip(',')) {
      entries.push({ key: mapKey(this.#expressionUpTo(':')), value: this.#expression() });
    }
    this.#tokens.expect('}');
    return { kind: 'map', entries, offset };
  }
}

function mapKey(node: Node): Node {
  const name = bareName(node);
  return name === undefined ? node : { kind: 'literal', value: name, offset: node.offset };
}

function update(operator: '++' | '--', target: Node, prefix: boolean, offset: number): Node {
  return {
    kind: 'update',
    operator: operator === '++' ? '+' : '-',
    prefix,
    target: assignable(target),
    offset,
  };
}

function assignable(node: Node): Node {
  const { kind } = node.kind === 'path' ? node.steps.at(-1)! : node;
  if (kind === 'variable' || kind === 'property' || kind === 'index') return node;
  throw new SpelParseError('only a property, an element or a variable can be assigned', node.offset);
}
