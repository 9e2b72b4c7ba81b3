import type { ListenerGate } from '../definitions/bean-definition.js';
import type { Container } from '../factory/container.js';
import { Frame } from '../factory/frame.js';
import { slotsWithAny } from '../factory/introspection.js';
import { callIfPresent, methodOf } from '../factory/methods.js';
import { instanceOf } from '../factory/obtain.js';
import { orderOf, sortByOrder } from '../factory/questions.js';
import { hasShape } from '../factory/shapes.js';
import type { Slot } from '../factory/slot.js';
import { type Task, settle } from '../factory/task.js';
import type { Blueprint, ListenerPlan, Shape } from '../planning/plan.js';

/** How a listener bean is called, which decides what becomes of its error. */
export type Delivery = (slot: Slot, container: Container, action: () => unknown, method: string) => Task;

interface Listener {
  readonly slot?: Slot;
  readonly bean: unknown;
  /** In the place of `onApplicationEvent`. */
  readonly method?: ListenerPlan;
}

const HEAR = 'onApplicationEvent';

export const DIRECTLY: Delivery = (_slot, _container, action) => settle(action());

/** Takes events to the listeners of one context, and then to those of its parent. */
export class EventBus {
  readonly #container: Container;
  readonly #parent: EventBus | undefined;
  readonly #added = new Set<unknown>();
  /** The singleton listeners, inner beans too, in the order that they were built. */
  readonly #built = new Map<Slot, unknown>();
  #declared: { readonly blueprint: Blueprint; readonly slots: readonly Slot[] } | undefined;
  /** Events that were published while listeners could not be built yet. */
  #early: unknown[] | undefined = [];

  constructor(container: Container, parent: EventBus | undefined) {
    this.#container = container;
    this.#parent = parent;
  }

  add(listener: unknown): void {
    this.#added.add(listener);
  }

  remove(listener: unknown): void {
    this.#added.delete(listener);
  }

  notice(slot: Slot, bean: unknown): void {
    if (slot.plan.listeners || methodOf(bean, HEAR)) this.#built.set(slot, bean);
  }

  *open(): Task<void> {
    const early = this.#early ?? [];
    this.#early = undefined;
    for (const event of early) yield* this.publish(event, DIRECTLY);
  }

  *publish(event: unknown, deliver: Delivery): Task<void> {
    if (this.#early) return void this.#early.push(event);
    const listeners = sortByOrder(
      yield* this.#listenersFor(event),
      ({ slot, bean, method }) =>
        method?.order ?? (slot ? orderOf(bean, slot, this.#container) : callIfPresent(bean, 'getOrder')),
    );
    for (const { slot, bean, method } of listeners) {
      if (method?.condition && !(yield* this.#meetsCondition(event, method, slot!))) continue;
      const name = method?.method ?? HEAR;
      const hear = (): unknown =>
        typeof bean === 'function' ? bean(event) : callIfPresent(bean, name, event);
      const action = method?.gate ? yield* this.#behind(method.gate, hear) : hear;
      yield* slot ? deliver(slot, this.#container, action, name) : settle(action());
    }
    if (this.#parent) yield* this.#parent.publish(event, deliver);
  }

  *#listenersFor(event: unknown): Task<Listener[]> {
    const container = this.#container;
    const takes = ({ events }: { readonly events?: readonly Shape[] }): boolean =>
      events?.some((shape) => hasShape(event, shape, container)) ?? true;
    /** The methods of a bean that take the event, with `undefined` for `onApplicationEvent`. */
    const methodsOf = ({ plan }: Slot): (ListenerPlan | undefined)[] => {
      const decorated = plan.listeners?.filter(takes) ?? [];
      const hears =
        !plan.listeners ||
        (plan.roles?.includes(HEAR) && !plan.listeners.some(({ method }) => method === HEAR));
      return hears && takes(plan) ? [undefined, ...decorated] : decorated;
    };
    const listeners: Listener[] = Array.from(this.#added, (bean) => ({ bean }));
    for (const [slot, bean] of this.#built) {
      const isAlive = slot.outermost.built || slot.outermost.frame !== undefined;
      if (!isAlive) this.#built.delete(slot);
      else for (const method of methodsOf(slot)) listeners.push({ slot, bean, method });
    }
    if (container.closed) return listeners;

    const requester = Frame.current();
    for (const slot of this.#declaredSlots().filter((each) => !this.#built.has(each))) {
      const methods = methodsOf(slot);
      if (methods.length === 0) continue;
      const isInactive = container.scopes.get(slot.plan.scope)?.isActive?.() === false;
      // A listener that publishes from its constructor does not exist yet.
      const isUnborn = slot.frame && !slot.frame.early && requester?.holdsUp(slot.frame);
      if (isInactive || isUnborn) continue;
      const bean = yield instanceOf(slot, container, requester);
      for (const method of methods) listeners.push({ slot, bean, method });
    }
    return listeners;
  }

  *#behind({ bean, settings }: ListenerGate, hear: () => unknown): Task<() => unknown> {
    const { slot, container } = this.#container.require(bean);
    const gate = yield instanceOf(slot, container, Frame.current());
    return () => callIfPresent(gate, 'admit', hear, settings);
  }

  *#meetsCondition(
    event: unknown,
    { condition, parameter = 'event' }: ListenerPlan,
    slot: Slot,
  ): Task<boolean> {
    const container = this.#container;
    const frame = new Frame(container, slot, Frame.current());
    try {
      const variables = { event, [parameter]: event };
      const outcome =
        condition?.kind === 'expression' &&
        (yield* container.surroundings.resolveExpression!(condition, frame, variables));
      return Boolean(outcome) && outcome !== 'false';
    } finally {
      frame.close();
    }
  }

  #declaredSlots(): readonly Slot[] {
    const container = this.#container;
    const { blueprint } = container;
    if (this.#declared?.blueprint !== blueprint) {
      const hearing = new Set(slotsWithAny([HEAR], container));
      const slots = [...container.slots.values()].filter((slot) => slot.plan.listeners ?? hearing.has(slot));
      this.#declared = { blueprint, slots };
    }
    return this.#declared.slots;
  }
}
