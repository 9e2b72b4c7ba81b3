export type Method = (...args: unknown[]) => unknown;

const proxies = new WeakSet<object>();

/** A proxy has the methods of its class, but it is the bean behind it that plays their roles. */
export function markAsProxy(proxy: object): void {
  proxies.add(proxy);
}

export function isProxy(bean: unknown): boolean {
  return proxies.has(bean as object);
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
  for (const name of names) if (!methodOf(bean, name)) return false;
  return true;
}

export function hasAnyMethod(bean: unknown, names: readonly (string | symbol)[]): boolean {
  if (bean == null || proxies.has(bean as object)) return false;
  const holder = Object(bean) as object;
  for (const name of names) if (name in holder && methodOf(bean, name)) return true;
  return false;
}

/** Calls the method if the bean has it. */
export function callIfPresent(bean: unknown, name: string, ...args: unknown[]): unknown {
  return methodOf(bean, name)?.apply(bean, args);
}
