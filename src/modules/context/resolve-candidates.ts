import type { MethodOverride } from '../../definitions/bean-definition.js';
import { isFactoryBean } from '../../planning/bean-types.js';
import { resolveInWords } from '../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../planning/planning.js';
import { cached } from '../../reflection/lazy.js';
import { ConditionJudge } from './condition-judge.js';
import type { Candidate } from './findings.js';

/** Gives each scanned name to the one candidate whose conditions are met, and takes it away if there is none. */
export function resolveCandidates(candidates: ReadonlyMap<string, Candidate>, planning: Planning): void {
  const judge = new ConditionJudge(candidates, planning);
  const byName = new Map<string, Candidate[]>();
  for (const candidate of candidates.values())
    if (!candidate.isWritten) cached(byName, candidate.name, () => []).push(candidate);

  // All are judged before anything changes.
  const outcomes = Array.from(byName.values(), (all) => ({
    first: all[0]!,
    isOverridden: judge.isOverridden(all[0]!),
    holding: all.filter((candidate) => judge.holds(candidate)),
  }));
  for (const { first, isOverridden, holding } of outcomes) {
    const [winner, ...rivals] = holding;
    for (const rival of rivals) reportClash(winner!, rival, planning);
    if (!isOverridden && winner !== first) replace(first, winner, planning);
  }
  for (const candidate of candidates.values()) {
    const owner = candidate.definition.factoryBean && candidates.get(candidate.via?.[0] ?? '');
    if (owner?.isConfiguration && judge.holds(candidate)) redirectCalls(candidate, owner, planning);
  }
}

function replace(
  { name, definition: first }: Candidate,
  winner: Candidate | undefined,
  planning: Planning,
): void {
  const { definitions, aliases, catalog } = planning;
  for (const [alias, target] of aliases)
    if (target === name && (!winner || first.aliases.includes(alias))) aliases.delete(alias);
  if (!winner) {
    definitions.delete(name);
    planning.unmet.add(name);
    return;
  }
  // What a property-override has set is meant for the name.
  const { properties } = definitions.get(name)!;
  definitions.set(name, { ...resolveInWords(winner.definition, name, planning), properties });
  for (const alias of winner.definition.aliases) if (!catalog.find(alias)) aliases.set(alias, name);
}

/** Makes a call to a `@Bean` method give the container's bean. */
function redirectCalls(
  { name, definition }: Candidate,
  owner: Candidate,
  { catalog, definitions }: Planning,
): void {
  const method = definition.factoryMethod!;
  const [bean, home] = [catalog.find(name), catalog.find(owner.name)];
  if (!bean || home?.up !== 0) return;
  const { methodOverrides } = home.definition;
  if (methodOverrides.some((override) => override.method.text === method.text)) return;
  const prefix = isFactoryBean(bean.home.types.makerOf(bean.definition).type) ? '&' : '';
  const override: MethodOverride = {
    kind: 'bean',
    method,
    bean: { text: prefix + name, position: method.position },
  };
  definitions.set(home.name, { ...home.definition, methodOverrides: [...methodOverrides, override] });
}

function reportClash(first: Candidate, { name, definition }: Candidate, planning: Planning): void {
  planning.report({
    code: 'duplicate-bean',
    message: `two scanned beans are named '${name}'`,
    remedy: `Give one of them another name, as in @${definition.factoryMethod ? 'Bean' : 'Component'}('other'), or leave it out with an exclude-filter.`,
    position: definition.position,
    related: [{ message: 'The other one', position: first.definition.position }],
  });
}
