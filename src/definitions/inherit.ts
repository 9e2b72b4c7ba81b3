import type { Finding } from '../diagnostics/problem.js';
import type { BeanDefinition, ConstructorArg } from './bean-definition.js';
import type { Value } from './value.js';

type Report = (finding: Finding) => void;

/**
 * A child with what it takes from its parent. As in Spring, that is never `abstract`, `lazy-init`,
 * `depends-on`, `autowire`, `autowire-candidate` or `primary`.
 */
export function inherit(parent: BeanDefinition, child: BeanDefinition, report: Report): BeanDefinition {
  const hasOwnClass = child.class !== undefined || child.liveClass !== undefined;
  const maker = hasOwnClass ? child : parent;
  return {
    ...child,
    class: maker.class,
    liveClass: maker.liveClass,
    broken: child.broken || parent.broken,
    scope: child.scope ?? parent.scope,
    factoryBean: child.factoryBean ?? parent.factoryBean,
    factoryMethod: child.factoryMethod ?? parent.factoryMethod,
    productTypes: (child.factoryMethod ? child : parent).productTypes,
    initMethod: child.initMethod ?? parent.initMethod,
    destroyMethod: child.destroyMethod ?? parent.destroyMethod,
    runMethod: child.runMethod ?? parent.runMethod,
    bindPrefix: child.bindPrefix ?? parent.bindPrefix,
    qualifiers: [...new Set([...parent.qualifiers, ...child.qualifiers])],
    constructorArgs: overlay(parent.constructorArgs, child.constructorArgs, argumentKey, report),
    properties: overlay(parent.properties, child.properties, ({ name }) => name.text, report),
    methodOverrides: [
      ...new Map(
        [...parent.methodOverrides, ...child.methodOverrides].map((each) => [each.method.text, each]),
      ).values(),
    ],
  };
}

/** An argument with neither index nor name replaces nothing: it follows those of the parent. */
function argumentKey(arg: ConstructorArg): unknown {
  return arg.index ?? arg.name?.text ?? arg;
}

/** The parent's items, each replaced in its place by the child's of the same key, and then the rest. */
function overlay<Item extends { readonly value: Value }>(
  inherited: readonly Item[],
  own: readonly Item[],
  keyOf: (item: Item) => unknown,
  report: Report,
): readonly Item[] {
  const items = new Map(inherited.map((item) => [keyOf(item), item]));
  for (const item of own) {
    const replaced = items.get(keyOf(item));
    items.set(
      keyOf(item),
      replaced ? { ...item, value: mergeValues(replaced.value, item.value, report) } : item,
    );
  }
  return [...items.values()];
}

function mergeValues(inherited: Value, own: Value, report: Report): Value {
  if (!('merge' in own) || !own.merge || inherited.kind === 'null') return own;
  if ('items' in own && 'items' in inherited && (own.kind === 'set') === (inherited.kind === 'set')) {
    return { ...own, items: [...inherited.items, ...own.items] };
  }
  // A map may take over props, since in Java those are a map too.
  const isSameKind = own.kind === inherited.kind || (own.kind === 'map' && inherited.kind === 'props');
  if ('entries' in own && 'entries' in inherited && isSameKind) {
    const entries = new Map(
      [...inherited.entries, ...own.entries].map((entry) => [
        entry.key.kind === 'text' ? entry.key.text : entry,
        entry,
      ]),
    );
    return { ...own, entries: [...entries.values()] };
  }
  report({
    code: 'merge-mismatch',
    message: `cannot merge its ${own.kind} into the ${inherited.kind} of its parent`,
    remedy: 'Use the same kind of collection in both, or set merge="false".',
    position: own.position,
    related: [{ message: `The parent's ${inherited.kind}`, position: inherited.position }],
  });
  return own;
}
