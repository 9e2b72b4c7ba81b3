import { convert } from '../conversion/convert.js';
import type { Position } from '../diagnostics/position.js';
import { asFetched, asPassed } from '../planning/argument-order.js';
import type { PropertyPlan, ValuePlan } from '../planning/plan.js';
import { FACTORY_BEAN } from '../planning/role-methods.js';
import type { Container } from './container.js';
import { Frame } from './frame.js';
import { type Method, hasMethods } from './methods.js';
import { locate } from './obtain.js';
import { asyncBeanError } from './request.js';
import type { Slot } from './slot.js';
import { isPromise } from './task.js';

/** A function that makes more objects than this is too large for the engine to optimise. */
const MAX_STEPS = 500;

/** Thrown to give up on a plan that needs the factory. */
export const NOT_PLAIN = Symbol('not plain');

export type Maker = () => unknown;

/** A bean, after the beans that it is built for. */
export type Chain = readonly Slot[];

/** One call of user code, as an error needs to know it. */
export interface Step {
  readonly chain: Chain;
  readonly activity: string;
  readonly position: Position;
}

/** The plain calls that build one instance. */
export interface Recipe {
  readonly args: readonly ValuePlan[];
  readonly creation: Step & { readonly type: unknown; readonly code: Method | undefined };
  /** The properties in the order that their values are fetched, which is before any is set. */
  readonly fetched: readonly PropertyPlan[];
  readonly writes: readonly (Step & {
    readonly property: PropertyPlan;
    readonly setter: Method | undefined;
  })[];
  readonly callbacks: readonly (Step & { readonly method: Method })[];
}

/** Where a value comes from that is neither a primitive nor a collection. */
export type Ingredient = { readonly build: Chain } | { readonly make: Maker } | { readonly shared: unknown };

/** Tells what one maker must do, from the calls that the factory made for earlier instances. */
export class Recipes {
  readonly #container: Container;
  #steps = 0;

  constructor(container: Container) {
    this.#container = container;
  }

  /** That of the last bean of a chain. */
  recipeOf(chain: Chain): Recipe {
    const { plan, routine } = chain.at(-1)!;
    const { creation, properties = [] } = plan;
    if (!routine || creation.kind !== 'new' || this.#steps >= MAX_STEPS) throw NOT_PLAIN;
    this.#steps += 1 + properties.length + routine.callbacks.length;
    const { argOrder } = creation;
    const type = this.#container.valueOf(creation.class) as new (...args: unknown[]) => unknown;
    return {
      args: asFetched(creation.args, argOrder),
      creation: {
        chain,
        activity: 'in its constructor',
        position: creation.position,
        type,
        code: argOrder ? (...values) => new type(...asPassed(values, argOrder)) : creation.code,
      },
      fetched: properties.toSorted((a, b) => Number(!a.autowired) - Number(!b.autowired)),
      writes: properties.map((property, index) => ({
        chain,
        activity: `to set property '${property.name}'`,
        position: property.position,
        property,
        setter: routine.setters[index],
      })),
      callbacks: routine.callbacks.map((callback) => ({ chain, ...callback })),
    };
  }

  ingredientOf(value: ValuePlan, chain: Chain): Ingredient {
    if (value.kind === 'bean') return { build: [...chain, chain.at(-1)!.innerSlot(value.plan)] };
    if (value.kind === 'converted' && value.value.kind === 'constant') {
      const { target, value: text } = value;
      return { make: () => convert(text.value, target) };
    }
    if (value.kind !== 'ref') throw NOT_PLAIN;
    const { container, slot, wantsFactory } = locate(this.#container, value);
    if (container !== this.#container || wantsFactory) throw NOT_PLAIN;
    if (slot.plan.scope === 'prototype') return { build: [...chain, slot] };
    if (!slot.built) throw NOT_PLAIN;
    if (!hasMethods(slot.instance, FACTORY_BEAN)) return { shared: slot.instance };
    if (slot.product?.built) return { shared: slot.product.instance };
    throw NOT_PLAIN;
  }

  /** The error that the factory would have thrown. */
  failure({ chain, activity, position }: Step, error: unknown): unknown {
    if (error === NOT_PLAIN) return asyncBeanError(chain[0]!, Frame.current());
    const frame = chain.reduce((parent, slot) => new Frame(this.#container, slot, parent), Frame.current());
    return frame!.failure(error, activity, position);
  }
}

/** A callback that was synchronous so far has returned a promise, which `getBean` cannot await. */
export function refusePromise(result: unknown): void {
  if (!isPromise(result)) return;
  result.catch(() => {});
  throw NOT_PLAIN;
}
