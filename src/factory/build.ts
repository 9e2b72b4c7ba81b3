import { PropertyPathError } from '../conversion/property-path.js';
import { writePath } from '../conversion/property-access.js';
import { errorOf } from '../diagnostics/errors.js';
import { didYouMean, listOf } from '../diagnostics/suggest.js';
import type { CallbackPlan, PropertyPlan, ValuePlan } from '../planning/plan.js';
import { callAwareMethods } from './aware.js';
import { registerDisposal } from './destroy.js';
import type { Frame } from './frame.js';
import { instantiate } from './instantiate.js';
import { overrideMethods } from './method-overrides.js';
import { type Method, callIfPresent, hasAnyMethod, methodOf } from './methods.js';
import { markAsReplacement } from './replacements.js';
import { resolveValue, resolveValues } from './resolve-value.js';
import { routineOf } from './routine.js';
import type { Task } from './task.js';

/** What a bean may have that is called without the document naming it. Most have none. */
const CALLBACKS = [
  'setBeanName',
  'setBeanFactory',
  'setApplicationContext',
  'afterPropertiesSet',
  Symbol.asyncDispose,
  Symbol.dispose,
];

/** The life of a bean, from its first dependency to the moment that others may use it. */
export function* build(frame: Frame, args?: readonly unknown[]): Task {
  const { container, slot } = frame;
  const { plan } = slot;
  const { creation } = plan;
  if (creation.kind === 'broken') throw errorOf(creation.problems);
  if (creation.kind === 'given') return creation.instance;

  if (plan.dependsOn) {
    frame.mayBeOvertaken = !frame.isOvertaking;
    yield* resolveValues(plan.dependsOn, frame);
    frame.mayBeOvertaken = false;
    if (slot.built) return slot.instance;
  }
  if (creation.kind === 'value') {
    return yield* postProcess(
      yield* resolveValue(creation.value, frame),
      'postProcessAfterInitialization',
      frame,
    );
  }

  const instance = yield* instantiate(creation, frame, args);
  if (plan.isProduct) {
    const product = yield* postProcess(instance, 'postProcessAfterInitialization', frame);
    if (plan.weaver) yield* weave(product, plan.weaver, frame);
    return product;
  }
  if (plan.overrides) overrideMethods(instance, plan.overrides, frame);
  const destroyMethod = plan.destroy && findCallback(instance, plan.destroy, 'destroy-method', frame);
  frame.early = { value: instance };
  if (plan.properties) yield* populate(instance, plan.properties, frame);

  const isPlain =
    !plan.init &&
    !plan.destroy &&
    !plan.postConstruct &&
    !plan.preDestroy &&
    !plan.roles &&
    container.postProcessors.length === 0 &&
    !hasAnyMethod(instance, CALLBACKS);
  const bean = isPlain ? instance : yield* initialise(instance, frame);
  if (plan.weaver) yield* weave(bean, plan.weaver, frame);
  const isDisposed = !isPlain && registerDisposal(instance, destroyMethod, frame);
  if (frame.earlyWasUsed && bean !== instance) {
    throw frame.error({
      code: 'dependency-cycle',
      message: 'was replaced by a post-processor after other beans of its cycle had been given the original',
      remedy: 'Mark the reference that closes the cycle lazy="true".',
    });
  }
  if (plan.scope === 'singleton') container.onSingleton?.(slot, bean);
  else if (slot.routine === undefined) slot.routine = isDisposed ? null : routineOf(instance, frame);
  return bean;
}

/** Every value is fetched before any is set, so that a failure leaves no half-filled bean behind. */
function* populate(bean: unknown, properties: readonly PropertyPlan[], frame: Frame): Task<void> {
  const values = new Map<PropertyPlan, unknown>();
  for (const autowired of [true, undefined]) {
    for (const property of properties) {
      if (property.autowired === autowired) values.set(property, yield* resolveValue(property.value, frame));
    }
  }
  for (const property of properties) {
    const { name, path, position, autowired } = property;
    const value = values.get(property);
    if (autowired && value === undefined) continue;
    if (property.isCall) {
      yield* frame.call(`in ${name}()`, position, () => callIfPresent(bean, name, ...(value as unknown[])));
      continue;
    }
    yield* frame.call(`to set property '${name}'`, position, () => {
      try {
        return writePath(bean, path, value);
      } catch (error) {
        if (!(error instanceof PropertyPathError)) throw error;
        const message = `cannot set property '${name}': ${error.reason}`;
        throw frame.error({ code: 'creation-failed', message, remedy: error.remedy, position });
      }
    });
  }
}

function* initialise(instance: unknown, frame: Frame): Task {
  const { init, postConstruct = [], position } = frame.slot.plan;
  yield* callAwareMethods(instance, frame);
  const bean = yield* postProcess(instance, 'postProcessBeforeInitialization', frame);

  for (const callback of postConstruct) {
    const method = findCallback(bean, callback, '@PostConstruct', frame)!;
    yield* frame.call(`in ${callback.methods[0]}()`, callback.position, () => method.call(bean));
  }
  const afterPropertiesSet = methodOf(bean, 'afterPropertiesSet');
  if (afterPropertiesSet)
    yield* frame.call('in afterPropertiesSet()', position, () => afterPropertiesSet.call(bean));
  const initMethod = init && findCallback(bean, init, 'init-method', frame);
  if (initMethod && initMethod !== afterPropertiesSet) {
    yield* frame.call(`in its init-method '${init.methods[0]}'`, init.position, () => initMethod.call(bean));
  }
  return yield* postProcess(bean, 'postProcessAfterInitialization', frame);
}

function* weave(bean: unknown, weaver: ValuePlan, frame: Frame): Task<void> {
  const { name, position } = frame.slot.plan;
  const tool = yield* resolveValue(weaver, frame);
  yield* frame.call('as its advice was woven in', position, () => callIfPresent(tool, 'weave', bean, name));
}

export function* postProcess(
  instance: unknown,
  stage: 'postProcessBeforeInitialization' | 'postProcessAfterInitialization',
  frame: Frame,
): Task {
  const { name, beanName = name, position } = frame.slot.plan;
  let bean = instance;
  for (const processor of frame.container.postProcessors) {
    const method = methodOf(processor, stage);
    if (!method) continue;
    const replacement = yield* frame.call(`in a post-processor's ${stage}()`, position, () =>
      method.call(processor, bean, beanName),
    );
    // A processor that only looks need not return the bean. Null ends the round, as in Spring.
    if (replacement === null) break;
    if (replacement !== undefined) bean = replacement;
  }
  if (bean !== instance) markAsReplacement(bean);
  return bean;
}

export function findCallback(
  bean: unknown,
  callback: CallbackPlan,
  role: string,
  frame: Frame,
): Method | undefined {
  for (const name of callback.methods) {
    const method = methodOf(bean, name);
    if (method) return method;
  }
  if (callback.optional) return undefined;
  throw frame.error({
    code: 'unknown-method',
    message: `has no method ${listOf(callback.methods, 'or')} to call as its ${role}`,
    remedy: didYouMean(callback.methods[0]!, methodNames(bean), `Add the method, or correct the ${role}.`),
    position: callback.position,
  });
}

export function methodNames(bean: unknown): string[] {
  const names: string[] = [];
  for (let holder = bean; holder != null; holder = Object.getPrototypeOf(holder)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof value === 'function') names.push(name);
    }
  }
  return names;
}
