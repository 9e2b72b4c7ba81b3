import { BeansError, errorOf } from '../diagnostics/errors.js';
import { formatPath } from '../diagnostics/format-problem.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { FACTORY_BEAN } from '../planning/role-methods.js';
import type { BeanPlan, RefPlan } from '../planning/plan.js';
import { build, postProcess } from './build.js';
import type { Container, Found } from './container.js';
import { destroy } from './destroy.js';
import { describeThrown } from './failures.js';
import { Frame } from './frame.js';
import { callIfPresent, hasMethods } from './methods.js';
import { ask } from './questions.js';
import { Slot } from './slot.js';
import { type Settled, type Task, isPromise, settle } from './task.js';

/** The bean that a name stands for: from its scope, built if need be, and through its FactoryBean. */
export function* obtain(found: Found, requester: Frame | undefined, args?: readonly unknown[]): Task {
  const { container, slot, wantsFactory } = found;
  const bean = slot.built ? slot.instance : yield* instanceOf(slot, container, requester, args);
  if (hasMethods(bean, FACTORY_BEAN)) {
    return wantsFactory ? bean : yield* productOf(bean, container, slot, requester);
  }
  if (!wantsFactory) return bean;
  throw errorOf({
    code: 'not-a-factory',
    message: `${slot.label} is asked for with &, but is no FactoryBean`,
    remedy: 'Leave out the &. A FactoryBean has both getObject() and getObjectType().',
    position: slot.plan.position,
    bean: slot.plan.name,
  });
}

/** The instance in a slot, which for a FactoryBean is the factory. */
export function instanceOf(
  slot: Slot,
  container: Container,
  requester?: Frame,
  args?: readonly unknown[],
): Task {
  const { scope } = slot.plan;
  if (scope === 'singleton') return once(container, slot, requester, (frame) => build(frame, args));
  return (scope === 'prototype' ? fresh : scoped)(container, slot, requester, args);
}

export function locate(container: Container, ref: RefPlan): Found {
  let home = container;
  for (let up = ref.up ?? 0; up > 0; up--) home = home.surroundings.parent!;
  return home.require(ref.name);
}

/** Obtains a bean that another one needs, and notes that it must outlive that one. */
export function* obtainFor(dependant: Slot, container: Container, found: Found, requester?: Frame): Task {
  const bean = yield obtain(found, requester);
  if (found.container === container) found.slot.addDependant(dependant);
  return bean;
}

/** A singleton that is ready, which most references are. Saves setting up a task for it. */
export function obtainIfBuilt(ref: RefPlan, { container, slot: dependant }: Frame): Slot | undefined {
  const slot = ref.up || ref.expects ? undefined : container.slots.get(ref.name);
  if (!slot?.built || hasMethods(slot.instance, FACTORY_BEAN)) return undefined;
  slot.addDependant(dependant);
  return slot;
}

export function* obtainInner(plan: BeanPlan, owner: Frame): Task {
  const slot = owner.slot.innerSlot(plan);
  const bean = yield fresh(owner.container, slot, owner);
  slot.addDependant(owner.slot);
  return hasMethods(bean, FACTORY_BEAN) ? yield* productOf(bean, owner.container, slot, owner) : bean;
}

/** Fills a slot exactly once, however many ask for it at the same time. */
function* once(
  container: Container,
  slot: Slot,
  requester: Frame | undefined,
  make: (frame: Frame) => Task,
): Task {
  for (let underWay = slot.frame; underWay; underWay = slot.frame) {
    if (requester?.holdsUp(underWay)) {
      if (underWay.mayBeOvertaken) break;
      if (!underWay.early) throw cycleError(slot, requester);
      underWay.earlyWasUsed = true;
      return underWay.early.value;
    }
    yield* underWay.awaitedBy(requester);
  }
  if (slot.built) return slot.instance;
  if (container.closed) throw closedError(slot);

  const overtaken = slot.frame;
  const frame = (slot.frame = new Frame(container, slot, requester));
  frame.isOvertaking = overtaken !== undefined;
  const stopTiming = container.clock.timeBuild(frame);
  let failure: Settled<unknown> | undefined;
  try {
    const instance = yield make(frame);
    if (container.closed) throw closedError(slot);
    slot.instance = instance;
    slot.built = true;
    stopTiming?.();
    return instance;
  } catch (error) {
    failure = { value: error };
    // Its inner beans, and the rest of a setter cycle, must not outlive it.
    yield destroy(slot, container);
    throw error;
  } finally {
    slot.frame = overtaken;
    frame.close(failure);
  }
}

function* fresh(container: Container, slot: Slot, requester?: Frame, args?: readonly unknown[]): Task {
  refuseCycle(slot, requester);
  const frame = new Frame(container, slot, requester);
  slot.building++;
  try {
    return yield build(frame, args);
  } finally {
    slot.building--;
    frame.close();
  }
}

/** What a scope holds for a bean that is still being awaited, so that concurrent requests share it. */
export class Unfinished {
  readonly promise: Promise<Settled<unknown>>;
  result: Settled<unknown> | undefined;

  constructor(promise: Promise<Settled<unknown>>, forget: () => void) {
    this.promise = promise;
    promise.then((result) => (this.result = result), forget).catch(() => {});
  }
}

function* scoped(container: Container, slot: Slot, requester?: Frame, args?: readonly unknown[]): Task {
  const { name, scope: scopeName, position } = slot.plan;
  const place = { position, bean: name, path: [...(requester?.path() ?? []), name] };
  const scope = container.scopes.get(scopeName);
  if (!scope) {
    const message = `${slot.label} has the scope '${scopeName}', which is not registered`;
    const remedy = didYouMean(scopeName, container.scopes.keys(), 'Register it before the bean is needed.');
    throw errorOf({ code: 'unknown-scope', message, remedy, ...place });
  }
  refuseCycle(slot, requester);

  function getObject(): unknown {
    const outcome = container.start(fresh(container, slot, requester, args));
    return isPromise(outcome) ? new Unfinished(outcome, () => scope!.remove?.(name)) : outcome.value;
  }
  let held: unknown;
  try {
    held = yield* settle(scope.get(name, { getObject }));
  } catch (cause) {
    if (cause instanceof BeansError) throw cause;
    const message = `${slot.label} cannot be had from the scope '${scopeName}': ${describeThrown(cause, container.secrets)}`;
    const remedy =
      'Ask for it inside the scope. A longer-lived bean can hold it through <aop:scoped-proxy/>.';
    throw errorOf({ code: 'inactive-scope', message, remedy, ...place }, { cause });
  }
  if (!(held instanceof Unfinished)) return held;
  return (held.result ?? ((yield held.promise) as Settled<unknown>)).value;
}

function* productOf(factory: unknown, container: Container, slot: Slot, requester: Frame | undefined): Task {
  function* make(frame: Frame): Task {
    const product = yield* frame.call('in getObject()', slot.plan.position, () =>
      callIfPresent(factory, 'getObject'),
    );
    container.seenSecrets.noticeEntries(product);
    return yield* postProcess(product ?? null, 'postProcessAfterInitialization', frame);
  }
  if (slot.built && ask(factory, 'isSingleton', slot, container, requester) !== false) {
    return yield* once(container, (slot.product ??= new Slot(slot.plan)), requester, make);
  }
  const frame = new Frame(container, slot, requester);
  try {
    return yield make(frame);
  } finally {
    frame.close();
  }
}

function refuseCycle(slot: Slot, requester: Frame | undefined): void {
  if (slot.building > 0 && requester?.chain().some((frame) => frame.slot === slot)) {
    throw cycleError(slot, requester);
  }
}

function cycleError(slot: Slot, requester: Frame): BeansError {
  const path = [...requester.path(), slot.plan.name];
  return requester.error({
    code: 'dependency-cycle',
    message: `is part of a cycle that cannot be built: ${formatPath(path.slice(path.indexOf(slot.plan.name)))}`,
    remedy:
      'Mark one of the references lazy="true", or let singletons refer to each other through properties.',
    path,
  });
}

function closedError(slot: Slot): BeansError {
  return errorOf({
    code: 'inactive-context',
    message: `${slot.label} cannot be built, because the context is closing`,
    remedy: 'Let the bean that needs it refer to it, so that it is built earlier and destroyed later.',
    position: slot.plan.position,
    bean: slot.plan.name,
  });
}
