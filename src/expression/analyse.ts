import { builtInType } from './java/built-in-types.js';
import { bareName } from './node.js';
import type { Node, OperationNode, PathNode, Step, TypeNode } from './node.js';

export interface Mention {
  readonly name: string;
  /** Evaluation may never reach it. */
  readonly conditional: boolean;
}

/** What an expression depends on, as far as its text tells. Each name is listed once. */
export interface Analysis {
  /** Identifiers that are read from the root. */
  readonly names: readonly Mention[];
  /** `@name`, and `&name` with its ampersand. */
  readonly beans: readonly Mention[];
  /** Class references in `T()` and `new` that are not built in. */
  readonly types: readonly string[];
  /** The properties that are sure to be read from a name or a bean, as in `users.size`. */
  readonly reads: readonly (readonly [name: string, property: string])[];
  /** Divisions of integer literals that Java would truncate, such as `7 / 2`. */
  readonly inexactDivisions: readonly string[];
}

interface Place {
  readonly conditional: boolean;
  /** `#this` is the root. */
  readonly onRoot: boolean;
  /** Inside a selection or projection, where a method's arguments start from the element. */
  readonly inLoop: boolean;
}

export function analyse(node: Node): Analysis {
  const analyser = new Analyser();
  analyser.visit(node, { conditional: false, onRoot: true, inLoop: false });
  return {
    names: [...analyser.names.values()],
    beans: [...analyser.beans.values()],
    types: [...analyser.types],
    reads: analyser.assigns ? [] : analyser.reads,
    inexactDivisions: [...analyser.inexactDivisions],
  };
}

class Analyser {
  readonly names = new Map<string, Mention>();
  readonly beans = new Map<string, Mention>();
  readonly types = new Set<string>();
  readonly reads: (readonly [string, string])[] = [];
  /** An assignment may add the very property that is then read. */
  assigns = false;
  readonly inexactDivisions = new Set<string>();

  visit(node: Node, place: Place): void {
    const always = (nodes: readonly Node[]): void => nodes.forEach((child) => this.visit(child, place));
    const maybe = (child: Node): void => this.visit(child, { ...place, conditional: true });
    switch (node.kind) {
      case 'literal':
      case 'variable':
        return;
      case 'bean':
        return mention(this.beans, node.name, place.conditional);
      case 'type':
        return this.#type(node);
      case 'path':
        return this.#path(node, place);
      case 'template':
        return always(node.parts);
      case 'list':
        return always(node.items);
      case 'map':
        return always(node.entries.flatMap(({ key, value }) => [key, value]));
      case 'function':
        return always(node.args);
      case 'new':
        return always([node.type, ...node.args]);
      case 'new-array':
        return always([node.type, ...node.lengths, ...(node.items ?? [])]);
      case 'unary':
        return always([node.operand]);
      case 'assignment':
        this.assigns = true;
        return always([node.target, node.value]);
      case 'update':
        return always([node.target]);
      case 'ternary':
        always([node.condition]);
        return [node.whenTrue, node.whenFalse].forEach(maybe);
      case 'elvis':
        always([node.value]);
        return maybe(node.fallback);
      case 'operation':
        this.#division(node);
        always([node.first]);
        for (const { operator, node: operand } of node.rest) {
          if (operator === 'and' || operator === 'or') maybe(operand);
          else always([operand]);
        }
    }
  }

  #type({ reference }: TypeNode): void {
    if (!builtInType(reference)) this.types.add(reference);
  }

  #path({ start, steps }: PathNode, place: Place): void {
    if (start) this.visit(start, place);
    const origin = !start ? 'this' : start.kind === 'variable' ? start.name : undefined;
    const first = steps[0]!;
    if (first.kind === 'property' && (origin === 'root' || (origin === 'this' && place.onRoot))) {
      mention(this.names, first.name, place.conditional);
      this.#read(first.name, steps[1], place);
    }
    if (start?.kind === 'bean') this.#read(start.name, first, place);
    for (const step of steps) {
      const conditional = place.conditional || step.safe;
      if (step.kind === 'method') {
        for (const arg of step.args) this.visit(arg, { ...place, conditional, onRoot: !place.inLoop });
      } else if (step.kind === 'index') {
        if (bareName(step.index) === undefined)
          this.visit(step.index, { ...place, conditional, onRoot: true });
      } else if (step.kind !== 'property') {
        this.visit(step.body, { conditional: true, onRoot: false, inLoop: true });
      }
    }
  }

  #read(name: string, step: Step | undefined, { conditional }: Place): void {
    if (step?.kind === 'property' && !conditional) this.reads.push([name, step.name]);
  }

  #division({ first, rest }: OperationNode): void {
    const { operator, node } = rest[0]!;
    if (operator !== '/') return;
    const dividend = integerLiteral(first);
    const divisor = integerLiteral(node);
    if (dividend !== undefined && divisor && dividend % divisor !== 0) {
      this.inexactDivisions.add(`${dividend} / ${divisor}`);
    }
  }
}

function mention(mentions: Map<string, Mention>, name: string, conditional: boolean): void {
  if (mentions.get(name)?.conditional !== false) mentions.set(name, { name, conditional });
}

function integerLiteral(node: Node): number | undefined {
  if (node.kind === 'literal')
    return node.integral && typeof node.value === 'number' ? node.value : undefined;
  if (node.kind !== 'unary' || node.operator === '!') return undefined;
  const operand = integerLiteral(node.operand);
  return operand !== undefined && node.operator === '-' ? -operand : operand;
}
