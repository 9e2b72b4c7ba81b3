import type { ProblemCode } from '../diagnostics/codes.js';
import type { Position } from '../diagnostics/position.js';
import type { Problem } from '../diagnostics/problem.js';
import { withPaths } from './dependency-paths.js';
import { extensionsAt } from './extension.js';
import { checkCycles } from './passes/check-cycles.js';
import { checkScopes } from './passes/check-scopes.js';
import { checkSwitches } from './passes/check-switches.js';
import { planBeans } from './passes/plan-beans.js';
import { resolveAliases } from './passes/resolve-aliases.js';
import { resolveConfigurers } from './passes/resolve-configurers.js';
import { resolveGivenBeans } from './passes/resolve-given-beans.js';
import { resolveOverrides } from './passes/resolve-overrides.js';
import { resolveParents } from './passes/resolve-parents.js';
import { resolvePlaceholderValues } from './passes/resolve-placeholders.js';
import { resolveScopedProxies } from './passes/resolve-scoped-proxies.js';
import { resolveWellKnownClasses } from './passes/resolve-well-known-classes.js';
import type { BeanPlan, Blueprint } from './plan.js';
import { Planning, type PlanningInput } from './planning.js';

type Pass = (planning: Planning) => void;

/** These give complete definitions, and look at no class. */
export const DEFINITION_PASSES: readonly Pass[] = [
  extensionsAt('written'),
  resolveOverrides,
  resolveConfigurers,
  resolvePlaceholderValues,
  resolveGivenBeans,
  resolveAliases,
  resolveParents,
];

const ALL_PASSES: readonly Pass[] = [
  ...DEFINITION_PASSES,
  resolveWellKnownClasses,
  extensionsAt('merged'),
  resolveScopedProxies,
  extensionsAt('final'),
  planBeans,
  extensionsAt('planned'),
  checkScopes,
  checkCycles,
  checkSwitches,
];

/** What a factory post-processor can put right by adding or changing definitions and properties. */
const MENDABLE: ReadonlySet<ProblemCode> = new Set([
  'unknown-bean',
  'unknown-parent',
  'unknown-alias',
  'unknown-scope',
  'unresolved-placeholder',
  'unsatisfied-dependency',
  'ambiguous-dependency',
  'argument-count',
  'invalid-value',
  'missing-class',
]);

/** Works out how to build every bean, and what stands in the way. It runs no user code. */
export function plan(input: PlanningInput, passes: readonly Pass[] = ALL_PASSES): Planning {
  const planning = new Planning(input);
  for (const pass of passes) pass(planning);
  return planning;
}

/**
 * The problems, each with the path that leads to it. Until the factory post-processors have run, what they
 * might yet mend is only a note.
 */
export function problemsOf(planning: Planning, stage: 'before post-processing' | 'final'): Problem[] {
  const problems = withPaths(planning.problems.all, planning.plans);
  if (stage === 'final' || !planning.mendable) return problems;
  return problems.map((problem) => {
    if (problem.severity !== 'error' || !MENDABLE.has(problem.code)) return problem;
    const remedy = `${problem.remedy} Start-up fails unless a factory post-processor puts this right.`;
    return { ...problem, severity: 'note', remedy };
  });
}

export function blueprintOf(planning: Planning): Blueprint {
  const plans = new Map<string, BeanPlan>(planning.plans);
  for (const [name, problems] of planning.errorsByBean) {
    const planned = plans.get(name);
    if (planned)
      plans.set(name, { ...planned, creation: { kind: 'broken', problems, position: planned.position } });
  }
  const abstracts = new Map<string, { position: Position; scope: string }>();
  for (const [name, { abstract, position, scope }] of planning.definitions)
    if (abstract) abstracts.set(name, { position, scope: scope?.text || 'singleton' });
  const { catalog, modules, secrets, input } = planning;
  const aliases = new Map([...catalog.classAliases, ...planning.aliases]);
  const names = [...input.registry.definitions.keys()].filter((name) => !planning.unmet.has(name));
  return { names, plans, aliases, abstracts, modules, secrets };
}
