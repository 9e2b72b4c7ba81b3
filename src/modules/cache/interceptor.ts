import type { RunningContext } from '../../context/running-context.js';
import { didYouMean } from '../../diagnostics/suggest.js';
import type { Invocation, MethodInterceptor, MethodInvocation } from '../aop/runtime/join-point.js';
import { CachedMethod } from './cached-method.js';
import type { MethodDeclaration, OperationDeclaration } from './declarations.js';
import { reporterFor } from './failures.js';
import { ManagedCache } from './managed-cache.js';
import { Operation } from './operation.js';
import type { Cache, CacheManager, KeyGenerator } from './roles.js';
import { CustomStore } from './stores/custom-store.js';

/** All advice must see the same loads of a cache that the application implements. */
const customCaches = new WeakMap<Cache, ManagedCache>();

/** The bean behind `<cache:advice>` and `<cache:annotation-driven>`. Planning writes its arguments. */
export class CacheInterceptor implements MethodInterceptor {
  readonly #methods: readonly CachedMethod[];
  readonly #beans: readonly unknown[];
  readonly #report = reporterFor(() => this.#context);
  #context: RunningContext | undefined;

  constructor(methods: string, beans: readonly unknown[]) {
    this.#beans = beans;
    this.#methods = (JSON.parse(methods) as MethodDeclaration[]).map((method) => {
      const operations = method.operations.map((operation) => this.#operationOf(operation, method));
      return new CachedMethod(method, operations);
    });
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  invoke(invocation: MethodInvocation): unknown {
    const method = this.#methods[Number((invocation as Invocation).getAttributes())];
    if (!method)
      throw new TypeError('A <cache:advice> works only through an <aop:advisor> of its own context.');
    return method.invoke(invocation);
  }

  #operationOf(operation: OperationDeclaration, method: MethodDeclaration): Operation {
    const manager = this.#beans[operation.manager] as CacheManager;
    return new Operation(operation, method, {
      caches: operation.caches.map((name) => this.#cacheOf(manager, name, method)),
      keyGenerator: this.#beans[operation.keyGenerator ?? -1] as KeyGenerator | undefined,
      report: this.#report,
      resolveBean: (name) => this.#context?.getBean(name),
    });
  }

  #cacheOf(manager: CacheManager, name: string, method: MethodDeclaration): ManagedCache {
    const cache = manager.getCache(name);
    if (!cache) {
      const remedy = didYouMean(name, manager.getCacheNames(), 'Add it to the manager.');
      throw new TypeError(`${method.name}() uses the cache '${name}', which its manager lacks. ${remedy}`);
    }
    if (cache instanceof ManagedCache) return cache;
    if (!customCaches.has(cache))
      customCaches.set(cache, new ManagedCache(name, new CustomStore(cache), false, this.#report));
    return customCaches.get(cache)!;
  }
}
