import type { Container } from './container.js';
import { Frame } from './frame.js';
import { methodOf } from './methods.js';
import { instanceOf } from './obtain.js';
import type { Task } from './task.js';

export function* preInstantiate(container: Container): Task<void> {
  yield* loadModules(container);
  const slots = [...container.slots.values()];
  for (const slot of slots) {
    const { scope, lazy } = slot.plan;
    if (scope === 'singleton' && !lazy && !slot.built) yield instanceOf(slot, container);
  }
  for (const slot of slots) {
    const { instance, plan } = slot;
    const callback = methodOf(instance, 'afterSingletonsInstantiated');
    if (callback)
      yield* Frame.callOn(slot, container, 'in afterSingletonsInstantiated()', plan.position, () =>
        callback.call(instance),
      );
  }
}

export function* loadModules(container: Container): Task<void> {
  const loading = container.loadModules();
  if (loading) yield loading;
}
