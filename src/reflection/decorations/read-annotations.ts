import type { Decorator, Statement } from 'oxc-parser';
import type { Position } from '../../diagnostics/position.js';
import { declareAll } from '../names/declare.js';
import { UNKNOWN_ENTITY, type Written } from '../names/entity.js';
import type { Scope } from '../names/scope.js';
import { boundNames, isFunction, nestedStatements, type AnyFunction } from '../syntax/nodes.js';
import type { Annotation } from '../type.js';
import { entityOf } from '../types/expressions.js';
import { parameterPatterns, targetOf } from '../types/signatures.js';
import { staticValuesOf } from './static-values.js';

const STEREOTYPE = 'beanwire#stereotype';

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
  const result = written && isFunction(written.node) && resultOf(written.node, written.scope, args);
  return result && !isFunction(result.node) ? [annotation, ...expand(result, inner)] : [annotation];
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
