// Planning reads these from source. At run time they do nothing.
import {
  type OnClass,
  type OnMember,
  type OnMethod,
  inert,
  inertFactory,
} from '../../../decorators/inert.js';
import type { Constructor } from '../../../definitions/bean-definition.js';

export interface AdviceOptions {
  /** The names of the method's parameters, for where the source has lost them. */
  readonly argNames?: string;
}

export interface AdviceDecorator<Options = AdviceOptions> {
  (pointcut: string, options?: Options): OnMethod;
  (options: Options & ({ readonly pointcut: string } | { readonly value: string })): OnMethod;
}

/**
 * Marks a bean whose decorated methods are advice. `<aop:aspectj-autoproxy/>` switches that on.
 *
 * ```ts
 * @Aspect()
 * export class Audit {
 *   @Before('execution(* Orders.place(..)) && args(order)')
 *   record(order: Order) {}
 * }
 * ```
 */
export const Aspect: OnClass & (() => OnClass) = inert;

/** Gives a pointcut the name of the method, for others to use as `name()`. */
export const Pointcut: AdviceDecorator = inertFactory;
export const Before: AdviceDecorator = inertFactory;
/** Runs whether the method returns or throws. */
export const After: AdviceDecorator = inertFactory;
/** `returning` names the parameter that gets the result. */
export const AfterReturning: AdviceDecorator<AdviceOptions & { readonly returning?: string }> = inertFactory;
/** `throwing` names the parameter that gets the error. */
export const AfterThrowing: AdviceDecorator<AdviceOptions & { readonly throwing?: string }> = inertFactory;
export const Around: AdviceDecorator = inertFactory;

/** On a field: gives the methods of its type to the beans whose class matches, each with its own `defaultImpl`. */
export const DeclareParents: (types: string, options: { readonly defaultImpl: Constructor }) => OnMember =
  inertFactory;
