import { isJavaScript } from './file-kinds.js';
import type { Member, ObjectType, Type } from './type.js';
import { unionOf } from './types/builders.js';

export { describeType } from './describe-type.js';

/** What an instance of a subclass of a built-in is declared as. */
const BUILT_IN_BASES = {
  array: 'global#Array',
  set: 'global#Set',
  map: 'global#Map',
  promise: 'global#Promise',
};

/**
 * Whether a value of one type may stand for another, going by names: through `extends` and `implements`, with
 * type arguments as qualifiers. Everything is a subtype of `unknown`, which itself is a subtype of nothing else.
 */
export function isSubtype(type: Type, target: Type): boolean {
  if (type === target || target.kind === 'unknown') return true;
  if (type.kind === 'union') return type.members.every((member) => isSubtype(member, target));

  switch (target.kind) {
    case 'union':
      return target.members.some((member) => isSubtype(type, member));
    case 'object':
      return type.kind === 'object' && isObjectSubtype(type, target);
    case 'class':
      return type.kind === 'class' && isSubtype(type.instance, target.instance);
    case 'function':
      return type.kind === 'function' || (type.kind === 'object' && type.call?.kind === 'function');
    case 'nothing':
      return type.kind === 'nothing';
    case 'literal':
      return type.kind === 'literal' && type.value === target.value;
    case 'enum':
      if (type.kind === 'enum') return type.name === target.name;
      return type.kind === 'literal' && [...target.members.values()].some((value) => value === type.value);
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
      if (type.kind === 'enum')
        return [...type.members.values()].every((value) => typeof value === target.kind);
      return type.kind === target.kind || (type.kind === 'literal' && typeof type.value === target.kind);
    default:
      return isContainerSubtype(type, target, target.kind);
  }
}

/** The ids of a type and of all that it extends or implements, nearest first. */
export function ancestorIds(type: Type): string[] {
  if (type.kind === 'union') {
    const [first, ...others] = type.members.filter(({ kind }) => kind !== 'nothing').map(ancestorIds);
    return (first ?? []).filter((id) => others.every((ids) => ids.includes(id)));
  }
  return type.kind === 'object' ? [...new Set(ancestorsOf(type).flatMap(({ id }) => id ?? []))] : [];
}

/** The required public members of `target` that `type` lacks. Empty when either side cannot tell. */
export function missingMembers(type: Type, target: Type): string[] {
  const actual = withoutNothing(type);
  const wanted = withoutNothing(target);
  if (actual.kind === 'union') return fewest(actual.members.map((member) => missingMembers(member, wanted)));
  if (wanted.kind === 'union') return fewest(wanted.members.map((member) => missingMembers(actual, member)));
  if (actual.kind !== 'object' || wanted.kind !== 'object' || actual.open) return [];

  return [...wanted.members.values()]
    .filter((member) => isRequired(member, wanted))
    .map(({ name }) => name)
    .filter((name) => !actual.members.has(name) && !(name in Object.prototype));
}

/** `T` for `T | null | undefined`. */
export function withoutNothing(type: Type): Type {
  if (type.kind !== 'union' || type.members.every(({ kind }) => kind !== 'nothing')) return type;
  return unionOf(type.members.filter(({ kind }) => kind !== 'nothing'));
}

function isRequired(member: Member, owner: ObjectType): boolean {
  if (!member.public || member.optional) return false;
  // A JavaScript class does not say what is internal, and its fields and `_helpers` mostly are.
  const isUndeclared = owner.isClass && isJavaScript(member.position?.file ?? '');
  return !isUndeclared || (member.kind === 'method' && !member.name.startsWith('_'));
}

function isObjectSubtype(type: ObjectType, target: ObjectType): boolean {
  const isNamed = ancestorsOf(type).some(
    (ancestor) =>
      ancestor === target ||
      (target.id !== undefined &&
        ancestor.id === target.id &&
        allMatch(ancestor.typeArguments, target.typeArguments)),
  );
  if (isNamed || !target.intersection) return isNamed;

  const namedParts = target.supertypes.filter((part) => part.id !== undefined);
  return (
    namedParts.length > 0 &&
    namedParts.every((part) => isObjectSubtype(type, part)) &&
    missingMembers(type, target).length === 0
  );
}

function isContainerSubtype(
  type: Type,
  target: Type,
  kind: keyof typeof BUILT_IN_BASES | 'tuple' | 'record',
): boolean {
  const wanted = contentsOf(target);
  if (type.kind === 'tuple' && kind === 'array')
    return type.elements.every((item) => allMatch([item], wanted));
  if (type.kind === kind) {
    const actual = contentsOf(type);
    return actual.length === wanted.length && allMatch(actual, wanted);
  }
  if (type.kind !== 'object' || kind === 'tuple' || kind === 'record') return false;
  return ancestorsOf(type).some(
    ({ id, typeArguments }) => id === BUILT_IN_BASES[kind] && allMatch(typeArguments, wanted),
  );
}

function contentsOf(type: Type): readonly Type[] {
  if ('element' in type) return [type.element];
  if (type.kind === 'tuple') return type.elements;
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'record' || type.kind === 'promise' ? [type.value] : [];
}

/** An argument that is unknown, left out or has no name to go by rules nothing out. */
function allMatch(actual: readonly Type[], wanted: readonly Type[]): boolean {
  return actual.every((argument, index) => {
    const other = wanted[index];
    if (!other || argument.kind === 'unknown') return true;
    if (other.kind === 'object' && other.id === undefined && argument.kind === 'object') {
      return missingMembers(argument, other).length === 0;
    }
    return isSubtype(argument, other);
  });
}

function ancestorsOf(type: ObjectType): ObjectType[] {
  const ancestors = new Set([type]);
  const expanded = new Set<string>();
  for (const { id, supertypes } of ancestors) {
    // Once for each name: a generic type that extends itself would never run out of instantiations.
    if (id !== undefined && expanded.has(id)) continue;
    if (id !== undefined) expanded.add(id);
    for (const supertype of supertypes) ancestors.add(supertype);
  }
  return [...ancestors];
}

function fewest(lists: readonly string[][]): string[] {
  return lists.reduce((best, list) => (list.length < best.length ? list : best));
}
