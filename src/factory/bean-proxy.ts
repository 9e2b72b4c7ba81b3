import { inspect, types } from 'node:util';
import { BeansError } from '../diagnostics/errors.js';
import type { RefPlan } from '../planning/plan.js';
import { FACTORY_BEAN } from '../planning/role-methods.js';
import type { Container } from './container.js';
import type { Frame } from './frame.js';
import { type Method, hasMethods, markAsProxy } from './methods.js';
import { locate, obtainFor } from './obtain.js';
import { requestAsync, requestNow } from './request.js';
import { scopedShortcut } from './scoped-shortcut.js';
import type { Slot } from './slot.js';
import type { Task } from './task.js';

type Key = string | symbol;
type Target = Record<Key, unknown>;

/** What loggers, serialisers and `await` look for on any object. Asking for them must not need the bean. */
const PROBES: ReadonlySet<Key> = new Set([
  'then',
  'toJSON',
  'toString',
  'valueOf',
  'constructor',
  inspect.custom,
  Symbol.toPrimitive,
  Symbol.toStringTag,
]);

/**
 * Stands in for a bean that is fetched when it is used: every time for a scoped proxy, `once` for a lazy
 * reference. Methods and accessors run on the bean itself, so its `#private` fields work.
 */
export function beanProxy(ref: RefPlan, once: boolean, dependant: Slot, container: Container): object {
  const found = locate(container, ref);
  const description = `[proxy of ${found.slot.label}]`;
  const prototype = prototypeOf(found.slot, found.container);
  const methods = new Map<Key, Method>();
  let kept: Target | undefined;
  container.handedOut = true;

  function* fetch(requester: Frame | undefined): Task {
    if (kept) return kept;
    const bean = Object(yield* obtainFor(dependant, container, found, requester)) as Target;
    return once ? (kept ??= bean) : bean;
  }
  const usually = (): unknown => requestNow(container, found.slot, fetch);
  const current = once ? usually : scopedShortcut(found, usually);
  const target = (): Target => kept ?? (current() as Target);

  /** The bean, or an empty object when its scope is not active. */
  function targetIfActive(): Target {
    try {
      return target();
    } catch (error) {
      if (error instanceof BeansError && error.code === 'inactive-scope') return {};
      throw error;
    }
  }

  /** Looks for the bean when called, so that one call reaches one instance, and a saved method stays right. */
  function forwarder(key: Key, declared: Method): Method {
    const call = (bean: unknown, args: unknown[]): unknown =>
      ((bean as Target)[key] as Method).apply(bean, args);
    // An async generator gives its iterator at once.
    const method: Method =
      types.isAsyncFunction(declared) && !types.isGeneratorFunction(declared)
        ? async (...args) => call(kept ?? (await requestAsync(container, fetch)), args)
        : (...args) => call(target(), args);
    methods.set(key, method);
    return method;
  }

  function probe(key: Key): unknown {
    if (key === 'constructor') return prototype.constructor;
    if (key === inspect.custom) return () => description;
    if (key !== 'toString' && key !== 'toJSON') return undefined;
    return () => {
      const bean = declaredMethod(prototype, key) || key === 'toJSON' ? targetIfActive() : {};
      if (Object.getPrototypeOf(bean) === Object.prototype && Reflect.ownKeys(bean).length === 0)
        return description;
      return typeof bean[key] === 'function' ? (bean[key] as Method).call(bean) : bean;
    };
  }

  // `inspect` goes round the traps, straight to this object.
  const shell = Object.create(prototype, {
    [inspect.custom]: { value: () => description, configurable: true },
  });
  const proxy: object = new Proxy(shell, {
    get(_, key) {
      if (methods.has(key)) return methods.get(key);
      if (PROBES.has(key)) return probe(key);
      const declared = declaredMethod(prototype, key);
      if (declared) return forwarder(key, declared);
      const bean = typeof key === 'symbol' ? targetIfActive() : target();
      const value = bean[key];
      return typeof value === 'function' && !Object.hasOwn(bean, key) ? value.bind(bean) : value;
    },
    set: (_, key, value) => Reflect.set(target(), key, value),
    deleteProperty: (_, key) => Reflect.deleteProperty(target(), key),
    has: (_, key) => key in prototype || key in targetIfActive(),
    ownKeys: () => Reflect.ownKeys(targetIfActive()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(targetIfActive(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
  markAsProxy(proxy);
  return proxy;
}

function prototypeOf({ plan: { creation } }: Slot, container: Container): object {
  const type = creation.kind === 'new' ? (container.valueOf(creation.class) as { prototype?: object }) : {};
  return type.prototype && !hasMethods(type.prototype, FACTORY_BEAN) ? type.prototype : Object.prototype;
}

/** Reads descriptors, since a getter on the prototype would run without an instance. */
function declaredMethod(prototype: object, key: Key): Method | undefined {
  for (
    let holder = prototype;
    holder && holder !== Object.prototype;
    holder = Object.getPrototypeOf(holder)
  ) {
    const descriptor = Reflect.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return typeof descriptor.value === 'function' ? (descriptor.value as Method) : undefined;
  }
  return undefined;
}
