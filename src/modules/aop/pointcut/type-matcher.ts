import { shapeOf } from '../../../planning/beans/shape-of.js';
import type { Subject } from '../../../planning/beans/subject.js';
import { ancestorsOf } from '../../../planning/members.js';
import { isSubtype, withoutNothing } from '../../../reflection/relations.js';
import type { ObjectType, Type } from '../../../reflection/type.js';
import type { TypeTest } from '../runtime/weaving.js';
import { type NameTest, type Surroundings, nameTest, wildcard } from './names.js';
import type { NamePattern, TypePattern } from './syntax.js';
import { Part } from './verdict.js';

/** A type pattern whose names have been looked up. */
export interface TypeMatcher {
  /** Whether a declared type matches. With `subtypes`, as if each name had a `+`. */
  matches(type: Type, subtypes: boolean): boolean;
  /** How to tell a value of such a type at run time. A boolean where all values pass, or there is no way. */
  test(subject: Subject): LiveTest;
}

export type LiveTest = boolean | TypeTest<Part>;

const ANYTHING: TypeMatcher = { matches: () => true, test: () => true };

/** Java's and TypeScript's names for the types that have no class in source. */
const KINDS = new Map<string, readonly Type['kind'][]>([
  ...each('string String char Character CharSequence', 'string'),
  ...each('number Number int Integer short Short byte Byte double Double float Float BigDecimal', 'number'),
  ...each('long Long', 'number', 'bigint'),
  ...each('bigint BigInt BigInteger', 'bigint'),
  ...each('boolean Boolean', 'boolean'),
  ...each('void Void undefined null', 'nothing'),
  ...each('Array ReadonlyArray List', 'array', 'tuple'),
  ...each('Collection Iterable', 'array', 'tuple', 'set'),
  ...each('Set ReadonlySet', 'set'),
  ...each('Map ReadonlyMap', 'map'),
  ...each('Record Properties', 'record'),
  ...each('Promise Future CompletableFuture', 'promise'),
  ...each('Function', 'function'),
]);
const TOP = /^(?:Object|object|unknown|any)$/;
const JAVA_PACKAGE = /^java\.(?:lang|math|util(?:\.concurrent)?)\.(?=\w+$)/;
const JAVA_ERRORS = /^(?:Throwable|(?:Runtime)?Exception)$/;
const CLASS_OF_KIND: Partial<Record<Type['kind'], string>> = {
  array: 'Array',
  tuple: 'Array',
  set: 'Set',
  map: 'Map',
  promise: 'Promise',
};

function each(names: string, ...kinds: Type['kind'][]): [string, Type['kind'][]][] {
  return names.split(' ').map((name) => [name, kinds]);
}

export function typeMatcher(pattern: TypePattern, surroundings: Surroundings): TypeMatcher {
  switch (pattern.kind) {
    case 'name':
      return nameMatcher(pattern, surroundings);
    case 'array': {
      const element = typeMatcher(pattern.element, surroundings);
      return {
        matches: (type, subtypes) => type.kind === 'array' && element.matches(type.element, subtypes),
        test: () => testOfKind('array'),
      };
    }
    case 'annotated': {
      const { matches } = nameTest(pattern.name, 'decorator', surroundings);
      const isMarked = (type: ObjectType): boolean => type.annotations?.some(matches) ?? false;
      return { matches: (type) => type.kind === 'object' && isMarked(type), test: () => false };
    }
    case 'not': {
      const operand = typeMatcher(pattern.operand, surroundings);
      return {
        matches: (type, subtypes) => !operand.matches(type, subtypes),
        test(subject) {
          const test = operand.test(subject);
          return typeof test === 'boolean' ? !test : { not: test };
        },
      };
    }
    default: {
      const sides = [pattern.left, pattern.right].map((side) => typeMatcher(side, surroundings));
      const isOr = pattern.kind === 'or';
      return {
        matches: (type, subtypes) => sides[isOr ? 'some' : 'every']((side) => side.matches(type, subtypes)),
        test: (subject) =>
          joined(
            sides.map((side) => side.test(subject)),
            isOr,
          ),
      };
    }
  }
}

/** Matches what a parameter of an advice method can take. */
export function matcherOfType(wanted: Type): TypeMatcher {
  if (wanted.kind === 'unknown') return ANYTHING;
  return { matches: (type) => isSubtype(type, wanted), test: (subject) => liveTestOf(wanted, subject) };
}

export function liveTestOf(type: Type, subject: Subject): LiveTest {
  if (type.kind === 'unknown') return true;
  if (type.kind === 'literal') return { primitive: typeof type.value };
  if (type.kind === 'enum') return { any: [{ primitive: 'string' }, { primitive: 'number' }] };
  if (type.kind === 'union')
    return joined(
      type.members.map((member) => liveTestOf(member, subject)),
      true,
    );
  const shape = type.kind === 'object' ? shapeOf(type, subject) : undefined;
  if (shape?.kind === 'interface') return { has: shape.required };
  if (shape?.kind !== 'class') return testOfKind(type.kind);
  const { name, reference } = shape;
  return reference ? { class: new Part(() => ({ kind: 'export', reference })) } : { named: wildcard(name) };
}

function nameMatcher(pattern: NamePattern, surroundings: Surroundings): TypeMatcher {
  const bare = pattern.name.replace(JAVA_PACKAGE, '');
  if (bare === '*') return ANYTHING;
  if (TOP.test(bare)) {
    const isShapeless = (type: Type): boolean =>
      type.kind === 'unknown' || (type.kind === 'object' && !type.id);
    return { ...ANYTHING, matches: (type, subtypes) => subtypes || pattern.subtypes || isShapeless(type) };
  }
  const inner = pattern.typeArguments.map((argument) => typeMatcher(argument, surroundings));
  const hasArguments = (type: Type): boolean =>
    inner.every((matcher, index) => matcher.matches(argumentsOf(type)[index] ?? { kind: 'unknown' }, false));
  const kinds = KINDS.get(bare) ?? [];
  const names = nameTest(JAVA_ERRORS.test(bare) ? 'Error' : bare, 'type', surroundings);

  function matches(declared: Type, subtypes: boolean): boolean {
    const type = declared.kind === 'union' ? withoutNothing(declared) : declared;
    if (isNamed(type, names) || kinds.some((kind) => isOfKind(type, kind))) return hasArguments(type);
    if (type.kind === 'union') return type.members.every((member) => matches(member, subtypes));
    if (type.kind !== 'object' || !(subtypes || pattern.subtypes)) return false;
    return ancestorsOf(type).some((ancestor) => names.matches(ancestor) && hasArguments(ancestor));
  }
  function test(subject: Subject): LiveTest {
    if (kinds.length > 0) return joined(kinds.map(testOfKind), true);
    if (names.type) return liveTestOf(names.type, subject);
    return names.className === undefined ? false : { named: names.className };
  }
  return { matches, test };
}

function isNamed(type: Type, names: NameTest): boolean {
  if (type.kind === 'object') return type.id !== undefined && names.matches(type);
  if (names.type) return names.type.kind !== 'object' && isSubtype(type, names.type);
  const name = type.kind === 'enum' ? type.name : 'alias' in type ? type.alias : undefined;
  return name !== undefined && names.matches({ name });
}

function isOfKind(type: Type, kind: Type['kind']): boolean {
  return type.kind === kind || (type.kind === 'literal' && typeof type.value === kind);
}

function argumentsOf(type: Type): readonly Type[] {
  if (type.kind === 'object') return type.typeArguments;
  if (type.kind === 'map') return [type.key, type.value];
  if (type.kind === 'record') return [{ kind: 'string' }, type.value];
  return type.kind === 'promise' ? [type.value] : 'element' in type ? [type.element] : [];
}

function testOfKind(kind: Type['kind']): TypeTest<Part> {
  const name = CLASS_OF_KIND[kind];
  if (name) return { named: wildcard(name) };
  const primitives: Partial<Record<Type['kind'], string>> = {
    nothing: 'undefined',
    record: 'object',
    class: 'function',
  };
  return { primitive: primitives[kind] ?? kind };
}

function joined(tests: readonly LiveTest[], isOr: boolean): LiveTest {
  if (tests.includes(isOr)) return isOr;
  const open = tests.filter((test) => typeof test !== 'boolean');
  return open.length < 2 ? (open[0] ?? !isOr) : isOr ? { any: open } : { all: open };
}
