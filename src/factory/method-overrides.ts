import type { OverridePlan } from '../planning/plan.js';
import type { Frame } from './frame.js';
import { type Method, callIfPresent } from './methods.js';
import { locate, obtain, obtainFor } from './obtain.js';
import { requestAsync, requestNow } from './request.js';
import type { Task } from './task.js';

/** Puts `lookup-method` and `replaced-method` on the instance, so that its class stays untouched. */
export function overrideMethods(
  bean: unknown,
  overrides: readonly OverridePlan[],
  { container, slot }: Frame,
): void {
  container.handedOut = true;
  for (const override of overrides) {
    const found = locate(container, override.bean);
    const fetch =
      (args: unknown[]) =>
      (requester: Frame | undefined): Task =>
        args.length > 0 ? obtain(found, requester, args) : obtainFor(slot, container, found, requester);

    const implementations: Record<OverridePlan['kind'], Method> = {
      lookup: (...args) => requestNow(container, found.slot, fetch(args)),
      'async-lookup': (...args) => requestAsync(container, fetch(args)),
      replaced: (...args) =>
        callIfPresent(
          requestNow(container, found.slot, fetch([])),
          'reimplement',
          bean,
          override.method,
          args,
        ),
    };
    const value = implementations[override.kind];
    Object.defineProperty(bean, override.method, {
      value,
      writable: true,
      configurable: true,
      enumerable: false,
    });
  }
}
