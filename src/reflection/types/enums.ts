import type { Expression, TSEnumDeclaration } from 'oxc-parser';
import type { Scope } from '../names/scope.js';
import { dottedPath, keyOf, stringOf } from '../syntax/nodes.js';
import { UNKNOWN, type Type } from '../type.js';
import { typeOf } from './expressions.js';

type Constant = string | number;

export const OPERATORS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
};

/** An enum with the value of each member. It is unknown if one of them is computed at run time. */
export function enumType(name: string, declarations: readonly TSEnumDeclaration[], scope: Scope): Type {
  const members = new Map<string, Constant>();

  const evaluate = (node: Expression): Constant | undefined => {
    if (node.type === 'BinaryExpression' && node.left.type !== 'PrivateIdentifier') {
      const [a, b] = [evaluate(node.left), evaluate(node.right)];
      if (typeof a === 'number' && typeof b === 'number') return OPERATORS[node.operator]?.(a, b);
      return node.operator === '+' && a !== undefined && b !== undefined ? `${a}${b}` : undefined;
    }
    if (node.type === 'UnaryExpression' && (node.operator === '~' || node.operator === '-')) {
      const operand = evaluate(node.argument);
      return typeof operand !== 'number' ? undefined : node.operator === '~' ? ~operand : -operand;
    }
    const path = dottedPath(node) ?? [];
    const sibling =
      path.length === 1 || (path.length === 2 && path[0] === name) ? members.get(path.at(-1)!) : undefined;
    if (sibling !== undefined) return sibling;
    const type = typeOf(node, scope);
    const value = type.kind === 'literal' ? type.value : undefined;
    return typeof value === 'string' || typeof value === 'number' ? value : undefined;
  };

  for (const { body } of declarations) {
    let next: number | undefined = 0;
    for (const { id, initializer } of body.members) {
      const value: Constant | undefined = initializer ? evaluate(initializer) : next;
      const key = keyOf(id, false) ?? stringOf(id);
      if (value === undefined || key === undefined) return UNKNOWN;
      members.set(key, value);
      next = typeof value === 'number' ? value + 1 : undefined;
    }
  }
  return { kind: 'enum', name, members };
}
