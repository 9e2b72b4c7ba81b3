import { BeansError } from '../diagnostics/errors.js';
import { SpelEvaluationError, SpelParseError } from '../expression/errors.js';
import { type EvaluationContext, evaluate } from '../expression/evaluate.js';
import { parseTemplate } from '../expression/parser.js';
import type { ExpressionPlan } from '../planning/plan.js';
import { BEAN_FACTORY } from '../planning/role-methods.js';
import type { BeanFactory } from './bean-factory.js';
import type { Container } from './container.js';
import { describeThrown } from './failures.js';
import type { Frame } from './frame.js';
import { exportedFor } from './instantiate.js';
import { obtainFor } from './obtain.js';
import { resolveValue } from './resolve-value.js';
import { type Settled, type Task, isPromise } from './task.js';

const parsed = new WeakMap<ExpressionPlan, ReturnType<typeof parseTemplate>>();

export function* resolveExpression(
  plan: ExpressionPlan,
  frame: Frame,
  variables?: Record<string, unknown>,
): Task {
  const { container, slot } = frame;
  /** Beans that have been awaited. Each serves once, so that a prototype is still new for every mention. */
  const fetched = new Map<string, unknown>();
  for (const ref of plan.beans) fetched.set(ref.name, yield* resolveValue(ref, frame));

  let interruption: { name: string; promise: Promise<Settled<unknown>> } | undefined;
  const awaited = new Map<string, unknown>();
  function resolveBean(name: string): unknown {
    const key = (name.startsWith('&') ? '&' : '') + container.canonicalName(name);
    if (awaited.has(key)) return awaited.get(key);
    const early = fetched.get(key);
    if (fetched.delete(key)) return early;
    const outcome = container.start(obtainFor(slot, container, container.require(name), frame));
    if (!isPromise(outcome)) return outcome.value;
    interruption = { name: key, promise: outcome };
    throw frame.error({ code: 'async-bean', message: `must await '${name}'`, remedy: '' });
  }
  const context: EvaluationContext = {
    variables,
    resolveBean,
    resolveName(name) {
      if (container.find(name)) return { value: resolveBean(name) };
      return name === BEAN_FACTORY ? { value: factoryView(container, resolveBean) } : undefined;
    },
    containsBean: (name) => container.find(name) !== undefined,
    onRead: (key, value) => container.seenSecrets.notice(key, value),
    resolveType(written) {
      const reference = plan.types.find(([name]) => name === written)?.[1];
      return reference && exportedFor(frame, reference, plan.site.position);
    },
  };

  for (;;) {
    let value: unknown;
    try {
      if (!parsed.has(plan)) parsed.set(plan, parseTemplate(plan.template));
      value = frame.enter(() => evaluate(parsed.get(plan)!, context));
    } catch (error) {
      if (!interruption) throw expressionFailure(error, plan, frame);
      // A branch reached a bean that needs awaiting: await it, then evaluate again.
      const { name, promise } = interruption;
      interruption = undefined;
      awaited.set(name, ((yield promise) as Settled<unknown>).value);
      continue;
    }
    const result = yield* frame.call(
      `in the expression for ${plan.site.what}`,
      plan.site.position,
      () => value ?? null,
    );
    container.seenSecrets.notice(plan.site.what, result);
    return result;
  }
}

/** The questions that an expression may ask of the factory. The factory itself would lead to our internals. */
function factoryView(container: Container, resolveBean: (name: string) => unknown): object {
  const factory = container.faces.factory as BeanFactory;
  return Object.freeze({
    getBean: (name: unknown) => resolveBean(String(name)),
    containsBean: (name: unknown) => factory.containsBean(String(name)),
    containsLocalBean: (name: unknown) => factory.containsLocalBean(String(name)),
    isSingleton: (name: unknown) => factory.isSingleton(String(name)),
    isPrototype: (name: unknown) => factory.isPrototype(String(name)),
    getAliases: (name: unknown) => factory.getAliases(String(name)),
    getBeanDefinitionNames: () => factory.getBeanDefinitionNames(),
  });
}

function expressionFailure(error: unknown, { site }: ExpressionPlan, frame: Frame): unknown {
  const isOurs = error instanceof SpelEvaluationError || error instanceof SpelParseError;
  if (!isOurs && !(error instanceof BeansError && error.code === 'unknown-bean')) return error;
  const { secrets } = frame.container;
  const reasons = [isOurs ? error.reason : error, ...(error.cause === undefined ? [] : [error.cause])];
  const reason = reasons.map((part) => describeThrown(part, secrets)).join(': ');
  const { code, remedy } = error.problems[0]!;
  const message = `has an expression for ${site.what} that fails: ${reason}`;
  const options = error.cause === undefined ? undefined : { cause: error.cause };
  return frame.error({ code, message, remedy, position: site.position }, options);
}
