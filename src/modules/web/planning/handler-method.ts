import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { findMethod, isClosed, methodNames, signaturesOf } from '../../../planning/members.js';
import { lineageOf } from '../../../reflection/annotations.js';
import { describeType } from '../../../reflection/relations.js';
import type { Annotation, Member, Parameter, Type } from '../../../reflection/type.js';
import type { Wiring } from './wiring.js';

export const OURS = 'beanwire/web#';

export function isOurs({ id }: Annotation): boolean {
  return id.startsWith(OURS);
}

/** A method that the dispatcher calls. */
export interface HandlerMethod {
  readonly bean: string;
  readonly name: string;
  /** Undefined when source does not show them. One without decorators has those of what the method overrides. */
  readonly parameters: readonly Parameter[] | undefined;
  /** Ours, on the method and on what it overrides, nearest first. */
  readonly decorators: readonly Annotation[];
  /** Where its problems are reported. */
  readonly position: Position;
}

export function handlerMethod(bean: string, owner: Type, name: string, position: Position): HandlerMethod {
  const member = findMethod(owner, name);
  const lineage = owner.kind === 'object' ? lineageOf(owner) : [];
  const versions = lineage.flatMap((each) => each.members.get(name) ?? []);
  const parameters = parametersOf(member)?.map((parameter, index) => {
    const declarations = [parameter, ...versions.map((version) => parametersOf(version)?.[index])];
    const annotations = declarations.map((each) => each?.annotations).find((all) => all?.some(isOurs));
    return { ...parameter, annotations };
  });
  return { bean, name, parameters, decorators: decoratorsOf(versions), position };
}

export function decoratorOf({ decorators }: HandlerMethod, name: string): Annotation | undefined {
  return decorators.find((each) => each.name === name);
}

function parametersOf(member: Member | undefined): readonly Parameter[] | undefined {
  return member && signaturesOf(member.type)[0]?.parameters;
}

/** An override's decorator replaces those of that name further up, and any mapping replaces any other. */
function decoratorsOf(versions: readonly Member[]): Annotation[] {
  const kindOf = ({ name }: Annotation): string => name.replace(/^\w+Mapping$/, 'Mapping');
  const found: Annotation[] = [];
  for (const { annotations = [] } of versions) {
    const replaced = new Set(found.map(kindOf));
    found.push(...annotations.filter((each) => isOurs(each) && !replaced.has(kindOf(each))));
  }
  return found;
}

/** The method that a document names. */
export function findHandler(
  bean: KnownBean,
  { text, position }: Word,
  role: string,
  wiring: Wiring,
): HandlerMethod | undefined {
  const typed = bean.home.types.productOf(bean.definition);
  if (findMethod(typed.type, text) || !isClosed(typed))
    return handlerMethod(bean.name, typed.type, text, position);
  const methods = methodNames(typed.type);
  wiring.planning.report({
    code: 'unknown-method',
    message: `${role} has the handler '${text}', which ${describeType(typed.type)} lacks`,
    remedy: didYouMean(text, methods, methods.length > 0 ? `It has ${listOf(methods)}.` : 'Add that method.'),
    position,
  });
  return undefined;
}

/** The index of a parameter that is given by its name or index. */
export function parameterIndex(
  { bean, name, parameters }: HandlerMethod,
  key: string | number,
  position: Position,
  wiring: Wiring,
): number | undefined {
  const names = parameters?.map((parameter) => parameter.name ?? '') ?? [];
  const index = typeof key === 'string' ? names.indexOf(key) : key;
  const isOpen = !parameters || parameters.at(-1)?.rest;
  if (Number.isInteger(index) && index >= 0 && index < (isOpen ? 100 : names.length)) return index;
  const known = names.filter(Boolean);
  const otherwise = known.length > 0 ? `It has ${listOf(known)}.` : 'Add the parameter.';
  wiring.planning.report({
    code: 'unknown-parameter',
    message: `${bean}.${name}() has no parameter ${typeof key === 'string' ? `'${key}'` : key}`,
    remedy: parameters
      ? didYouMean(String(key), known, otherwise)
      : 'Its source does not show them: give an index.',
    position,
  });
  return undefined;
}
