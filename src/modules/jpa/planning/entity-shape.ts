import { withoutNothing } from '../../../reflection/relations.js';
import type { Member, ObjectType, Type } from '../../../reflection/type.js';
import type { Shape } from '../queries/method-name.js';

/** What source tells of the properties of a type. */
export function shapeOfType(declared: Type): Shape {
  const element = elementOf(declared);
  if (element) {
    const shape = shapeOfType(element);
    return shape.kind === 'unknown' ? shape : { ...shape, kind: 'collection' };
  }
  const type = relatedType(declared);
  if (type.kind !== 'object' || isBuiltIn(type))
    return { name: type.kind, kind: kindOf(type), properties: () => new Map() };
  const properties = (): Map<string, Shape> =>
    new Map(fieldsOf(type).map(({ name, type: each }) => [name, shapeOfType(each)]));
  return { name: type.name, kind: type.open ? 'unknown' : 'other', properties };
}

export function fieldsOf(type: ObjectType): Member[] {
  return [...type.members.values()].filter(({ kind, name }) => kind !== 'method' && !name.startsWith('['));
}

export function isBuiltIn(type: ObjectType): boolean {
  return /^(?:global#|node:)/.test(type.id ?? '');
}

/** For an array, a Set or a Collection. */
export function elementOf(declared: Type): Type | undefined {
  const type = withoutNothing(declared);
  if (type.kind === 'array' || type.kind === 'set') return type.element;
  return type.kind === 'object' && type.name === 'Collection' ? type.typeArguments[0] : undefined;
}

/** Without null, and without the Reference around an entity. */
export function relatedType(declared: Type): Type {
  const type = withoutNothing(declared);
  const isReference = type.kind === 'object' && /^(?:Ref|Reference)$/.test(type.name);
  return (isReference ? type.typeArguments[0] : undefined) ?? type;
}

function kindOf(type: Type): Shape['kind'] {
  switch (type.kind) {
    case 'string':
      return 'text';
    case 'boolean':
      return 'boolean';
    case 'number':
    case 'bigint':
    case 'object':
      return 'other';
    default:
      return 'unknown';
  }
}
