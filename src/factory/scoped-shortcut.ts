import { BeansError } from '../diagnostics/errors.js';
import type { Found } from './container.js';
import { REQUESTS_BEFORE_EXPRESS, expressMaker } from './express.js';
import { Unfinished } from './obtain.js';
import { isPromise } from './task.js';

/**
 * Fetches a bean of a custom scope. One that is asked for often, and needs only plain calls, is made as such
 * a prototype is. `usually` is the way through the factory, which also words any failure.
 */
export function scopedShortcut({ container, slot }: Found, usually: () => unknown): () => unknown {
  return () => {
    const getObject = container.express.get(slot);
    const scope = getObject && container.scopes.get(slot.plan.scope);
    try {
      const held = scope?.get(slot.plan.name, { getObject: getObject! });
      if (held !== undefined && !(held instanceof Unfinished) && !isPromise(held)) return held;
    } catch (error) {
      if (error instanceof BeansError) throw error;
    }
    const bean = usually();
    if (slot.routine && !getObject && ++slot.requests % REQUESTS_BEFORE_EXPRESS === 0) {
      const make = expressMaker(slot, container);
      if (make) container.express.set(slot, make);
    }
    return bean;
  };
}
