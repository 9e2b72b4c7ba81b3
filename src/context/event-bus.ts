import type { Container } from '../factory/container.js';
import { Frame } from '../factory/frame.js';
import { slotsWithAny } from '../factory/introspection.js';
import { callIfPresent, methodOf, sortByOrder } from '../factory/methods.js';
import { instanceOf } from '../factory/obtain.js';
import { hasShape } from '../factory/shapes.js';
import type { Slot } from '../factory/slot.js';
import { type Task, settle } from '../factory/task.js';
import type { Blueprint } from '../planning/plan.js';

/** How a listener bean is called, which decides what becomes of its error. */
export type Delivery = (slot: Slot, container: Container, action: () => unknown) => Task;

interface Listener {
  readonly slot?: Slot;
  readonly bean: unknown;
}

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
    if (methodOf(bean, 'onApplicationEvent')) this.#built.set(slot, bean);
  }

  *open(): Task<void> {
    const early = this.#early ?? [];
    this.#early = undefined;
    for (const event of early) yield* this.publish(event, DIRECTLY);
  }

  *publish(event: unknown, deliver: Delivery): Task<void> {
    if (this.#early) return void this.#early.push(event);
    const listeners = yield* this.#listenersFor(event);
    for (const { slot, bean } of sortByOrder(listeners, (listener) => listener.bean)) {
      const action = (): unknown =>
        typeof bean === 'function' ? bean(event) : callIfPresent(bean, 'onApplicationEvent', event);
      yield* slot ? deliver(slot, this.#container, action) : settle(action());
    }
    if (this.#parent) yield* this.#parent.publish(event, deliver);
  }

  *#listenersFor(event: unknown): Task<Listener[]> {
    const container = this.#container;
    const wants = ({ plan }: Slot): boolean =>
      plan.events?.some((shape) => hasShape(event, shape, container)) ?? true;
    const listeners: Listener[] = Array.from(this.#added, (bean) => ({ bean }));
    for (const [slot, bean] of this.#built) {
      const isAlive = slot.outermost.built || slot.outermost.frame !== undefined;
      if (!isAlive) this.#built.delete(slot);
      else if (wants(slot)) listeners.push({ slot, bean });
    }
    if (container.closed) return listeners;

    const requester = Frame.current();
    for (const slot of this.#declaredSlots().filter((each) => !this.#built.has(each) && wants(each))) {
      const isInactive = container.scopes.get(slot.plan.scope)?.isActive?.() === false;
      // A listener that publishes from its constructor does not exist yet.
      const isUnborn = slot.frame && !slot.frame.early && requester?.holdsUp(slot.frame);
      if (!isInactive && !isUnborn)
        listeners.push({ slot, bean: yield instanceOf(slot, container, requester) });
    }
    return listeners;
  }

  #declaredSlots(): readonly Slot[] {
    const container = this.#container;
    const { blueprint } = container;
    if (this.#declared?.blueprint !== blueprint) {
      const slots = slotsWithAny(['onApplicationEvent'], container);
      this.#declared = { blueprint, slots };
    }
    return this.#declared.slots;
  }
}
