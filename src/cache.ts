// Applications and compiled modules load this, so it must import nothing of planning.
export { CacheConfig, CacheEvict, CachePut, Cacheable } from './modules/cache/decorators.js';
export { CacheInterceptor } from './modules/cache/interceptor.js';
export { DefaultCacheManager } from './modules/cache/manager.js';

export type { Cache, CacheManager, CacheStatistics, KeyGenerator } from './modules/cache/roles.js';
