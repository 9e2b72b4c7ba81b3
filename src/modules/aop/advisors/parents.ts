import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { listOf } from '../../../diagnostics/suggest.js';
import { findMethod, isClosed } from '../../../planning/members.js';
import { describeType } from '../../../reflection/relations.js';
import type { ObjectType, Type } from '../../../reflection/type.js';
import { methodsOf } from '../pointcut/join-points.js';
import type { Parents } from './advisor.js';
import type { Declarations } from './declarations.js';

export interface WrittenParents {
  readonly pattern: Word;
  readonly type: Type | undefined;
  readonly delegate: Parents['delegate'];
  /** Where the interface is named. */
  readonly position: Position;
}

export function addParents(
  { pattern, type, delegate, position }: WrittenParents,
  declarations: Declarations,
): void {
  const { planning } = declarations;
  const refuse = (does: string, remedy: string): void =>
    planning.report({ code: 'invalid-advice', message: `declare-parents ${does}`, remedy, position });
  const types = declarations.typePattern(pattern);
  if (type?.kind !== 'object' || introducedBy(type).length === 0)
    return refuse(
      'has no interface with methods to introduce',
      'Name an interface or a class, as in ./usage.ts#Tracked.',
    );

  const implementation =
    'home' in delegate
      ? delegate.home.types.productOf(delegate.definition)
      : planning.catalog.types.productOf(delegate);
  const missing = introducedBy(type).filter((name) => !findMethod(implementation.type, name));
  if (missing.length > 0 && isClosed(implementation))
    return refuse(
      `introduces ${describeType(type)}, but ${describeType(implementation.type)} lacks ${listOf(missing)}`,
      'Implement all its methods.',
    );
  if (types) declarations.parents.push({ types, pattern, type, delegate });
}

export function introducedBy(type: ObjectType): string[] {
  return methodsOf(type).flatMap(({ member }) => (member.public && !member.optional ? member.name : []));
}

/** A bean's type with the interfaces that it is given. What it has itself stays. */
export function withParents(type: ObjectType, parents: readonly Parents[]): ObjectType {
  const members = new Map(type.members);
  for (const parent of parents) {
    for (const name of introducedBy(parent.type))
      if (!members.has(name)) members.set(name, parent.type.members.get(name)!);
  }
  const { id, name, isClass, typeArguments, open, call, position, annotations } = type;
  const supertypes = [...type.supertypes, ...parents.map((parent) => parent.type)];
  return {
    kind: 'object',
    id,
    name,
    isClass,
    typeArguments,
    open,
    call,
    position,
    annotations,
    supertypes,
    members,
  };
}
