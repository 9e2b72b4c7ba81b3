import type { ObjectType, Type } from './type.js';

const MAX_DEPTH = 3;
const MAX_ITEMS = 8;

/** A type as TypeScript would spell it, cut short where it is long or deep. */
export function describeType(type: Type): string {
  return describe(type, 0);
}

function describe(type: Type, depth: number): string {
  if (depth > MAX_DEPTH) return '…';
  const inner = (part: Type): string => describe(part, depth + 1);
  const operand = (part: Type): string =>
    part.kind === 'function' || part.kind === 'union' ? `(${inner(part)})` : inner(part);

  switch (type.kind) {
    case 'unknown':
      return 'unknown';
    case 'nothing':
      return 'undefined';
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
      return type.alias ?? type.kind;
    case 'literal':
      if (typeof type.value === 'string') return `'${type.value}'`;
      return typeof type.value === 'bigint' ? `${type.value}n` : String(type.value);
    case 'enum':
      return type.name;
    case 'array':
      return `${operand(type.element)}[]`;
    case 'set':
      return `Set<${inner(type.element)}>`;
    case 'tuple':
      return `[${joined(type.elements.map(inner), ', ')}]`;
    case 'map':
      return `Map<${inner(type.key)}, ${inner(type.value)}>`;
    case 'record':
      return `Record<string, ${inner(type.value)}>`;
    case 'promise':
      return `Promise<${inner(type.value)}>`;
    case 'union':
      return joined(type.members.map(operand), ' | ');
    case 'class':
      return `typeof ${type.instance.name}`;
    case 'object':
      return describeObject(type, inner);
    case 'function': {
      const [signature] = type.signatures;
      if (!signature) return 'Function';
      const parameters = signature.parameters.map(({ name = '_', type, optional, rest }) =>
        rest ? `...${name}: ${operand(type)}[]` : `${name}${optional ? '?' : ''}: ${inner(type)}`,
      );
      const { returns } = signature;
      return `(${joined(parameters, ', ')}) => ${returns.kind === 'nothing' ? 'void' : inner(returns)}`;
    }
  }
}

function describeObject(type: ObjectType, inner: (part: Type) => string): string {
  if (type.id === undefined && type.intersection) return joined(type.supertypes.map(inner), ' & ');
  if (type.id === undefined && type.name === 'object') {
    const members = [...type.members.values()].map(
      (member) => `${member.name}${member.optional ? '?' : ''}: ${inner(member.type)}`,
    );
    return members.length > 0 ? `{ ${joined(members, '; ')} }` : 'object';
  }
  const isQualified = type.typeArguments.some(({ kind }) => kind !== 'unknown');
  return isQualified ? `${type.name}<${joined(type.typeArguments.map(inner), ', ')}>` : type.name;
}

function joined(items: readonly string[], separator: string): string {
  return (items.length > MAX_ITEMS ? [...items.slice(0, MAX_ITEMS - 1), '…'] : items).join(separator);
}
