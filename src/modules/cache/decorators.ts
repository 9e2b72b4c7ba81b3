// Planning reads these from source. At run time they do nothing.
import { type OnClass, type OnMember, inert } from '../../decorators/inert.js';

type Names = string | readonly string[];
type Decorator<Place, Options> = Place &
  ((cacheNames: Names, options?: Options) => Place) &
  ((options?: Options) => Place);

export interface CacheConfigOptions {
  readonly cacheNames?: Names;
  /** The name of a bean. */
  readonly cacheManager?: string;
  /** The name of a bean that is a `KeyGenerator`. */
  readonly keyGenerator?: string;
}

export interface OperationOptions extends CacheConfigOptions {
  /** An expression such as `#pet.id`. By default the arguments are the key. */
  readonly key?: string;
  /** An expression. Where it is false, the call leaves the cache alone. */
  readonly condition?: string;
}

export interface CachePutOptions extends OperationOptions {
  /** An expression over `#result`. Where it is true, the result is not stored. */
  readonly unless?: string;
}

export interface CacheableOptions extends CachePutOptions {
  /** Accepted and ignored: concurrent misses always share one load. */
  readonly sync?: boolean;
}

export interface CacheEvictOptions extends OperationOptions {
  readonly allEntries?: boolean;
  /** Evicts before the method runs, and so even if it fails. */
  readonly beforeInvocation?: boolean;
}

/**
 * Answers from a cache, and runs the method only on a miss. `<cache:annotation-driven/>` switches it on.
 *
 * ```ts
 * @Cacheable('pets', { unless: '#result == null' })
 * async find(id: number) {}
 * ```
 */
export const Cacheable: Decorator<OnClass & OnMember, CacheableOptions> = inert;

/** Always runs the method, and stores its result: `@CachePut('pets', { key: '#result.id' })`. */
export const CachePut: Decorator<OnClass & OnMember, CachePutOptions> = inert;

/** Removes an entry, or all, once the method has succeeded: `@CacheEvict('pets', { key: '#pet.id' })`. */
export const CacheEvict: Decorator<OnClass & OnMember, CacheEvictOptions> = inert;

/** The defaults for the other cache decorators in a class. */
export const CacheConfig: Decorator<OnClass, CacheConfigOptions> = inert;
