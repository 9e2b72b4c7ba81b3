import type { Container } from './container.js';
import { Frame } from './frame.js';
import { methodOf } from './methods.js';
import type { Slot } from './slot.js';

/** Calls a method such as `getPhase()` if the bean has it. What it throws names the bean. */
export function ask(
  bean: unknown,
  name: string,
  slot: Slot,
  container: Container,
  requester?: Frame,
): unknown {
  try {
    return methodOf(bean, name)?.call(bean);
  } catch (error) {
    throw new Frame(container, slot, requester).failure(error, `in ${name}()`, slot.plan.position);
  }
}

/** What its `getOrder()` says, or else its plan. */
export function orderOf(bean: unknown, slot: Slot, container: Container): unknown {
  return ask(bean, 'getOrder', slot, container) ?? slot.plan.order;
}

/** Lowest first, and those without an order last. Equals keep their order. */
export function sortByOrder<Item>(items: readonly Item[], orderFor: (item: Item) => unknown): Item[] {
  return items
    .map((item) => ({ item, order: Number(orderFor(item) ?? Infinity) }))
    .sort((a, b) => (a.order === b.order ? 0 : a.order - b.order))
    .map(({ item }) => item);
}
