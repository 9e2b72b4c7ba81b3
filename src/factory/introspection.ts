import type { Constructor } from '../definitions/bean-definition.js';
import { errorOf } from '../diagnostics/errors.js';
import { listOf } from '../diagnostics/suggest.js';
import { FACTORY_BEAN, SCOPED_TARGET } from '../planning/role-methods.js';
import type { Container, Found } from './container.js';
import { hasMethods, isProxy } from './methods.js';
import { locate } from './obtain.js';
import { ask } from './questions.js';
import type { Slot } from './slot.js';

/** Whether a bean has these methods, as far as can be told without building it. */
export function playsRole(slot: Slot, methods: readonly string[], container: Container): boolean {
  if (slot.built) return hasMethods(slot.instance, methods);
  const { roles, creation } = slot.plan;
  if (roles && methods.every((method) => roles.includes(method))) return true;
  if (creation.kind === 'given') return hasMethods(creation.instance, methods);
  const prototype = sampleOf(slot, container);
  return prototype !== undefined && methods.every((method) => method in prototype);
}

/** The beans that have at least one of these methods, in document order. */
export function slotsWithAny(methods: readonly string[], container: Container): Slot[] {
  const found: Slot[] = [];
  for (const slot of container.slots.values()) {
    const sample = sampleOf(slot, container);
    for (const method of methods) {
      if (!slot.plan.roles?.includes(method) && !(sample && method in sample)) continue;
      if (playsRole(slot, [method], container) && found.at(-1) !== slot) found.push(slot);
    }
  }
  return found;
}

/** An object that has the methods that the bean has or will have, if one can be had without building it. */
function sampleOf(slot: Slot, container: Container): object | undefined {
  const { creation } = slot.plan;
  if (slot.built) return isProxy(slot.instance) ? undefined : (Object(slot.instance) as object);
  if (creation.kind === 'given') return Object(creation.instance) as object;
  if (creation.kind !== 'new') return undefined;
  return (slot.prototype ??= classOf(slot, container)?.prototype as object | undefined);
}

/** The class of the instance in a slot, which for a FactoryBean is not the class of its product. */
function classOf(slot: Slot, container: Container): Constructor | undefined {
  const { creation } = slot.plan;
  if (creation.kind === 'value' && creation.value.kind === 'proxy') {
    return typeOf(locate(container, creation.value.bean));
  }
  if (slot.built || creation.kind === 'given') {
    const bean = creation.kind === 'given' ? creation.instance : slot.instance;
    return bean == null ? undefined : (Object.getPrototypeOf(bean)?.constructor as Constructor | undefined);
  }
  if (creation.kind !== 'new') return undefined;
  try {
    return container.valueOf(creation.class) as Constructor;
  } catch {
    // Whoever builds the bean gets this error, with its position.
    return undefined;
  }
}

export function typeOf({ container, slot, wantsFactory }: Found): Constructor | undefined {
  if (wantsFactory || !playsRole(slot, FACTORY_BEAN, container)) return classOf(slot, container);
  if (slot.product?.built) return classOf(slot.product, container);
  const declared = ask(slot.instance, 'getObjectType', slot, container);
  return typeof declared === 'function' ? (declared as Constructor) : undefined;
}

export function slotsOfClass(type: Constructor, container: Container): Slot[] {
  return [...container.slots.values()].filter((slot) => {
    if (slot.plan.name.startsWith(SCOPED_TARGET)) return false;
    if (slot.plan.isDouble && slot.plan.productClasses?.includes(type.name)) return true;
    const actual = typeOf({ container, slot, wantsFactory: false });
    if (!actual) return slot.plan.productClasses?.includes(type.name) ?? false;
    return actual === type || actual.prototype instanceof type;
  });
}

/** The one bean of a class, in this container or else the nearest ancestor that has any. */
export function findByClass(type: Constructor, container: Container): Found {
  let slots = slotsOfClass(type, container);
  const { parent } = container.surroundings;
  if (slots.length === 0 && parent) return findByClass(type, parent);
  if (slots.length === 0) {
    const remedy = 'Define one, or ask by name. The class must be the very one that the document loads.';
    throw errorOf({ code: 'unknown-bean', message: `no bean is of class ${type.name}`, remedy });
  }

  for (const prefer of [(slot: Slot) => !slot.plan.hidden, (slot: Slot) => slot.plan.primary]) {
    if (slots.some(prefer)) slots = slots.filter(prefer);
  }
  if (slots.length === 1) return { container, slot: slots[0]!, wantsFactory: false };
  throw errorOf({
    code: 'ambiguous-dependency',
    message: `${slots.length} beans are of class ${type.name}: ${listOf(slots.map(({ plan }) => plan.name))}`,
    remedy: 'Ask by name, or mark exactly one of them primary="true".',
    related: slots.map(({ plan }) => ({ message: `Candidate '${plan.name}'`, position: plan.position })),
  });
}
