import type { Expression, Statement } from 'oxc-parser';
import { lazy } from '../lazy.js';
import { declareAll } from '../names/declare.js';
import { KnownEntity, UNKNOWN_ENTITY, type Entity } from '../names/entity.js';
import type { Scope } from '../names/scope.js';
import { boundNames, keyOf, nestedStatements, type AnyFunction } from '../syntax/nodes.js';
import { UNKNOWN, type Parameter, type Type } from '../type.js';
import { NOTHING, opaqueObject, unionOf, widen } from './builders.js';
import { entityOf, typeOf } from './expressions.js';
import { indexedAccess } from './operators.js';
import { parameterPatterns, targetOf } from './signatures.js';

export interface ScopedStatement {
  readonly statement: Statement;
  /** Made on demand: listing the fields of a class needs no names resolved. */
  readonly scope: () => Scope;
  /** Whether it lies in a branch or a loop. */
  readonly isNested: boolean;
}

interface Result {
  readonly expression: Expression | null;
  readonly scope: Scope;
}

/** What a function without a declared return type returns, when each of its `return`s is plain to see. */
export function inferReturnType(node: AnyFunction, scope: Scope, parameters: readonly Parameter[]): Type {
  if (node.generator) {
    const name = node.async ? 'AsyncGenerator' : 'Generator';
    return opaqueObject(`global#${name}`, name);
  }
  const types = resultsOf(node, scope, parameters).map((result) => {
    const type = result.expression ? typeOf(result.expression, result.scope) : NOTHING;
    // JavaScript hangs methods on the functions that it returns, as on an Express application.
    if (type.kind === 'function' && scope.file.isJavaScript) return UNKNOWN;
    return type.kind === 'nothing' ? type : widen(type);
  });
  if (types.length > 0) return unionOf(types);
  // A method that only throws is waiting to be overridden.
  const throws = node.body?.type === 'BlockStatement' && node.body.body.at(-1)?.type === 'ThrowStatement';
  return throws ? UNKNOWN : NOTHING;
}

/** What a getter or an immediately invoked function gives, if it has a single `return`. */
export function returnedEntity(node: AnyFunction, scope: Scope): Entity {
  const [result, ...others] = node.async || node.generator ? [] : resultsOf(node, scope, []);
  return result?.expression && others.length === 0
    ? entityOf(result.expression, result.scope)
    : UNKNOWN_ENTITY;
}

/** Every statement that runs as part of a function, each with the names that it sees. */
export function statementsOf(
  node: AnyFunction,
  outer: Scope,
  parameters: () => readonly Parameter[],
): ScopedStatement[] {
  const found: ScopedStatement[] = [];
  const visit = (statements: readonly Statement[], parent: () => Scope, isNested: boolean): void => {
    const scope = lazy(() => {
      const block = parent().child();
      declareAll(statements, block);
      return block;
    }, outer);
    for (const statement of statements) {
      found.push({ statement, scope, isNested });
      const nested = nestedStatements(statement);
      if (nested.length > 0) visit(nested, () => withHeadVariables(statement, scope()), true);
    }
  };
  if (node.body?.type === 'BlockStatement')
    visit(node.body.body, () => parameterScope(node, outer, parameters()), false);
  return found;
}

function resultsOf(node: AnyFunction, outer: Scope, parameters: readonly Parameter[]): Result[] {
  if (node.body && node.body.type !== 'BlockStatement') {
    return [{ expression: node.body, scope: parameterScope(node, outer, parameters) }];
  }
  return statementsOf(node, outer, () => parameters).flatMap(({ statement, scope }) =>
    statement.type === 'ReturnStatement' ? [{ expression: statement.argument, scope: scope() }] : [],
  );
}

function parameterScope(node: AnyFunction, outer: Scope, parameters: readonly Parameter[]): Scope {
  const scope = outer.child();
  const bind = (name: string, value: () => Type): void =>
    // A parameter that is given another value may be anything afterwards.
    scope.bind(name, new KnownEntity({ value: () => (isReassigned(name, node, scope) ? UNKNOWN : value()) }));

  for (const [index, pattern] of parameterPatterns(node).entries()) {
    for (const name of boundNames(pattern)) scope.bind(name, UNKNOWN_ENTITY);
    const parameter = parameters[index];
    if (!parameter) continue;
    const target = targetOf(pattern);
    if (target.type === 'Identifier') {
      bind(target.name, () => (parameter.rest ? { kind: 'array', element: parameter.type } : parameter.type));
    }
    for (const property of target.type === 'ObjectPattern' ? target.properties : []) {
      if (property.type !== 'Property') continue;
      const key = keyOf(property.key, property.computed);
      const local = targetOf(property.value);
      if (key === undefined || local.type !== 'Identifier') continue;
      bind(local.name, () => indexedAccess(parameter.type, { kind: 'literal', value: key }));
    }
  }
  return scope;
}

function isReassigned(name: string, { body }: AnyFunction, { file }: Scope): boolean {
  return body !== null && file.assignmentsTo(name, body) > 0;
}

/** Hides the outer names that a loop variable or a caught error shadows. */
function withHeadVariables(statement: Statement, outer: Scope): Scope {
  const scope = outer.child();
  const heads = [
    'left' in statement ? statement.left : null,
    'init' in statement ? statement.init : null,
    'handler' in statement ? (statement.handler?.param ?? null) : null,
  ];
  for (const name of heads.flatMap(boundNames)) scope.bind(name, UNKNOWN_ENTITY);
  return scope;
}
