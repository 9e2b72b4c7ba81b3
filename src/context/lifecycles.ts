import type { Container } from '../factory/container.js';
import { attempt } from '../factory/destroy.js';
import { Frame } from '../factory/frame.js';
import { playsRole } from '../factory/introspection.js';
import { callIfPresent, hasMethods, methodOf } from '../factory/methods.js';
import { instanceOf } from '../factory/obtain.js';
import { ask, sortByOrder } from '../factory/questions.js';
import type { Slot } from '../factory/slot.js';
import type { Task } from '../factory/task.js';
import { LIFECYCLE } from '../planning/role-methods.js';

const SMART_LIFECYCLE = [...LIFECYCLE, 'isAutoStartup'];

/** Starts the life cycles phase by phase, each after the life cycles that it refers to. */
export function* startLifecycles(container: Container, which: 'automatic' | 'all'): Task<void> {
  for (const slot of container.slots.values()) {
    const isLazySmart =
      !slot.built && slot.plan.scope === 'singleton' && playsRole(slot, SMART_LIFECYCLE, container);
    if (isLazySmart) yield instanceOf(slot, container);
  }
  const members = lifecyclesOf(container);
  const waiting = new Set(members);
  const declines = (slot: Slot): boolean =>
    which === 'automatic' && ask(slot.instance, 'isAutoStartup', slot, container) === false;
  const needs = new Map<Slot, Slot[]>();
  for (const member of members) {
    for (const dependant of member.dependants?.keys() ?? []) {
      if (!needs.has(dependant)) needs.set(dependant, []);
      needs.get(dependant)!.push(member);
    }
  }

  function* start(slot: Slot): Task<void> {
    if (!waiting.delete(slot)) return;
    const asReferredTo = sortByOrder(needs.get(slot) ?? [], ({ dependants }) => dependants?.get(slot));
    for (const dependency of asReferredTo) yield start(dependency);
    const { instance, plan } = slot;
    if (container.closed || declines(slot)) return;
    const stopTiming = container.clock.timeStart(plan.name);
    yield* Frame.callOn(slot, container, 'to start', plan.position, () =>
      callIfPresent(instance, 'isRunning') ? undefined : callIfPresent(instance, 'start'),
    );
    stopTiming?.();
  }
  const roots = members.filter(
    (slot) => which === 'all' || (methodOf(slot.instance, 'isAutoStartup') && !declines(slot)),
  );
  const phaseOf = (slot: Slot): unknown => ask(slot.instance, 'getPhase', slot, container) ?? 0;
  for (const slot of sortByOrder(roots, phaseOf)) yield start(slot);
}

/** Stops them in the opposite order of phases, each after the life cycles that refer to it. */
export function* stopLifecycles(container: Container): Task<void> {
  const members = lifecyclesOf(container);
  const waiting = new Set(members);

  function* stop(slot: Slot): Task<void> {
    if (!waiting.delete(slot)) return;
    for (const dependant of slot.dependants?.keys() ?? []) yield stop(dependant);
    const { instance } = slot;
    yield* attempt(slot, container, 'to stop', () =>
      callIfPresent(instance, 'isRunning') ? callIfPresent(instance, 'stop') : undefined,
    );
  }
  for (const slot of sortByOrder(members, (member) => -stoppingPhaseOf(member, container))) yield stop(slot);
}

function lifecyclesOf(container: Container): Slot[] {
  return container.existingSlots().filter((slot) => slot.built && hasMethods(slot.instance, LIFECYCLE));
}

/** A bean that cannot tell its phase is still stopped, and so are all the others. */
function stoppingPhaseOf(slot: Slot, container: Container): number {
  try {
    return Number(callIfPresent(slot.instance, 'getPhase') ?? 0);
  } catch (error) {
    container.reportFailure(slot, 'in getPhase()', error);
    return 0;
  }
}
