import { listValue, objectValue, partsOf, textValue } from './module-values.js';
import type { Rewrite } from './well-known-classes.js';
import { sameAs } from './well-known-data-access.js';

/** Spring's managers of caches in memory. Of their properties, `cacheNames` carries over. */
const cacheManager: Rewrite = (definition, context) => {
  const { position } = definition;
  const given = definition.properties.find(({ name }) => name.text === 'cacheNames');
  const { value } = given ?? {};
  const names =
    value?.kind === 'text'
      ? partsOf(value.text).map((text) => textValue({ text, position: value.position }))
      : (value && 'items' in value && value.items) || [];
  const caches = names.map((name) => objectValue({ name }, name.position));
  const settings = objectValue({ caches: listValue(caches, position) }, position);
  const properties = definition.properties.filter((property) => property !== given);
  return sameAs('beanwire/cache#DefaultCacheManager')(
    { ...definition, properties, constructorArgs: [{ value: settings, position }] },
    context,
  );
};

export const CACHE_EQUIVALENTS: [string, Rewrite][] = [
  ['org.springframework.cache.concurrent.ConcurrentMapCacheManager', cacheManager],
  ['org.springframework.cache.caffeine.CaffeineCacheManager', cacheManager],
];
