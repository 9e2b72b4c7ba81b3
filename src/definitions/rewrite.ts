import type { BeanDefinition } from './bean-definition.js';
import type { Value, Word } from './value.js';

/** Gives the value itself to leave it alone. It sees a value after the values within it. */
export type ValueRewriter = (value: Value) => Value;

/** A definition with all its values rewritten, at any depth. What does not change keeps its identity. */
export function rewriteValues(definition: BeanDefinition, rewrite: ValueRewriter): BeanDefinition {
  const inHolder = <Holder extends { readonly value: Value }>(holder: Holder): Holder => {
    const value = rewriteValue(holder.value, rewrite);
    return value === holder.value ? holder : { ...holder, value };
  };
  const constructorArgs = mapSame(definition.constructorArgs, inHolder);
  const properties = mapSame(definition.properties, inHolder);
  const value = definition.value && rewriteValue(definition.value, rewrite);
  const factoryObject = definition.factoryObject && rewriteValue(definition.factoryObject, rewrite);
  const same =
    constructorArgs === definition.constructorArgs &&
    properties === definition.properties &&
    value === definition.value &&
    factoryObject === definition.factoryObject;
  return same ? definition : { ...definition, constructorArgs, properties, value, factoryObject };
}

/** Rewrites every inner bean of a definition, and then the definition itself. */
export function rewriteDefinitions(
  definition: BeanDefinition,
  rewrite: (definition: BeanDefinition, isInner: boolean) => BeanDefinition,
): BeanDefinition {
  const withInner = rewriteValues(definition, (value) => {
    if (value.kind !== 'bean') return value;
    const inner = rewrite(value.definition, true);
    return inner === value.definition ? value : { ...value, definition: inner };
  });
  return rewrite(withInner, false);
}

export function rewriteValue(value: Value, rewrite: ValueRewriter): Value {
  switch (value.kind) {
    case 'bean': {
      const definition = rewriteValues(value.definition, rewrite);
      return rewrite(definition === value.definition ? value : { ...value, definition });
    }
    case 'list':
    case 'set':
    case 'array': {
      const items = mapSame(value.items, (item) => rewriteValue(item, rewrite));
      return rewrite(items === value.items ? value : { ...value, items });
    }
    case 'map':
    case 'props':
    case 'object': {
      const entries = mapSame(value.entries, (entry) => {
        const next = { key: rewriteValue(entry.key, rewrite), value: rewriteValue(entry.value, rewrite) };
        return next.key === entry.key && next.value === entry.value ? entry : next;
      });
      return rewrite(entries === value.entries ? value : { ...value, entries });
    }
    default:
      return rewrite(value);
  }
}

/** The texts and names in a definition whose placeholders are left until the application starts. */
export function deferredIn(definition: BeanDefinition): Word[] {
  const found: Word[] = [];
  rewriteValues(definition, (value) => {
    if ('resolved' in value && value.resolved?.deferred)
      found.push({ text: value.resolved.written, position: value.position });
    return value;
  });
  return found;
}

/** Like `map`, but gives the same array back when no item changed. */
export function mapSame<Item>(items: readonly Item[], change: (item: Item) => Item): readonly Item[] {
  let changed: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = change(items[index]!);
    if (item !== items[index]) (changed ??= [...items])[index] = item;
  }
  return changed ?? items;
}
