// What all who turn declared types into descriptions of data have in common.
import { dirname } from 'node:path';
import { targetOf } from '../conversion/target-of.js';
import type { ExportReference } from '../reflection/export-reference.js';
import { cached } from '../reflection/lazy.js';
import type { Reflector } from '../reflection/reflector.js';
import type { ClassType, ObjectType, Type } from '../reflection/type.js';

const SCALAR_OBJECTS: readonly string[] = ['date', 'url', 'regexp', 'locale'];

/** Whether one text can stand for a value of the type. A union is not looked into. */
export function isScalar(type: Type): boolean {
  if (type.kind === 'object') return type.id !== undefined && SCALAR_OBJECTS.includes(targetOf(type).kind);
  return ['string', 'number', 'bigint', 'boolean', 'literal', 'enum'].includes(type.kind);
}

export function oneOf(members: readonly Type[]): Type {
  return members.length === 1 ? members[0]! : { kind: 'union', members };
}

/** Gives a type the same key wherever it is met, though each mention of `Tree<T>` may be an object of its own. */
export function typeKeys(): (type: Type) => string {
  const serials = new Map<Type, number>();
  return function keyOf(type: Type): string {
    if (type.kind === 'object' && type.id !== undefined)
      return `${type.id}<${type.typeArguments.map(keyOf).join()}>`;
    return String(cached(serials, type, () => serials.size));
  };
}

/** The class of an instance, if its module exports it under any name. */
export function exportedClassOf(
  { id = '', name }: ObjectType,
  reflector: Reflector,
): [ClassType, ExportReference] | undefined {
  const file = id.slice(0, id.lastIndexOf('#'));
  for (const exported of file === '' ? [] : [name, ...reflector.exportedNames(file)]) {
    const found = reflector.resolve(`${file}#${exported}`, dirname(file));
    if (found.found && found.type.kind === 'class' && found.type.instance.id === id)
      return [found.type, found.reference];
  }
  return undefined;
}
