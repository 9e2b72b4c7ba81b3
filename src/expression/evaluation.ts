import { Fault, thrownBy } from './fault.js';
import { builtInType } from './java/built-in-types.js';
import { LIMIT_EXCEEDED, MAX_STEPS } from './limits.js';
import { readProperty } from './members.js';
import { asMap, type MapView } from './values/maps.js';

/**
 * What an expression can see. Whatever a `resolve…` callback throws reaches the caller untouched, since it
 * is about a bean and not about the expression.
 */
export interface EvaluationContext {
  readonly root?: unknown;
  readonly variables?: Record<string, unknown> | Map<string, unknown> | undefined;
  /** A bare identifier on the root. It is asked before the root's own properties. */
  resolveName?(name: string): { readonly value: unknown } | undefined;
  /** `@name`, or `&name` with its ampersand. */
  resolveBean?(name: string): unknown;
  /** A class reference that is not built in. Gives undefined if there is no such class. */
  resolveType?(reference: string): unknown;
  containsBean?(name: string): boolean;
  /** Hears of each value that is read by a name or key, which is how secrets are recognised. */
  onRead?(key: unknown, value: unknown): void;
}

/** The root of an expression whose names all come from `resolveName`. */
class BeanExpressionContext {
  readonly #context: EvaluationContext;

  constructor(context: EvaluationContext) {
    this.#context = context;
  }

  containsObject(name: unknown): boolean {
    return this.#context.containsBean?.(String(name)) ?? false;
  }

  getObject(name: unknown): unknown {
    return this.#context.resolveName?.(String(name))?.value;
  }
}

/** The state of one evaluation, and its way out to the context. */
export class Evaluation {
  readonly root: unknown;
  readonly #context: EvaluationContext;
  #variables: MapView | undefined;
  #steps = 0;
  /** The error that is on its way out, and needs no further wrapping. */
  #escaping: { readonly error: unknown } | undefined;

  constructor(context: EvaluationContext) {
    this.#context = context;
    this.root =
      context.root ?? (context.resolveName ? Object.freeze(new BeanExpressionContext(context)) : null);
  }

  get variables(): MapView {
    return (this.#variables ??= asMap(this.#context.variables ?? new Map()));
  }

  /** Runs one operation, and gives its place in the text to whatever goes wrong in it. */
  at<Result>(offset: number, run: () => Result): Result {
    try {
      this.spend(1);
      return run();
    } catch (error) {
      if (!this.#escaping || !Object.is(this.#escaping.error, error)) {
        const fault = error instanceof Fault ? error : thrownBy('a value in use', error);
        this.#escaping = { error: fault.at(offset) };
      }
      throw this.#escaping.error;
    }
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw new Fault(`it takes more than ${MAX_STEPS} steps`, LIMIT_EXCEEDED);
  }

  property(target: unknown, name: string): unknown {
    const resolved = target === this.root && this.#ask(() => this.#context.resolveName?.(name));
    if (resolved) return resolved.value;
    if (target instanceof BeanExpressionContext) throw new Fault(`'${name}' is not the name of a bean`);
    return readProperty(target, name);
  }

  /** Passes on a value that was read by a name or key. */
  read(key: unknown, value: unknown): unknown {
    this.#context.onRead?.(key, value);
    return value;
  }

  bean(name: string): unknown {
    if (!this.#context.resolveBean) {
      throw new Fault(`there are no beans to find '${name}' among`, {
        remedy: 'Pass a context as the option "beans".',
      });
    }
    return this.#ask(() => this.#context.resolveBean?.(name));
  }

  type(reference: string): unknown {
    const type = builtInType(reference) ?? this.#ask(() => this.#context.resolveType?.(reference));
    if (type === undefined) throw new Fault(`there is no type '${reference}'`);
    return type;
  }

  #ask<Result>(resolve: () => Result): Result {
    try {
      return resolve();
    } catch (error) {
      if (!(error instanceof Fault)) this.#escaping = { error };
      throw error;
    }
  }
}
