export type Method = (...args: unknown[]) => unknown;

const proxies = new WeakSet<object>();

/** A proxy has the methods of its class, but it is the bean behind it that plays their roles. */
export function markAsProxy(proxy: object): void {
  proxies.add(proxy);
}

/** The method of that name. `in` keeps a client that answers to any name from seeming to have every role. */
export function methodOf(bean: unknown, name: string | symbol): Method | undefined {
  if (bean == null) return undefined;
  const holder = Object(bean) as Record<string | symbol, unknown>;
  if (proxies.has(holder) || !(name in holder)) return undefined;
  const method = holder[name];
  return typeof method === 'function' ? (method as Method) : undefined;
}

export function hasMethods(bean: unknown, names: readonly string[]): boolean {
  return names.every((name) => methodOf(bean, name) !== undefined);
}

/** Calls the method if the bean has it. */
export function callIfPresent(bean: unknown, name: string, ...args: unknown[]): unknown {
  return methodOf(bean, name)?.apply(bean, args);
}

/** Lowest `getOrder()` first, and those without one last. Equals keep their order. */
export function sortByOrder<Item>(items: readonly Item[], beanOf: (item: Item) => unknown): Item[] {
  return items
    .map((item) => ({ item, order: Number(callIfPresent(beanOf(item), 'getOrder') ?? Infinity) }))
    .sort((a, b) => (a.order === b.order ? 0 : a.order - b.order))
    .map(({ item }) => item);
}
