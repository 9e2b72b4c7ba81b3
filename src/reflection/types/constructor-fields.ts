import type { Expression } from 'oxc-parser';
import { cached } from '../lazy.js';
import type { Scope } from '../names/scope.js';
import { assignmentChain, dottedPath, effectsOf, type AnyFunction } from '../syntax/nodes.js';
import { UNKNOWN, type Member, type Parameter, type Type } from '../type.js';
import { documentedType } from './annotations.js';
import { member, unionOf, widen } from './builders.js';
import { typeOf } from './expressions.js';
import { statementsOf, type ScopedStatement } from './function-bodies.js';
import { accessOf } from './members.js';
import { signatureOf, type Overload } from './signatures.js';

interface FieldAssignment {
  readonly value: Expression;
  readonly found: ScopedStatement;
}

/** The fields that `constructor(private readonly pool: Pool)` declares. */
export function parameterProperties({ node }: Overload, scope: Scope): Member[] {
  if (!node.params.some(({ type }) => type === 'TSParameterProperty')) return [];
  const { parameters } = signatureOf(node, scope);
  return node.params.flatMap((property, index) => {
    const parameter = parameters[index];
    if (property.type !== 'TSParameterProperty' || parameter?.name === undefined) return [];
    const details = {
      name: parameter.name,
      position: scope.file.positionOf(property),
      ...accessOf(property, scope),
    };
    return member({ ...details, optional: Boolean(property.parameter.optional) }, () => parameter.type);
  });
}

/** The fields that a constructor creates with `this.port = …`. */
export function assignedFields({ node, documented }: Overload, scope: Scope): Member[] {
  const parameters = (): readonly Parameter[] => signatureOf(node, scope, documented, UNKNOWN).parameters;
  const fields = new Map<string, FieldAssignment[]>();
  for (const found of statementsOf(node as AnyFunction, scope, parameters)) {
    for (const { targets, value } of effectsOf(found.statement).map(assignmentChain)) {
      for (const path of targets.map(dottedPath)) {
        if (path?.length === 2 && path[0] === 'this')
          cached(fields, path[1]!, () => []).push({ value, found });
      }
    }
  }
  return [...fields].map(([name, assignments]) => {
    const { statement } = assignments[0]!.found;
    const optional = assignments.every(({ found }) => found.isNested);
    const details = {
      name,
      optional,
      position: scope.file.positionOf(statement),
      ...accessOf(statement, scope),
    };
    return member(details, () => documentedType('type', statement, scope) ?? assignedType(name, assignments));
  });
}

function assignedType(name: string, assignments: readonly FieldAssignment[]): Type {
  return unionOf(
    assignments.map(({ value, found: { scope, statement } }) =>
      widen(typeOf(value, scope(), { name, documented: statement })),
    ),
  );
}
