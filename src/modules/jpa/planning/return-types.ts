import { isOwnType } from '../../../planning/beans/own-types.js';
import { isSubtype, withoutNothing } from '../../../reflection/relations.js';
import {
  type ClassType,
  type Member,
  type ObjectType,
  type Type,
  UNKNOWN,
} from '../../../reflection/type.js';
import { QueryMistake } from '../queries/method-name.js';
import type { Field, Projection, ResultKind } from '../repositories/declaration.js';
import { elementOf, fieldsOf, isBuiltIn, relatedType } from './entity-shape.js';
import { promisesUndefined } from './method-syntax.js';

const MAX_NESTING = 5;
const ANY: Projection = { kind: 'any' };

/** Gives the place of a class among those that the repository needs at run time. */
export type UseClass = (instance: ObjectType) => { readonly index: number; readonly type: ClassType };

/** How many results a method gives, and the type of each. */
export function resultOfType(returns: Type, member: Member): { result: ResultKind; item: Type } {
  if (returns.kind === 'object' && /^Async(?:Iterable|IterableIterator|Generator)$/.test(returns.name))
    return { result: 'stream', item: returns.typeArguments[0] ?? UNKNOWN };
  if (returns.kind !== 'promise')
    throw new QueryMistake('is not declared to return a promise', 'Declare Promise<…> or AsyncIterable<…>.');
  const item = withoutNothing(returns.value);
  if (item.kind === 'nothing') return { result: 'void', item };
  if (item.kind === 'array' || item.kind === 'set') return { result: item.kind, item: item.element };
  if (item.kind === 'object' && isOwnType(item) && (item.name === 'Page' || item.name === 'Slice'))
    return { result: item.name === 'Page' ? 'page' : 'slice', item: item.typeArguments[0] ?? UNKNOWN };
  if (item === returns.value && item.kind !== 'unknown') return { result: 'one', item };
  return { result: promisesUndefined(member) ? 'undefined' : 'null', item };
}

/** Undefined for the entity itself. */
export function projectionOf(declared: Type, entity: ObjectType, useClass: UseClass): Projection | undefined {
  const item = withoutNothing(declared);
  if (item.kind === 'unknown' || item.kind === 'nothing' || (item.kind === 'object' && item.id === entity.id))
    return undefined;
  if (item.kind !== 'object' || isBuiltIn(item) || !item.isClass) return projectionFor(item, entity, 0);
  if (isSubtype(item, entity)) return undefined;

  const { index, type } = useClass(item);
  const parameters = type.constructors[0]?.parameters ?? [];
  if (parameters.some(({ name }) => name === undefined))
    throw new QueryMistake(
      `returns ${item.name}, whose constructor has a parameter without a name`,
      'Name each after a property.',
    );
  const places = parameters.length > 0 ? parameters : fieldsOf(item).filter(({ kind }) => kind === 'field');
  return {
    kind: 'object',
    class: index,
    assigns: parameters.length === 0,
    fields: places.map((place) => fieldOf(place, entity, 0)),
  };
}

/** `source` is the type on the side of the entity. */
function projectionFor(type: Type, source: Type, depth: number): Projection {
  if (type.kind === 'string' || type.kind === 'number' || type.kind === 'bigint' || type.kind === 'boolean')
    return { kind: type.kind };
  if (type.kind !== 'object') return ANY;
  if (type.id === 'global#Date') return { kind: 'date' };
  const isWhole =
    type.isClass || type.open || (source.kind === 'object' && type.id !== undefined && source.id === type.id);
  if (isWhole || depth > MAX_NESTING) return ANY;
  return { kind: 'object', fields: fieldsOf(type).map((member) => fieldOf(member, source, depth)) };
}

function fieldOf(
  { name = '', type, optional }: { name?: string; type: Type; optional: boolean },
  owner: Type,
  depth: number,
): Field {
  const source = (owner.kind === 'object' && owner.members.get(name)?.type) || UNKNOWN;
  const one = (each: Type): Type => relatedType(elementOf(each) ?? each);
  const projection = projectionFor(one(type), one(source), depth + 1);
  const isListOfValues = elementOf(type) && projection.kind !== 'object';
  return { name, optional: optional || undefined, projection: isListOfValues ? ANY : projection };
}
