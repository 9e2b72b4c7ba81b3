import type { ObjectProvider } from '../../../factory/roles.js';

/** Supplies the object behind a proxy, for each use of it. */
export interface TargetSource<Target = unknown> {
  getTarget(): Target;
  /** Preferred for calls of async methods, which can wait. */
  getTargetAsync?(): Promise<Target>;
  /** Called once the use is over: for an async method, when its promise has settled. */
  releaseTarget?(target: Target): void;
}

/** A target that can be replaced while the application runs. Calls that are under way finish on the old one. */
export class HotSwappableTargetSource<Target = unknown> implements TargetSource<Target> {
  #target: Target;

  constructor(initialTarget: Target) {
    this.#target = present(initialTarget);
  }

  getTarget(): Target {
    return this.#target;
  }

  /** Returns the old target. */
  swap(target: Target): Target {
    const old = this.#target;
    this.#target = present(target);
    return old;
  }
}

/** Fetches a bean when the proxy is first used. In a document, give it `targetBeanName`. */
export class LazyInitTargetSource implements TargetSource {
  readonly #provider: ObjectProvider<unknown>;
  #target: unknown;

  constructor(provider: ObjectProvider<unknown>) {
    this.#provider = provider;
  }

  getTarget(): unknown {
    return (this.#target ??= this.#provider.getObject());
  }

  async getTargetAsync(): Promise<unknown> {
    return (this.#target ??= await this.#provider.getObjectAsync());
  }
}

function present<Target>(target: Target): Target {
  if (Object(target) !== target) throw new TypeError('The target of a proxy must be an object.');
  return target;
}
