import type { Node, ObjectExpression, TemplateLiteral } from 'oxc-parser';
import type { Position } from '../../diagnostics/position.js';
import type { ExportReference } from '../export-reference.js';
import { scriptOf } from '../file-kinds.js';
import type { Definition, Entity } from '../names/entity.js';
import type { Scope } from '../names/scope.js';
import { calleeName, isClass, isFunction, keyOf } from '../syntax/nodes.js';
import type { StaticValue } from '../type.js';
import { OPERATORS } from '../types/enums.js';
import { entityOf } from '../types/expressions.js';

/** Constants that are defined by each other end here. */
const MAX_DEPTH = 32;

/** Where an expression is being read. What a constant holds is reported where the constant is used. */
interface Place {
  readonly scope: Scope;
  readonly usedAt?: Position;
  readonly depth: number;
}

/** The arguments of a call, or the items of an array, with what is spread among them. */
export function staticValuesOf(nodes: readonly (Node | null)[], scope: Scope): StaticValue[] {
  return evaluateAll(nodes, { scope, depth: 0 });
}

function evaluate(node: Node, place: Place): StaticValue {
  const position = place.usedAt ?? place.scope.file.positionOf(node);
  const value = place.depth > MAX_DEPTH ? undefined : read(node, place, position);
  return value ?? { kind: 'unreadable', text: place.scope.file.textOf(node), position };
}

function read(node: Node, place: Place, position: Position): StaticValue | undefined {
  switch (node.type) {
    case 'Literal':
      return 'regex' in node ? undefined : scalar(node.value, position);
    case 'TemplateLiteral':
      return scalar(templateText(node, place), position);
    case 'ArrayExpression':
      return { kind: 'array', items: evaluateAll(node.elements, place), position };
    case 'ObjectExpression': {
      const entries = entriesOf(node, place);
      return entries && { kind: 'object', entries, position };
    }
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TSNonNullExpression':
      return evaluate(node.expression, place);
    case 'UnaryExpression':
      return scalar(unary(node.operator, plain(evaluate(node.argument, place))), position);
    case 'BinaryExpression': {
      const [a, b] = [node.left, node.right].map((side) => plain(evaluate(side, place)));
      return scalar(binary(node.operator, a, b), position);
    }
    case 'CallExpression':
      return calleeName(node) === 'Object.freeze' ? evaluateAll(node.arguments, place)[0] : undefined;
    case 'ArrowFunctionExpression': {
      const result = node.params.length === 0 && node.expression ? evaluate(node.body, place) : undefined;
      return result?.kind === 'class' ? result : undefined;
    }
    case 'Identifier':
    case 'MemberExpression':
      return named(node, place, position);
    default:
      return undefined;
  }
}

function named(node: Node, place: Place, position: Position): StaticValue | undefined {
  const { scope } = place;
  const entity = entityOf(node, scope);
  const { definition } = entity;
  if (definition?.id === 'global#undefined') return { kind: 'null', position };

  const written = definition?.written;
  if (written && !isClass(written.node) && !isFunction(written.node)) {
    const held = evaluate(written.node, { scope: written.scope, usedAt: position, depth: place.depth + 1 });
    if (held.kind !== 'unreadable') return held;
  }
  const type = entity.value;
  if (type?.kind === 'literal') return scalar(type.value, position);
  const reference = definition && referenceTo(definition);
  if (type?.kind === 'class') return { kind: 'class', type, reference, position };

  // The type of a constant may hide its properties, though its value shows them.
  const holder =
    node.type === 'MemberExpression' ? evaluate(node.object, { ...place, usedAt: position }) : undefined;
  const key = node.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;
  const property = holder?.kind === 'object' && key !== undefined ? holder.entries.get(key) : undefined;
  return property ?? { kind: 'unreadable', text: scope.file.textOf(node), reference, position };
}

/** How it was imported or else, if it is declared in the same file, how that exports it. */
function referenceTo({ id, written, reference }: Definition): ExportReference | undefined {
  if (reference || !written || id === undefined) return reference;
  const module: Entity = written.scope.import(scriptOf(written.scope.file.path));
  const definitions = module.memberNames.map((name) => module.member(name)?.definition);
  return definitions.find((definition) => definition?.id === id)?.reference;
}

function evaluateAll(nodes: readonly (Node | null)[], place: Place): StaticValue[] {
  return nodes.flatMap((node): readonly StaticValue[] => {
    if (node?.type !== 'SpreadElement') return node ? [evaluate(node, place)] : [];
    const spread = evaluate(node.argument, place);
    return spread.kind === 'array' ? spread.items : [evaluate(node, place)];
  });
}

function entriesOf({ properties }: ObjectExpression, place: Place): Map<string, StaticValue> | undefined {
  const entries = new Map<string, StaticValue>();
  for (const property of properties) {
    if (property.type === 'SpreadElement') {
      const spread = evaluate(property.argument, place);
      if (spread.kind !== 'object') return undefined;
      for (const [key, value] of spread.entries) entries.set(key, value);
      continue;
    }
    const key = keyOf(property.key, property.computed) ?? plain(evaluate(property.key, place));
    if (key === undefined) return undefined;
    entries.set(String(key), evaluate(property.value, place));
  }
  return entries;
}

function templateText({ quasis, expressions }: TemplateLiteral, place: Place): string | undefined {
  const parts = expressions.map((expression) => plain(evaluate(expression, place)));
  if (parts.includes(undefined)) return undefined;
  return quasis.map(({ value }, index) => `${value.cooked}${parts[index] ?? ''}`).join('');
}

type Plain = string | number | boolean;

function unary(operator: string, operand: Plain | undefined): Plain | null | undefined {
  if (operator === 'void') return null;
  if (operand === undefined) return undefined;
  if (operator === '!') return !operand;
  return operator === '-' ? -Number(operand) : operator === '+' ? Number(operand) : undefined;
}

function binary(operator: string, a: Plain | undefined, b: Plain | undefined): Plain | undefined {
  if (typeof a === 'number' && typeof b === 'number') return OPERATORS[operator]?.(a, b);
  const joins = operator === '+' && (typeof a === 'string' || typeof b === 'string');
  return joins && a !== undefined && b !== undefined ? `${a}${b}` : undefined;
}

function plain(value: StaticValue): Plain | undefined {
  return 'value' in value ? value.value : undefined;
}

function scalar(value: unknown, position: Position): StaticValue | undefined {
  if (typeof value === 'string') return { kind: 'string', value, position };
  if (typeof value === 'number') return { kind: 'number', value, position };
  if (typeof value === 'boolean') return { kind: 'boolean', value, position };
  return value === null ? { kind: 'null', position } : undefined;
}
