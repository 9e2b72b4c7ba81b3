import { errorOf } from '../diagnostics/errors.js';
import { ambiguity } from '../planning/ambiguity.js';
import type { Candidate, SearchPlan } from '../planning/plan.js';
import type { Container } from './container.js';
import type { Frame } from './frame.js';

import { locate, obtain, obtainFor } from './obtain.js';
import { orderOf, sortByOrder } from './questions.js';
import { checked } from './replacements.js';
import { hasShape } from './shapes.js';
import type { Slot } from './slot.js';
import type { Task } from './task.js';

export interface Match {
  readonly candidate: Candidate;
  /** Absent until it is needed, for a candidate that is known to match. */
  readonly bean?: { readonly value: unknown };
}

/** Finishes the autowiring that planning could only prepare. Undefined when nothing optional matches. */
export function* search(plan: SearchPlan, dependant: Slot, container: Container, requester?: Frame): Task {
  const matches = yield* findMatches(plan, container, requester);
  const subject = { label: dependant.label, bean: dependant.outermost.plan.name, path: requester?.path() };
  if (matches.length === 0) {
    if (plan.optional) return undefined;
    throw errorOf({
      code: 'unsatisfied-dependency',
      message: `${subject.label} needs a bean of type ${plan.shape.name} for ${plan.site.what}, but there is none`,
      remedy: 'Define one, or give the value explicitly.',
      position: plan.site.position,
      bean: subject.bean,
      path: subject.path,
    });
  }

  const chosen = plan.result === 'one' ? narrow(matches) : matches;
  if (plan.result === 'one' && chosen.length > 1) {
    const rivals = chosen.map(({ candidate }) => locate(container, candidate.bean).slot.plan);
    const finding = ambiguity(plan.shape.name, plan.site, rivals);
    throw errorOf({
      ...finding,
      message: `${subject.label} ${finding.message}`,
      bean: subject.bean,
      path: subject.path,
    });
  }

  const entries: [name: string, bean: unknown][] = [];
  for (const { candidate, bean } of chosen) {
    const found = locate(container, candidate.bean);
    if (bean && found.container === container) found.slot.addDependant(dependant);
    const value = bean ? bean.value : yield* obtainFor(dependant, container, found, requester);
    entries.push([candidate.bean.name, checked(value, candidate.bean, dependant, requester)]);
  }
  if (plan.result === 'one') return entries[0]![1];
  if (plan.result === 'map') return new Map(entries);
  if (plan.result === 'object') return Object.fromEntries(entries);
  const beans = sortByOrder(
    entries.map(([, bean], index) => ({ bean, found: locate(container, chosen[index]!.candidate.bean) })),
    ({ bean, found }) => orderOf(bean, found.slot, found.container),
  ).map(({ bean }) => bean);
  return plan.result === 'set' ? new Set(beans) : beans;
}

export function* findMatches(plan: SearchPlan, container: Container, requester?: Frame): Task<Match[]> {
  const matches: Match[] = [];
  for (const candidate of plan.candidates) {
    if (candidate.certain) {
      matches.push({ candidate });
      continue;
    }
    const found = locate(container, candidate.bean);
    const { frame } = found.slot;
    // A bean that is waiting for this very search cannot be its result.
    if (frame ? requester?.holdsUp(frame) && !frame.early : found.slot.building > 0) continue;
    const value = yield obtain(found, requester);
    if (hasShape(value, plan.shape, container)) matches.push({ candidate, bean: { value } });
  }
  return matches;
}

export function narrow(matches: readonly Match[]): readonly Match[] {
  const preferred = matches.filter(({ candidate }) => candidate.preferred);
  return preferred.length > 0 ? preferred : matches;
}
