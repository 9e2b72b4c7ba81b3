import { missingMembers } from '../conversion/missing-members.js';
import type { ObjectTarget } from '../conversion/target.js';
import { errorOf } from '../diagnostics/errors.js';
import { listOf } from '../diagnostics/suggest.js';
import type { RefPlan } from '../planning/plan.js';
import type { Frame } from './frame.js';
import type { Slot } from './slot.js';

const replacements = new WeakSet<object>();

/** Planning checked the class in the document, which says nothing of what a post-processor gave instead. */
export function markAsReplacement(bean: unknown): void {
  if (Object(bean) === bean) replacements.add(bean as object);
}

/** Passes on a bean, unless it is a replacement that lacks what its place requires. */
export function checked(
  bean: unknown,
  { expects, name, position }: Pick<RefPlan, 'expects' | 'position'> & { name?: string },
  dependant: Slot,
  requester: Frame | undefined,
): unknown {
  const missing = expects ? missingFrom(bean, expects) : [];
  if (missing.length === 0) return bean;
  const given = name === undefined ? 'an inner bean' : `the bean '${name}'`;
  throw errorOf({
    code: 'type-mismatch',
    message: `${dependant.label} is given ${given}, which a post-processor replaced with something that lacks ${listOf(missing)} of ${expects!.name}`,
    remedy: `Let the post-processor return a ${expects!.name}, or leave that bean alone.`,
    position,
    bean: dependant.outermost.plan.name,
    path: requester?.path(),
  });
}

function missingFrom(bean: unknown, target: ObjectTarget): string[] {
  const isSuspect = Object(bean) === bean ? replacements.has(bean as object) : bean != null;
  return isSuspect ? missingMembers(Object(bean), target) : [];
}
