import type { Decorator, Expression, Statement } from 'oxc-parser';
import type { Position } from '../../diagnostics/position.js';
import { declareAll } from '../names/declare.js';
import { UNKNOWN_ENTITY, type Written } from '../names/entity.js';
import type { Scope } from '../names/scope.js';
import { boundNames, effectsOf, isFunction, nestedStatements, type AnyFunction } from '../syntax/nodes.js';
import type { Annotation } from '../type.js';
import { entityOf } from '../types/expressions.js';
import { parameterPatterns, targetOf } from '../types/signatures.js';
import { staticValuesOf } from './static-values.js';

const STEREOTYPE = 'beanwire#stereotype';
const OURS = /^beanwire(?:\/\w+)?#/;

/** One decorator as it is being applied. */
interface Use {
  readonly position: Position;
  /** The composed decorators that it is a part of. */
  readonly within: readonly string[];
}

export function readAnnotations(decorators: readonly Decorator[], scope: Scope): Annotation[] {
  return decorators.flatMap((decorator) =>
    expand({ node: decorator.expression, scope }, { position: scope.file.positionOf(decorator), within: [] }),
  );
}

/** `given` are the arguments of a composed decorator, which go to its first part if that has none. */
function expand({ node, scope }: Written, use: Use, given: readonly Written[] = []): Annotation[] {
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression')
    return expand({ node: node.expression, scope }, use, given);
  const isCall = node.type === 'CallExpression';
  const args = isCall ? node.arguments.map((argument) => ({ node: argument, scope })) : given;
  const { id, written } = entityOf(isCall ? node.callee : node, scope).definition ?? {};
  if (id === STEREOTYPE) return args.flatMap((part, index) => expand(part, use, index === 0 ? given : []));
  if (id === undefined) return written?.node.type === 'CallExpression' && !isCall ? expand(written, use) : [];
  if (use.within.includes(id)) return [];

  const annotation: Annotation = {
    name: id.slice(id.lastIndexOf('#') + 1).replace(/^.*\./, ''),
    id,
    args: args.flatMap((argument) => staticValuesOf([argument.node], argument.scope)),
    position: use.position,
  };
  const inner = { ...use, within: [...use.within, id] };
  if (written?.node.type === 'CallExpression') return [annotation, ...expand(written, inner, args)];
  if (!written || !isFunction(written.node)) return [annotation];
  const applied = isCall || args.length > 0 ? [] : appliedBy(written.node, written.scope, inner);
  const result = applied.length === 0 && resultOf(written.node, written.scope, args);
  if (!result) return [annotation, ...applied];
  return [
    annotation,
    ...(isFunction(result.node) ? appliedBy(result.node, result.scope, inner) : expand(result, inner)),
  ];
}

/** Those of ours that a decorator hands its target to, as in `(target) => { Service()(target); }`. */
function appliedBy(fn: AnyFunction, outer: Scope, use: Use): Annotation[] {
  const patterns = parameterPatterns(fn);
  const [target] = patterns.slice(0, 1).flatMap(boundNames);
  if (target === undefined || !fn.body) return [];
  const scope = outer.child();
  for (const name of patterns.flatMap(boundNames)) scope.bind(name, UNKNOWN_ENTITY);
  if (fn.body.type === 'BlockStatement') declareAll(fn.body.body, scope);

  const effects = fn.body.type === 'BlockStatement' ? certainEffectsOf(fn.body.body) : [fn.body];
  return effects.flatMap((effect) => {
    if (effect.type !== 'CallExpression') return [];
    const [first] = effect.arguments;
    const passed = first?.type === 'SpreadElement' ? first.argument : first;
    if (passed?.type !== 'Identifier' || passed.name !== target) return [];
    const parts = expand({ node: effect.callee, scope }, use);
    return parts.some(({ id }) => OURS.test(id)) ? parts : [];
  });
}

/** The expressions that a body evaluates before it can branch out. */
function certainEffectsOf(statements: readonly Statement[]): Expression[] {
  const end = statements.findIndex(mayReturn);
  if (end < 0) return statements.flatMap(effectsOf);
  const last = statements[end]!;
  const returned = last.type === 'ReturnStatement' && last.argument ? [last.argument] : [];
  return [...statements.slice(0, end).flatMap(effectsOf), ...returned];
}

/** What a function with a single `return` gives, in a scope where its parameters stand for the arguments. */
function resultOf(fn: AnyFunction, outer: Scope, args: readonly Written[]): Written | undefined {
  const scope = outer.child();
  for (const [index, pattern] of parameterPatterns(fn).entries()) {
    for (const name of boundNames(pattern)) scope.bind(name, UNKNOWN_ENTITY);
    const target = targetOf(pattern);
    if (target.type !== 'Identifier' || pattern.type === 'RestElement') continue;
    const argument =
      args[index] ?? (pattern.type === 'AssignmentPattern' && { node: pattern.right, scope: outer });
    scope.bind(target.name, argument ? entityOf(argument.node, argument.scope) : outer.lookup('undefined'));
  }
  if (fn.body?.type !== 'BlockStatement') return fn.body ? { node: fn.body, scope } : undefined;
  const statements = fn.body.body;
  const last = statements.at(-1);
  if (last?.type !== 'ReturnStatement' || !last.argument || statements.slice(0, -1).some(mayReturn))
    return undefined;
  declareAll(statements, scope);
  return { node: last.argument, scope };
}

function mayReturn(statement: Statement): boolean {
  return statement.type === 'ReturnStatement' || nestedStatements(statement).some(mayReturn);
}
