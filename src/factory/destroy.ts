import type { Position } from '../diagnostics/position.js';
import type { Container } from './container.js';
import { Frame } from './frame.js';
import { type Method, callIfPresent, methodOf } from './methods.js';
import type { Slot } from './slot.js';
import { type Task, drive, isPromise } from './task.js';

interface Step {
  readonly activity: string;
  readonly position: Position;
  action(): unknown;
}

/** Arranges for a bean's destroy callbacks to run when its scope ends, and says if it has any. A prototype's never do. */
export function registerDisposal(bean: unknown, destroyMethod: Method | undefined, frame: Frame): boolean {
  const { container, slot } = frame;
  const { scope, name } = slot.plan;
  const steps = scope === 'prototype' ? [] : stepsFor(bean, destroyMethod, frame);
  if (steps.length === 0) return false;

  function* dispose(): Task<void> {
    for (const { activity, position, action } of steps) {
      yield* attempt(slot, container, activity, action, position);
    }
  }
  if (scope === 'singleton') {
    slot.dispose = dispose;
    container.disposables.add(slot);
  } else {
    container.scopes.get(scope)?.registerDestructionCallback?.(name, () => {
      const outcome = drive(dispose());
      return isPromise(outcome) ? outcome.then(() => {}) : undefined;
    });
  }
  return true;
}

function stepsFor(bean: unknown, destroyMethod: Method | undefined, { container, slot }: Frame): Step[] {
  const { name, beanName = name, position, destroy } = slot.plan;
  const steps: Step[] = [];
  for (const processor of container.postProcessors) {
    const method = methodOf(processor, 'postProcessBeforeDestruction');
    const activity = "in a post-processor's postProcessBeforeDestruction()";
    if (method) steps.push({ activity, position, action: () => method.call(processor, bean, beanName) });
  }
  for (const { methods, position: at } of slot.plan.preDestroy ?? []) {
    steps.push({
      activity: `in ${methods[0]}()`,
      position: at,
      action: () => callIfPresent(bean, methods[0]!),
    });
  }
  const disposer = methodOf(bean, Symbol.asyncDispose) ?? methodOf(bean, Symbol.dispose);
  if (disposer) steps.push({ activity: 'to dispose of itself', position, action: () => disposer.call(bean) });
  if (destroy && destroyMethod && destroyMethod !== disposer) {
    const activity = `in its destroy-method '${destroy.methods.find((method) => methodOf(bean, method))}'`;
    steps.push({ activity, position: destroy.position, action: () => destroyMethod.call(bean) });
  }
  return steps;
}

/** Runs a callback of the shutdown. Its failure is reported, and stops nothing. */
export function* attempt(
  slot: Slot,
  container: Container,
  activity: string,
  action: () => unknown,
  position: Position = slot.plan.position,
): Task<void> {
  const wait = { frame: new Frame(container, slot, undefined), activity, position };
  container.waits.add(wait);
  try {
    const result = action();
    if (isPromise(result)) yield result;
  } catch (error) {
    container.reportFailure(slot, activity, error, position);
  } finally {
    container.waits.delete(wait);
  }
}

/** Destroys a singleton after its dependants and before its inner beans. */
export function* destroy(slot: Slot, container: Container): Task<void> {
  // Taken out first, so that a cycle comes back to an empty slot.
  const { dependants, dispose, inner } = slot;
  slot.dependants = slot.dispose = slot.inner = undefined;
  container.disposables.delete(slot);

  if (dependants) yield* destroyEach(dependants.keys(), container);
  if (dispose) yield* dispose();
  slot.built = false;
  slot.instance = slot.product = undefined;
  container.dropShortcuts();
  if (inner) yield* destroyEach(inner.values(), container);
}

/** Destroys every singleton, the last to be finished first. */
export function* destroyAll(container: Container): Task<void> {
  yield* destroyEach([...container.disposables].reverse(), container);
  yield* destroyEach(container.existingSlots(), container);
}

function* destroyEach(slots: Iterable<Slot>, container: Container): Task<void> {
  for (const slot of slots) if (!slot.isEmpty) yield destroy(slot, container);
}
