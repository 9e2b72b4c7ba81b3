import type { SearchPlan } from '../planning/plan.js';
import type { Container } from './container.js';
import type { Frame } from './frame.js';
import { locate } from './obtain.js';
import { requestAsync, requestNow } from './request.js';
import type { ObjectProvider } from './roles.js';
import { findMatches, narrow, search } from './search.js';
import type { Slot } from './slot.js';
import type { Task } from './task.js';

export function objectProvider(
  plan: SearchPlan,
  dependant: Slot,
  container: Container,
): ObjectProvider<unknown> {
  container.handedOut = true;
  const first = plan.candidates[0];
  const subject = first ? locate(container, first.bean).slot : dependant;
  const find = (result: SearchPlan['result'], optional: boolean) => (requester: Frame | undefined) =>
    search({ ...plan, result, optional }, dependant, container, requester);

  function* unique(requester: Frame | undefined): Task {
    const matches = narrow(yield* findMatches(plan, container, requester));
    return matches.length === 1 ? yield* find('one', true)(requester) : undefined;
  }
  return {
    getObject: () => requestNow(container, subject, find('one', false)),
    getObjectAsync: () => requestAsync(container, find('one', false)),
    getIfAvailable: () => requestNow(container, subject, find('one', true)),
    getIfUnique: () => requestNow(container, subject, unique),
    [Symbol.iterator]: () =>
      ((requestNow(container, subject, find('array', true)) ?? []) as unknown[]).values(),
  };
}
