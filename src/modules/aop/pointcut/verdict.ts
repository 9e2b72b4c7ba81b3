import type { Subject } from '../../../planning/beans/subject.js';
import type { ValuePlan } from '../../../planning/plan.js';
import type { Condition } from '../runtime/weaving.js';

/** A live value that a weaving needs. It is planned only if the weaving ends up with it. */
export class Part {
  readonly plan: (subject: Subject) => ValuePlan;

  constructor(plan: (subject: Subject) => ValuePlan) {
    this.plan = plan;
  }
}

/** Yes, no, or what must hold at run time. */
export type Verdict = boolean | Condition<Part>;

export function all(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes(false)) return false;
  const open = verdicts.filter((verdict) => typeof verdict !== 'boolean');
  return open.length > 1 ? { all: open } : (open[0] ?? true);
}

export function any(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes(true)) return true;
  const open = verdicts.filter((verdict) => typeof verdict !== 'boolean');
  return open.length > 1 ? { any: open } : (open[0] ?? false);
}

export function not(verdict: Verdict): Verdict {
  return typeof verdict === 'boolean' ? !verdict : { not: verdict };
}
