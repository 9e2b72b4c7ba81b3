import { inspect } from 'node:util';
import type { Constructor } from '../../../definitions/bean-definition.js';
import { intercepted, isAdvice, refuseAsAdvice } from './advice.js';
import {
  type Method,
  type MethodInterceptor,
  type MethodInvocation,
  MethodSignature,
  type Step,
} from './join-point.js';
import { classNameOf, findMethod, isAsyncMethod, isPromise, standIn } from './methods.js';
import type { TargetSource } from './target-sources.js';

type Key = string | symbol;
type Members = Record<Key, unknown>;

/**
 * Makes a proxy that runs interceptors around every method, and leaves its target as it is.
 *
 * ```ts
 * const orders = new ProxyFactory(new Orders()).addAdvice(new Trace()).getProxy();
 * ```
 */
export class ProxyFactory<Target = unknown> {
  readonly #advice: unknown[] = [];
  #source: TargetSource | undefined;
  #prototype: object | undefined;

  constructor(target?: Target) {
    if (target !== undefined) this.setTarget(target);
  }

  setTarget(target: Target): this {
    return this.setTargetSource({ getTarget: () => target });
  }

  setTargetSource(source: TargetSource<Target>): this {
    this.#source = source;
    return this;
  }

  /** Lets the proxy know its methods without a target, so that a lazy or pooled one is fetched only for a call. */
  setTargetClass(type: Constructor): this {
    this.#prototype = type.prototype as object;
    return this;
  }

  /** The first to be added is outermost. */
  addAdvice(advice: MethodInterceptor | ((invocation: MethodInvocation) => unknown)): this {
    if (!isAdvice(advice)) refuseAsAdvice(advice);
    this.#advice.push(advice);
    return this;
  }

  getProxy(): Target {
    if (!this.#source) throw new TypeError('A proxy needs a target or a target source.');
    return proxyOf(this.#source, [...this.#advice], this.#prototype) as Target;
  }
}

/** A `ProxyFactory` for documents, which may also name beans by `targetName` and `interceptorNames`. */
export class ProxyFactoryBean {
  target: unknown;
  targetSource: TargetSource | undefined;
  targetClass: Constructor | undefined;
  interceptors: unknown[] = [];

  getObject(): unknown {
    const factory = new ProxyFactory(this.target);
    if (this.targetSource) factory.setTargetSource(this.targetSource);
    if (this.targetClass) factory.setTargetClass(this.targetClass);
    for (const advice of this.interceptors) factory.addAdvice(advice as MethodInterceptor);
    return factory.getProxy();
  }

  getObjectType(): Constructor | undefined {
    return this.targetClass ?? ((this.target as object | undefined)?.constructor as Constructor | undefined);
  }
}

/** What `await`, loggers and the container look for on any object. Asking must not need a target. */
const PROBES: ReadonlySet<Key> = new Set(['then', 'getObjectType', inspect.custom, Symbol.toStringTag]);

function proxyOf(source: TargetSource, advice: readonly unknown[], prototype: object | undefined): object {
  const methods = new Map<Key, Method>();

  /** Holds a target until the action is over, and with `untilSettled` until its promise is. */
  function hold<Result>(target: unknown, action: (target: Members) => Result, untilSettled = false): Result {
    const release = (): void => source.releaseTarget?.(target);
    let isHeld = false;
    try {
      const result = action(target as Members);
      isHeld = untilSettled && source.releaseTarget !== undefined && isPromise(result);
      return isHeld ? ((result as Promise<unknown>).finally(release) as Result) : result;
    } finally {
      if (!isHeld) release();
    }
  }
  const borrow = <Result>(action: (target: Members) => Result): Result => hold(source.getTarget(), action);

  function intercept(key: Key, model: Method): Method {
    const isAsync = isAsyncMethod(model);
    function call(target: Members, args: unknown[]): unknown {
      const keepInside = (result: unknown): unknown => (result === target ? proxy : result);
      const method: Step = (_, given) => keepInside((target[key] as Method).apply(target, given));
      if (typeof key === 'symbol') return method(proxy, args);
      const site = { target, signature: new MethodSignature(classNameOf(target), key), isAsync };
      return advice.reduceRight<Step>((next, each) => intercepted(each, site, next), method)(proxy, args);
    }
    const method = standIn(model, (_, args) => {
      const run = (target: unknown): unknown => hold(target, (held) => call(held, args), true);
      return isAsync && source.getTargetAsync ? source.getTargetAsync().then(run) : run(source.getTarget());
    });
    methods.set(key, method);
    return method;
  }

  function read(key: Key): unknown {
    if (key === 'constructor') return (prototype ?? borrow((target) => target)).constructor;
    const declared = prototype && findMethod(prototype, key);
    if (declared) return intercept(key, declared);
    if (PROBES.has(key)) return undefined;
    return borrow((target) => {
      const method = findMethod(target, key);
      return method ? intercept(key, method) : target[key];
    });
  }

  // `inspect` goes round the traps, straight to this object.
  const shell = { [inspect.custom]: () => `[proxy of ${prototype?.constructor.name ?? 'a target'}]` };
  const proxy: object = new Proxy(shell, {
    get: (_, key) => methods.get(key) ?? read(key),
    set: (_, key, value) => {
      methods.delete(key);
      return borrow((target) => Reflect.set(target, key, value));
    },
    deleteProperty: (_, key) => borrow((target) => Reflect.deleteProperty(target, key)),
    has: (_, key) =>
      (prototype !== undefined && key in prototype) ||
      (!PROBES.has(key) && borrow((target) => key in target)),
    getPrototypeOf: () => prototype ?? borrow(Object.getPrototypeOf),
    ownKeys: () => borrow(Reflect.ownKeys),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = borrow((target) => Reflect.getOwnPropertyDescriptor(target, key));
      return descriptor && { ...descriptor, configurable: true };
    },
  });
  return proxy;
}
