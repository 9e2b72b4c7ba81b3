import { construct, newArray } from './construction.js';
import { Evaluation, type EvaluationContext } from './evaluation.js';
import { Fault, runUserCode } from './fault.js';
import { elementAt, isKeyed, type Slot } from './indexing.js';
import { project, select } from './loops.js';
import { callMethod, writeProperty } from './members.js';
import { bareName } from './node.js';
import type { IndexStep, Node, OperationNode, PathNode, Step, UpdateNode } from './node.js';
import { applyBinary, applyUnary } from './operators.js';
import { screen } from './safety.js';
import { toBoolean, toText } from './values/coerce.js';
import { describeType, sizeOf } from './values/kinds.js';
import { isNumeric } from './values/numbers.js';

export type { EvaluationContext } from './evaluation.js';

interface Scope {
  /** `#this`: what a path without a start begins at. */
  readonly self: unknown;
  /** What a method's arguments begin at: the element in a selection or projection, else the root. */
  readonly subject: unknown;
}

/** The value of an expression. It is null where JavaScript would give undefined. */
export function evaluate(node: Node, context: EvaluationContext): unknown {
  const evaluation = new Evaluation(context);
  return new Interpreter(evaluation).value(node, scopeOf(evaluation.root));
}

/** Writes to what an expression names. */
export function assign(node: Node, value: unknown, context: EvaluationContext): void {
  const evaluation = new Evaluation(context);
  evaluation.at(node.offset, () =>
    new Interpreter(evaluation).slot(node, scopeOf(evaluation.root)).set(value),
  );
}

function scopeOf(value: unknown): Scope {
  return { self: value, subject: value };
}

class Interpreter {
  readonly #evaluation: Evaluation;

  constructor(evaluation: Evaluation) {
    this.#evaluation = evaluation;
  }

  value(node: Node, scope: Scope): unknown {
    return this.#evaluation.at(node.offset, () => screen(this.#compute(node, scope)));
  }

  slot(node: Node, scope: Scope): Slot {
    if (node.kind === 'variable' && node.name !== 'this' && node.name !== 'root') {
      const { variables } = this.#evaluation;
      return { get: () => variables.get(node.name), set: (value) => variables.set(node.name, value) };
    }
    const last = node.kind === 'path' ? node.steps.at(-1) : undefined;
    if (node.kind !== 'path' || (last?.kind !== 'property' && last?.kind !== 'index')) {
      throw new Fault('only a property, an element or a variable can be assigned');
    }
    const target = this.#follow(node, node.steps.slice(0, -1), scope);
    if (target === null && last.safe) return { get: () => null, set: () => {} };
    if (last.kind === 'index') return elementAt(target, this.#key(target, last, scope));
    return {
      get: () => this.#evaluation.property(target, last.name),
      set: (value) => writeProperty(target, last.name, value),
    };
  }

  #compute(node: Node, scope: Scope): unknown {
    const evaluation = this.#evaluation;
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'template':
        return node.parts.map((part) => this.#templateText(part, scope)).join('');
      case 'list':
        return this.#values(node.items, scope);
      case 'map':
        return new Map(
          node.entries.map(({ key, value }) => [this.value(key, scope), this.value(value, scope)]),
        );
      case 'variable':
        if (node.name === 'this') return scope.self;
        return node.name === 'root' ? evaluation.root : evaluation.variables.get(node.name);
      case 'function':
        return this.#callFunction(node.name, this.#values(node.args, scope));
      case 'bean':
        return evaluation.bean(node.name);
      case 'type':
        return evaluation.type(node.reference);
      case 'new':
        return construct(this.value(node.type, scope), node.type.reference, this.#values(node.args, scope));
      case 'new-array': {
        const type = this.value(node.type, scope);
        const lengths = this.#values(node.lengths, scope);
        return newArray(type, lengths, node.items && this.#values(node.items, scope), evaluation);
      }
      case 'path':
        return this.#follow(node, node.steps, scope);
      case 'unary':
        return applyUnary(node.operator, this.value(node.operand, scope));
      case 'operation':
        return this.#operation(node, scope);
      case 'ternary':
        return this.value(
          toBoolean(this.value(node.condition, scope)) ? node.whenTrue : node.whenFalse,
          scope,
        );
      case 'elvis': {
        const value = this.value(node.value, scope);
        return value === null || value === '' ? this.value(node.fallback, scope) : value;
      }
      case 'assignment': {
        const slot = this.slot(node.target, scope);
        const value = this.value(node.value, scope);
        slot.set(value);
        return value;
      }
      case 'update':
        return this.#update(node, scope);
    }
  }

  #values(nodes: readonly Node[], scope: Scope): unknown[] {
    return nodes.map((node) => this.value(node, scope));
  }

  #templateText(part: Node, scope: Scope): string {
    return this.#evaluation.at(part.offset, () => toText(this.value(part, scope) ?? ''));
  }

  #callFunction(name: string, args: unknown[]): unknown {
    const callee = screen(this.#evaluation.variables.get(name));
    if (typeof callee !== 'function')
      throw new Fault(`'#${name}' is ${describeType(callee)}, not a function`);
    return runUserCode(`function '#${name}'`, () => Reflect.apply(callee, undefined, args));
  }

  #operation({ first, rest }: OperationNode, scope: Scope): unknown {
    let result = this.value(first, scope);
    for (const { operator, node, offset } of rest) {
      result = this.#evaluation.at(offset, () => {
        if (operator === 'and') return toBoolean(result) && toBoolean(this.value(node, scope));
        if (operator === 'or') return toBoolean(result) || toBoolean(this.value(node, scope));
        return this.#paidFor(applyBinary(operator, result, this.value(node, scope)));
      });
    }
    return result;
  }

  #update({ target, operator, prefix }: UpdateNode, scope: Scope): unknown {
    const slot = this.slot(target, scope);
    const before = slot.get();
    if (!isNumeric(before))
      throw new Fault(`'${operator}${operator}' does not apply to ${describeType(before)}`);
    const after = applyBinary(operator, before, 1);
    slot.set(after);
    return prefix ? after : before;
  }

  #follow({ start }: PathNode, steps: readonly Step[], scope: Scope): unknown {
    let target = start ? this.value(start, scope) : screen(scope.self);
    for (const step of steps) {
      if (target === null && step.safe) continue;
      target = this.#evaluation.at(step.offset, () => screen(this.#step(target, step, scope)));
    }
    return target;
  }

  #step(target: unknown, step: Step, scope: Scope): unknown {
    switch (step.kind) {
      case 'property':
        return this.#evaluation.read(step.name, this.#evaluation.property(target, step.name));
      case 'method': {
        const args = this.#values(step.args, scopeOf(scope.subject));
        const result = this.#paidFor(callMethod(target, step.name, args));
        return this.#evaluation.read(args[0] ?? step.name, result);
      }
      case 'index': {
        const key = this.#key(target, step, scope);
        return this.#evaluation.read(key, elementAt(target, key).get());
      }
      case 'selection':
        return select(target, step.pick, (element) => this.value(step.body, scopeOf(element)));
      case 'projection':
        return project(target, (element) => this.value(step.body, scopeOf(element)));
    }
  }

  #key(target: unknown, { index }: IndexStep, scope: Scope): unknown {
    const name = isKeyed(target) ? bareName(index) : undefined;
    return name ?? this.value(index, { ...scope, self: this.#evaluation.root });
  }

  /** Large results count as many steps, or a loop could fill the memory with few of them. */
  #paidFor(result: unknown): unknown {
    this.#evaluation.spend(sizeOf(result) >>> 4);
    return result;
  }
}
