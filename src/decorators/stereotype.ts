import { type OnClass, type OnMember, type OnParameter, isApplication, isStandardContext } from './inert.js';

type AnyDecorator = (...args: never[]) => unknown;
type Anywhere = OnClass & OnMember & OnParameter;

/** What it is given in parentheses goes to its first part, such as the name of a bean to `Service`. */
export type Stereotype = Anywhere & ((...args: (string | number | boolean)[]) => Anywhere);

/**
 * Several decorators as one.
 *
 * ```ts
 * export const Gateway = stereotype(Service, Scope('prototype'));
 * ```
 */
export function stereotype(...parts: AnyDecorator[]): Stereotype {
  // Parts that are not ours may do something at run time, so they are applied as if they were written out.
  function apply(...args: unknown[]): unknown {
    const isStandard = isStandardContext(args[1]);
    const replaced = isStandard || args.length === 1 ? 0 : 2;
    const given = [...args];
    const initializers: Function[] = [];
    for (const part of parts.toReversed()) {
      const result: unknown = Reflect.apply(part, undefined, given);
      if (result === undefined) continue;
      if (isStandard && args[0] === undefined) initializers.unshift(result as Function);
      else given[replaced] = result;
    }
    if (initializers.length === 0) return given[replaced] === args[replaced] ? undefined : given[replaced];
    return function (this: unknown, initial: unknown): unknown {
      return initializers.reduce((value, initialize) => initialize.call(this, value), initial);
    };
  }
  return ((...args: unknown[]) =>
    typeof args[0] === 'function' || isApplication(args) ? apply(...args) : apply) as Stereotype;
}
