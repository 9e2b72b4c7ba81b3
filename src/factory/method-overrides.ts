import type { OverridePlan } from '../planning/plan.js';
import { SCOPED_TARGET } from '../planning/role-methods.js';
import type { Found } from './container.js';
import { Frame } from './frame.js';
import { type Method, callIfPresent, methodOf } from './methods.js';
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
        override.makesBean
          ? obtainMade(found, requester, args)
          : args.length > 0
            ? obtain(found, requester, args)
            : obtainFor(slot, container, found, requester);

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
    const lookUp = implementations[override.kind];
    const original = override.makesBean ? methodOf(bean, override.method) : undefined;
    const value: Method = original
      ? (...args) => (isBeingMade(found) ? original.apply(bean, args) : lookUp(...args))
      : lookUp;
    Object.defineProperty(bean, override.method, {
      value,
      writable: true,
      configurable: true,
      enumerable: false,
    });
  }
}

function isBeingMade({ slot }: Found): boolean {
  const name = Frame.current()?.slot.plan.name;
  return name === slot.plan.name || name === SCOPED_TARGET + slot.plan.name;
}

/** It is the bean whose factory method is calling that depends on it, and not the owner of both methods. */
function* obtainMade(found: Found, requester: Frame | undefined, args: readonly unknown[]): Task {
  const bean = yield obtain(found, requester, args.length > 0 ? args : undefined);
  if (requester?.container === found.container) found.slot.addDependant(requester.slot);
  return bean;
}
