import type { Target } from '../../conversion/target.js';
import { rewriteValues } from '../../definitions/rewrite.js';
import type { TextValue } from '../../definitions/value.js';
import { plan } from '../../planning/passes.js';
import type { ValuePlan } from '../../planning/plan.js';
import type { Workspace } from '../../planning/workspace.js';
import { isObject } from '../difference.js';
import { offsetOf } from '../written-value.js';
import { isUnderstood } from './planner.js';

/** One place that a literal goes to. A parent definition or a YAML alias can give it several. */
export interface Use {
  /** None where nothing declares a type, so that the YAML type counts. */
  readonly target?: Target;
  /** The index of the parameter, within an argument. */
  readonly index?: number;
}

const TEXT: Target = { kind: 'string' };

/**
 * Finds where the unquoted numbers and booleans of a file go, by the offset of each. Planning leaves the
 * conversion of a value in the plan if the value is not known until start-up, so they pose as such values.
 * A literal of which nothing can be told is left out.
 */
export function findUses(file: string, workspaces: readonly Workspace[]): Map<number, Use[]> {
  const uses = new Map<number, Use[]>();
  const usesOf = (literal: TextValue): Use[] => {
    const offset = offsetOf(literal);
    return uses.get(offset) ?? uses.set(offset, []).get(offset)!;
  };

  for (const workspace of workspaces) {
    const literals = defer(file, workspace);
    const planning = plan(workspace);
    for (const [name, beanPlan] of planning.plans) {
      const isSure = isUnderstood(name, planning);
      visitDeferred(beanPlan, (label, use) => {
        const literal = literals.get(label)?.literal;
        if (!literal || (!use.target && !isSure)) return;
        usesOf(literal).push(literal.type && !use.target ? { ...use, target: TEXT } : use);
      });
    }
    // What a sound bean has but its plan lacks, planning has used up as text, such as a configurer's order.
    for (const { literal, bean } of literals.values()) {
      if (planning.plans.has(bean) && isUnderstood(bean, planning)) usesOf(literal);
    }
  }
  return uses;
}

/** Gives each literal a label in the place of its text. */
function defer(file: string, { registry }: Workspace): Map<string, { literal: TextValue; bean: string }> {
  const literals = new Map<string, { literal: TextValue; bean: string }>();
  for (const [bean, definition] of registry.definitions) {
    const deferred = rewriteValues(definition, (literal) => {
      if (literal.kind !== 'text' || literal.scalar === undefined || literal.position.file !== file)
        return literal;
      const written = `literal ${literals.size}`;
      literals.set(written, { literal, bean });
      return { ...literal, resolved: { written, hasExpression: false, deferred: true, origins: [] } };
    });
    registry.definitions.set(bean, deferred);
  }
  return literals;
}

function visitDeferred(part: unknown, visit: (label: string, use: Use) => void, use: Use = {}): void {
  if (!isObject(part)) return;
  const value = part as ValuePlan;
  const { index } = use;
  if (value.kind === 'deferred') return visit(value.written, use);
  if (value.kind === 'converted') return visitDeferred(value.value, visit, { index, target: value.target });
  if (value.kind === 'custom') return visitDeferred(value.value, visit, { index, target: TEXT });
  if (value.kind === 'resource') return visitDeferred(value.location, visit, { index, target: TEXT });
  for (const [key, inner] of Object.entries(part)) {
    if (key !== 'args') visitDeferred(inner, visit);
    else (inner as ValuePlan[]).forEach((arg, at) => visitDeferred(arg, visit, { index: at }));
  }
}
