import { awaited } from '../../../reflection/types/builders.js';
import type { Annotation, Parameter, Signature, Type } from '../../../reflection/type.js';
import type { Source } from '../runtime/weaving.js';
import { type DeclaredMethod, type Place, returnsPromise } from './join-points.js';
import { type NameTest, type Surroundings, nameTest, wildcard, wildcardTest } from './names.js';
import type { Execution, ParameterPattern } from './syntax.js';
import { type TypeMatcher, typeMatcher } from './type-matcher.js';
import { type Part, type Verdict, all, any, not } from './verdict.js';

/** Where the values come from that a pointcut binds, by the names of the advice's parameters. */
export type Bound = Map<string, Source<Part>>;

export type Matcher = (place: Place, bound: Bound) => Verdict;

/** What stands for one argument in `args`. */
export interface ArgumentPattern {
  readonly type: TypeMatcher;
  readonly binds?: string;
}

const UNKNOWN: Type = { kind: 'unknown' };

export function execution(pattern: Execution, surroundings: Surroundings): Matcher {
  const isName = wildcardTest(pattern.name);
  const returns = typeMatcher(pattern.returns, surroundings);
  const declaring = pattern.declaringType && typeMatcher(pattern.declaringType, surroundings);
  const parameters = pattern.parameters.map((each) =>
    each === '..' ? each : typeMatcher(each, surroundings),
  );
  const annotations = pattern.annotations.map(({ name, negated }) => ({
    test: nameTest(name, 'decorator', surroundings),
    negated,
  }));

  const gives = (type: Type): boolean =>
    returns.matches(type, false) || returns.matches(awaited(type), false);
  const fits = (signature: Signature): boolean =>
    gives(signature.returns) && lineUp(parameters, signature.parameters.map(typeOfParameter));
  const fitsUnknown = gives(UNKNOWN) && parameters.length > 0 && parameters.every((each) => each === '..');

  return (place) => {
    const { method } = place;
    if (method && !isName(method.member.name)) return false;
    const signatures = method?.signatures ?? [];
    if (!(signatures.length > 0 ? signatures.some(fits) : fitsUnknown)) return false;
    return all([
      method ? true : pattern.name === '*' || { method: wildcard(pattern.name) },
      !declaring ||
        (method
          ? method.declarers.some((type) => declaring.matches(type, false))
          : isTarget(declaring, place)),
      ...pattern.modifiers.map(({ name, negated }) => flipped(hasModifier(name, method), negated)),
      ...annotations.map(({ test, negated }) => (annotationOnMethod(test, place) !== undefined) !== negated),
    ]);
  };
}

export function within(type: TypeMatcher): Matcher {
  return (place) => (place.method ? type.matches(place.method.owner, false) : isTarget(type, place));
}

export function isTarget(matcher: TypeMatcher, { bean }: Place): Verdict {
  if (bean.type) return matcher.matches(bean.type, true);
  const test = matcher.test(bean.subject);
  return typeof test === 'boolean' ? test : { target: test };
}

/** Goes by the declared parameters where they are fixed, and by the call where they are not. */
export function args(patterns: readonly (ArgumentPattern | '..')[]): Matcher {
  const gap = patterns.indexOf('..');
  const single = patterns.filter((pattern) => pattern !== '..');
  return ({ bean, method }, bound) => {
    const [signature, overload] = method?.signatures ?? [];
    const declared =
      overload || signature?.parameters.some(({ rest }) => rest) ? undefined : signature?.parameters;
    if (declared && (gap < 0 ? declared.length !== single.length : declared.length < single.length))
      return false;

    const tests = single.map(({ type, binds }, place): Verdict => {
      const argument = gap < 0 || place < gap ? place : place - single.length + (declared?.length ?? 0);
      if (binds !== undefined) bound.set(binds, { argument });
      const parameter = declared?.[argument]?.type ?? UNKNOWN;
      if (type.matches(parameter, true)) return true;
      if (['string', 'number', 'bigint', 'boolean', 'literal'].includes(parameter.kind)) return false;
      const test = type.test(bean.subject);
      if (typeof test === 'boolean') return test;
      return !('primitive' in test && excludesPrimitives(parameter)) && { argument, is: test };
    });
    const hasCount = declared !== undefined || (gap >= 0 && single.length === 0);
    return all([hasCount || { count: single.length, orMore: gap >= 0 }, ...tests]);
  };
}

export function annotationOnMethod(test: NameTest, { method }: Place): Annotation | undefined {
  return method?.member.annotations?.find(test.matches);
}

export function either(left: Matcher, right: Matcher): Matcher {
  return (place, bound) => any([left(place, bound), right(place, bound)]);
}

export function both(left: Matcher, right: Matcher): Matcher {
  return (place, bound) => {
    const first = left(place, bound);
    return first && all([first, right(place, bound)]);
  };
}

export function hasOneGapAtMost(patterns: readonly ParameterPattern[]): boolean {
  return patterns.indexOf('..') === patterns.lastIndexOf('..');
}

function excludesPrimitives(type: Type): boolean {
  return type.kind === 'object' ? type.isClass : ['array', 'tuple', 'set', 'map'].includes(type.kind);
}

function hasModifier(name: string, method: DeclaredMethod | undefined): Verdict {
  if (name === 'async') return method ? returnsPromise(method) : { async: true };
  const isPublic = method?.member.public ?? true;
  return name === 'public' ? isPublic : (name === 'private' || name === 'protected') && !isPublic;
}

function flipped(verdict: Verdict, negated: boolean): Verdict {
  return negated ? not(verdict) : verdict;
}

function typeOfParameter({ type, rest }: Parameter): Type {
  return rest ? { kind: 'array', element: type } : type;
}

function lineUp(patterns: readonly (TypeMatcher | '..')[], types: readonly Type[]): boolean {
  // How many of the types the patterns so far can have used up.
  let counts = [0];
  for (const pattern of patterns) {
    counts =
      pattern === '..'
        ? [...types.keys(), types.length].filter((count) => count >= (counts[0] ?? Infinity))
        : counts
            .filter((count) => count < types.length && pattern.matches(types[count]!, false))
            .map((count) => count + 1);
  }
  return counts.includes(types.length);
}
