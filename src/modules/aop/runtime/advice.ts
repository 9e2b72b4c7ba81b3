import { Invocation, type Method, type Site, type Step } from './join-point.js';
import { classNameOf, isPromise } from './methods.js';
import type { AdviceKind } from './weaving.js';

/** Calls an advice method. `outcome` is the result or the error, for the kinds that have one. */
export type AdviceCall = (joinPoint: Invocation, outcome?: unknown) => unknown;

/** The methods by which an object shows that it is advice. */
export const ADVICE_METHODS = ['invoke', 'before', 'afterReturning', 'afterThrowing'] as const;

/** Puts one advice around the rest of a call. */
export function advised(kind: AdviceKind, advice: AdviceCall, site: Site, next: Step): Step {
  if (kind === 'around') return around(advice, site, next);
  if (kind === 'before') return before(advice, site, next);
  return after(advice, kind !== 'after-throwing', kind !== 'after-returning', site, next);
}

/** Likewise for a MethodInterceptor, or an object with `before`, `afterReturning` or `afterThrowing`. */
export function intercepted(advice: unknown, site: Site, next: Step): Step {
  const [invoke, onEntry, onResult, onError] = ADVICE_METHODS.map((name) => {
    const method = (advice as Record<string, unknown> | null)?.[name];
    return typeof method === 'function' ? (method as Method).bind(advice) : undefined;
  });
  if (invoke) return around(invoke, site, next);
  if (typeof advice === 'function') return around(advice as AdviceCall, site, next);
  if (!onEntry && !onResult && !onError) refuseAsAdvice(advice);

  const call = (joinPoint: Invocation): unknown[] => [site.signature, joinPoint.getArguments(), site.target];
  let step = next;
  if (onError) {
    const tell: AdviceCall = (at, error) =>
      onError.length === 1 ? onError(error) : onError(...call(at), error);
    step = advised('after-throwing', tell, site, step);
  }
  if (onResult) step = advised('after-returning', (at, result) => onResult(result, ...call(at)), site, step);
  return onEntry ? before((at) => onEntry(...call(at)), site, step) : step;
}

export function isAdvice(advice: unknown): boolean {
  return typeof advice === 'function' || ADVICE_METHODS.some((name) => name in Object(advice));
}

export function refuseAsAdvice(value: unknown): never {
  const what =
    Object(value) === value ? `An instance of ${classNameOf(value as object)}` : `A ${typeof value}`;
  throw new TypeError(`${what} is no advice: it has none of the methods ${ADVICE_METHODS.join(', ')}.`);
}

/** Whatever its advice returns or throws, a method that is declared to give a promise gives one. */
export function promising(next: Step): Step {
  return (receiver, args) => {
    try {
      const result = next(receiver, args);
      return typeof (result as PromiseLike<unknown> | null)?.then === 'function'
        ? result
        : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

function around(advice: AdviceCall, site: Site, next: Step): Step {
  // So that `proceed().then(…)` works even where inner advice throws or answers at once.
  const rest = site.isAsync ? promising(next) : next;
  return (receiver, args) => advice(new Invocation(site, rest, receiver, args));
}

function before(advice: AdviceCall, site: Site, next: Step): Step {
  const { isAsync } = site;
  return (receiver, args) => {
    const pending = advice(new Invocation(site, refuseToProceed, receiver, args));
    return isAsync && isPromise(pending) ? pending.then(() => next(receiver, args)) : next(receiver, args);
  };
}

function after(advice: AdviceCall, onResult: boolean, onError: boolean, site: Site, next: Step): Step {
  function returned(joinPoint: Invocation, result: unknown, mayWait: boolean): unknown {
    const pending = onResult ? advice(joinPoint, result) : undefined;
    return mayWait && isPromise(pending) ? pending.then(() => result) : result;
  }
  function threw(joinPoint: Invocation, error: unknown, mayWait: boolean): unknown {
    const pending = onError ? advice(joinPoint, error) : undefined;
    if (mayWait && isPromise(pending)) return pending.then(() => Promise.reject(error));
    throw error;
  }
  return (receiver, args) => {
    const joinPoint = new Invocation(site, refuseToProceed, receiver, args);
    let result: unknown;
    try {
      result = next(receiver, args);
    } catch (error) {
      return threw(joinPoint, error, site.isAsync);
    }
    if (!isPromise(result)) return returned(joinPoint, result, site.isAsync);
    return result.then(
      (value) => returned(joinPoint, value, true),
      (error) => threw(joinPoint, error, true),
    );
  };
}

function refuseToProceed(): never {
  throw new TypeError('Only around advice can proceed.');
}
