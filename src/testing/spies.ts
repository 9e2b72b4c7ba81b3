import { errorOf } from '../diagnostics/errors.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';
import { type Method, callIfPresent, isProxy } from '../factory/methods.js';
import type { BeanPlan, ValuePlan } from '../planning/plan.js';

/** One call of a method of a spied-on bean. */
export interface Call {
  readonly method: string;
  readonly args: readonly unknown[];
  /** What it returned, which for an async method is the promise. */
  readonly result?: unknown;
  /** What it threw. */
  readonly error?: unknown;
}

/** Records the calls to the instances of one bean. It changes them in place, so `#private` fields still work. */
export class Spy {
  calls: Call[] = [];
  readonly #name: string;
  readonly #methods = new Set<string>();
  readonly #watched = new WeakSet<object>();
  readonly #undo: (() => void)[] = [];

  constructor(name: string) {
    this.#name = name;
  }

  /** The plan, with the spy woven in after any advice, so that it sees a call as its caller does. */
  wovenInto(plan: BeanPlan): BeanPlan {
    const watch = (bean: unknown): void => this.watch(bean);
    function weave(this: { advice: unknown }, bean: unknown, name: string): unknown {
      const outcome = callIfPresent(this.advice, 'weave', bean, name);
      watch(bean);
      return outcome;
    }
    const entries = [
      [constant('advice'), plan.weaver ?? constant(undefined)],
      [constant('weave'), constant(weave)],
    ] as const;
    return { ...plan, weaver: { kind: 'object', entries } };
  }

  watch(bean: unknown): void {
    if (typeof bean !== 'object' || bean === null || isProxy(bean) || !Object.isExtensible(bean)) {
      throw errorOf({
        code: 'type-mismatch',
        message: `bean '${this.#name}' cannot be spied on, as it is no object whose methods can be changed`,
        remedy: "Replace it with one of your test runner's mock functions, or with an object of them.",
        bean: this.#name,
      });
    }
    if (this.#watched.has(bean)) return;
    this.#watched.add(bean);
    for (const [name, method] of methodsOf(bean)) this.#wrap(bean, name, method);
  }

  callsTo(method: string | undefined): Call[] {
    if (method === undefined) return [...this.calls];
    // A lazy bean or a prototype may have no instance yet to take the names from.
    if (this.#methods.size > 0 && !this.#methods.has(method)) {
      throw errorOf({
        code: 'unknown-method',
        message: `bean '${this.#name}' has no method '${method}'`,
        remedy: didYouMean(method, this.#methods, `Choose from ${listOf(this.#methods)}.`),
        bean: this.#name,
      });
    }
    return this.calls.filter((call) => call.method === method);
  }

  /** A double, or an object that a module exports, outlives the context. */
  restore(): void {
    for (const undo of this.#undo.splice(0)) undo();
  }

  #wrap(bean: object, name: string, method: Method): void {
    const own = Object.getOwnPropertyDescriptor(bean, name);
    // Looked up on each call, so that a runner's spy on the prototype is still reached.
    const current = (): Method => (own ? method : (Reflect.get(Object.getPrototypeOf(bean), name) as Method));
    const value = new Proxy(method, {
      apply: (_, self, args) => this.#record(name, args, () => Reflect.apply(current(), self, args)),
    });
    if (!Reflect.defineProperty(bean, name, { writable: true, configurable: true, ...own, value })) return;
    this.#methods.add(name);
    this.#undo.push(() => {
      if (Reflect.get(bean, name) !== value) return;
      if (own) Reflect.defineProperty(bean, name, own);
      else Reflect.deleteProperty(bean, name);
    });
  }

  #record(method: string, args: unknown[], action: () => unknown): unknown {
    const call: { -readonly [Field in keyof Call]: Call[Field] } = { method, args };
    this.calls.push(call);
    try {
      return (call.result = action());
    } catch (error) {
      call.error = error;
      throw error;
    }
  }
}

/** Own and inherited, short of those that every object has. Getters are not run. */
function methodsOf(bean: object): [string, Method][] {
  const members = new Map<string, unknown>([['constructor', undefined]]);
  let holder: object | null = bean;
  do {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (!members.has(name)) members.set(name, value);
    }
    holder = Object.getPrototypeOf(holder) as object | null;
  } while (holder && Object.getPrototypeOf(holder));
  return [...members].filter((member): member is [string, Method] => typeof member[1] === 'function');
}

function constant(value: unknown): ValuePlan {
  return { kind: 'constant', value };
}
