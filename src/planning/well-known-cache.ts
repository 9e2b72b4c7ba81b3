import type { Value } from '../definitions/value.js';
import type { Position } from '../diagnostics/position.js';
import { listValue, objectValue, partsOf, textValue } from './module-values.js';
import { settled } from './passes/resolve-placeholders.js';
import type { Rewrite } from './well-known-classes.js';
import { sameAs } from './well-known-data-access.js';

/** Spring's managers of caches in memory. Only the names of their caches carry over. */
const cacheManager: Rewrite = (definition, context) => {
  const { position, properties, constructorArgs } = definition;
  function refuse(what: string, at: Position): [] {
    const remedy =
      'Write a <cache:manager> instead, which takes time-to-live, max-entries and <cache:cache name>.';
    context.report({ code: 'invalid-cache', message: `has ${what}`, remedy, position: at });
    return [];
  }
  function namesIn(written: Value): readonly Value[] {
    if ('items' in written) return written.items;
    const value = settled(written, context.name, context.planning);
    if (value.kind !== 'text')
      return refuse('cache names that are neither text nor a list', written.position);
    return partsOf(value.text).map((text) => textValue({ text, position: value.position }));
  }

  const names = [
    ...constructorArgs.flatMap(({ value }) => namesIn(value)),
    ...properties.flatMap(({ name, value }) =>
      name.text === 'cacheNames'
        ? namesIn(value)
        : refuse(`the property '${name.text}', which is not supported`, name.position),
    ),
  ];
  const caches = names.map((name) => objectValue({ name }, name.position));
  const settings = objectValue({ caches: listValue(caches, position) }, position);
  return sameAs('beanwire/cache#DefaultCacheManager')(
    { ...definition, properties: [], constructorArgs: [{ value: settings, position }] },
    context,
  );
};

export const CACHE_EQUIVALENTS: [string, Rewrite][] = [
  ['org.springframework.cache.concurrent.ConcurrentMapCacheManager', cacheManager],
  ['org.springframework.cache.caffeine.CaffeineCacheManager', cacheManager],
];
