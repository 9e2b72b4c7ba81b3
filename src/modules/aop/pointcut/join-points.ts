import type { Subject } from '../../../planning/beans/subject.js';
import { ancestorsOf, findMethod, signaturesOf } from '../../../planning/members.js';
import type { Member, ObjectType, Signature } from '../../../reflection/type.js';

/** A bean that pointcuts are held against. */
export interface Candidate {
  /** Its name and aliases. An inner bean has at most its id. */
  readonly names: readonly string[];
  /** Absent when source cannot tell. */
  readonly type: ObjectType | undefined;
  readonly subject: Subject;
}

/** A method of a bean. */
export interface Place {
  readonly bean: Candidate;
  /** Absent for the methods that only run time can list. */
  readonly method?: DeclaredMethod;
}

export interface DeclaredMethod {
  readonly member: Member;
  readonly signatures: readonly Signature[];
  /** The type whose source has the method. */
  readonly owner: ObjectType;
  /** That type, and every other that the method overrides or implements something of. */
  readonly declarers: readonly ObjectType[];
}

/** Methods and fields that hold functions, inherited ones included. Symbols name protocols, and are left alone. */
export function methodsOf(type: ObjectType): DeclaredMethod[] {
  const ancestors = ancestorsOf(type);
  return [...type.members.values()]
    .filter(({ name, kind }) => kind !== 'accessor' && !name.startsWith('[') && findMethod(type, name))
    .map((member) => {
      const owner = ancestors.findLast(({ members }) => members.get(member.name) === member) ?? type;
      const declarers = [...ancestorsOf(owner), ...ancestors.filter(({ isClass }) => !isClass)].filter(
        ({ members }) => members.has(member.name),
      );
      return { member, signatures: signaturesOf(member.type), owner, declarers };
    });
}

/** Whether all that is known of a type is its name, as for a class of Node's. */
export function isOpaque(type: ObjectType): boolean {
  return type.open && type.members.size === 0 && type.position === undefined;
}

export function returnsPromise({ signatures }: DeclaredMethod): boolean {
  return signatures.length > 0 && signatures.every(({ returns }) => returns.kind === 'promise');
}

export function isSurelySync({ signatures }: DeclaredMethod): boolean {
  const kinds = signatures.flatMap(({ returns }) => (returns.kind === 'union' ? returns.members : returns));
  return kinds.length > 0 && kinds.every(({ kind }) => kind !== 'promise' && kind !== 'unknown');
}
