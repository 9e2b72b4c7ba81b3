import { convert } from '../conversion/convert.js';
import type { Position } from '../diagnostics/position.js';
import type { ValuePlan } from '../planning/plan.js';
import { FACTORY_BEAN } from '../planning/role-methods.js';
import type { Container } from './container.js';
import { expressionOf, memberAccess } from './emit.js';
import { Frame } from './frame.js';
import { hasMethods } from './methods.js';
import { locate } from './obtain.js';
import { asyncBeanError } from './request.js';
import type { Slot } from './slot.js';
import { isPromise } from './task.js';

/** A function that makes more objects than this is too large for the engine to optimise. */
const MAX_STEPS = 500;

/** One call of user code, as an error needs to know it. */
interface Step {
  readonly chain: readonly Slot[];
  readonly activity: string;
  readonly position: Position;
}

/** Thrown to give up on a plan that needs the factory. */
const NOT_PLAIN = Symbol('not plain');

let canGenerateCode = true;

/**
 * A function that builds a prototype and all that it needs in a straight line, by repeating the calls that
 * the factory made for earlier instances. Undefined if more than plain calls is involved.
 */
export function expressMaker(slot: Slot, container: Container): (() => unknown) | undefined {
  if (!canGenerateCode || container.postProcessors.length > 0) return undefined;
  try {
    return new MakerWriter(container).maker(slot);
  } catch (error) {
    // Under --disallow-code-generation-from-strings the factory simply goes on doing the work.
    if ((error as Error).name === 'EvalError') canGenerateCode = false;
    else if (error !== NOT_PLAIN) throw error;
    return undefined;
  }
}

class MakerWriter {
  readonly #container: Container;
  readonly #captured = new Map<unknown, string>();
  readonly #steps: Step[] = [];
  readonly #lines: string[] = [];

  constructor(container: Container) {
    this.#container = container;
  }

  maker(slot: Slot): () => unknown {
    const bean = this.#build([slot]);
    const fail = this.#capture((step: number, error: unknown) => this.#failure(step, error));
    const source = `'use strict';
      const [${[...this.#captured.values()].join(', ')}] = captured;
      return function () {
        let step = 0, result;
        try { ${this.#lines.join('\n')} return ${bean}; } catch (error) { throw ${fail}(step, error); }
      };`;
    return new Function('captured', source)([...this.#captured.keys()]) as () => unknown;
  }

  /** Adds the lines for the last bean of a chain, and gives the name of its variable. */
  #build(chain: readonly Slot[]): string {
    const { plan, routine } = chain.at(-1)!;
    const { creation, properties = [] } = plan;
    if (!routine || creation.kind !== 'new' || chain.length + this.#steps.length > MAX_STEPS) throw NOT_PLAIN;
    const valueOf = (value: ValuePlan): string => expressionOf(value, (part) => this.#fetch(part, chain));

    const args = creation.args.map(valueOf).join(', ');
    const bean = `bean${this.#steps.length}`;
    const callee = creation.code
      ? this.#capture(creation.code)
      : `new ${this.#capture(this.#container.valueOf(creation.class))}`;
    this.#step(
      { chain, activity: 'in its constructor', position: creation.position },
      `const ${bean} = ${callee}(${args});`,
    );

    const values = new Map(
      properties
        .toSorted((a, b) => Number(!a.autowired) - Number(!b.autowired))
        .map((each) => [each, valueOf(each.value)]),
    );
    for (const [index, property] of properties.entries()) {
      const setter = routine.setters[index];
      const value = values.get(property)!;
      const step = { chain, activity: `to set property '${property.name}'`, position: property.position };
      if (setter) this.#call(step, `${this.#capture(setter)}.call(${bean}, ${value})`);
      else this.#step(step, `${memberAccess(bean, property.name)} = ${value};`);
    }
    for (const { method, activity, position } of routine.callbacks) {
      this.#call({ chain, activity, position }, `${this.#capture(method)}.call(${bean})`);
    }
    return bean;
  }

  #fetch(value: ValuePlan, chain: readonly Slot[]): string {
    if (value.kind === 'bean') return this.#build([...chain, chain.at(-1)!.innerSlot(value.plan)]);
    if (value.kind === 'converted' && value.value.kind === 'constant') {
      const { target, value: text } = value;
      return `${this.#capture(() => convert(text.value, target))}()`;
    }
    if (value.kind !== 'ref') throw NOT_PLAIN;
    const { container, slot, wantsFactory } = locate(this.#container, value);
    if (container !== this.#container || wantsFactory) throw NOT_PLAIN;
    if (!slot.built) return this.#build([...chain, slot]);
    if (!hasMethods(slot.instance, FACTORY_BEAN)) return this.#capture(slot.instance);
    if (slot.product?.built) return this.#capture(slot.product.instance);
    throw NOT_PLAIN;
  }

  #step(step: Step, line: string): void {
    this.#lines.push(`step = ${this.#steps.push(step) - 1}; ${line}`);
  }

  #call(step: Step, call: string): void {
    const refuse = this.#capture(refusePromise);
    this.#step(step, `result = ${call}; if (typeof result === 'object') ${refuse}(result);`);
  }

  #capture(value: unknown): string {
    if (!this.#captured.has(value)) this.#captured.set(value, `given${this.#captured.size}`);
    return this.#captured.get(value)!;
  }

  #failure(index: number, error: unknown): unknown {
    const { chain, activity, position } = this.#steps[index]!;
    if (error === NOT_PLAIN) return asyncBeanError(chain[0]!, Frame.current());
    const frame = chain.reduce((parent, slot) => new Frame(this.#container, slot, parent), Frame.current());
    return frame!.failure(error, activity, position);
  }
}

/** A callback that was synchronous so far has returned a promise, which `getBean` cannot await. */
function refusePromise(result: unknown): void {
  if (!isPromise(result)) return;
  result.catch(() => {});
  throw NOT_PLAIN;
}
