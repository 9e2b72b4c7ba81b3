/** The method that is being called. */
export interface Signature {
  getName(): string;
  /** The class or interface that declares it. */
  getDeclaringTypeName(): string;
  /** `Orders.place(..)`. */
  toShortString(): string;
}

/** One call of an advised method. */
export interface JoinPoint {
  /** A copy of the arguments. */
  getArgs(): unknown[];
  getSignature(): Signature;
  /** The bean. */
  getTarget(): unknown;
  /** The bean too, except behind a `ProxyFactory`, where it is the proxy. */
  getThis(): unknown;
}

/** What around advice is given. */
export interface ProceedingJoinPoint extends JoinPoint {
  /** Runs the inner advice and the method, with other arguments if given. It may be called any number of times. */
  proceed(args?: unknown[]): unknown;
}

export interface MethodInvocation extends ProceedingJoinPoint {
  getMethod(): Signature;
  /** The arguments themselves: a change to them reaches the method. */
  getArguments(): unknown[];
}

/**
 * Around advice as an object, for `<aop:advisor>` and `ProxyFactory`.
 *
 * ```ts
 * class Trace implements MethodInterceptor {
 *   invoke(invocation: MethodInvocation) {
 *     console.log(invocation.getMethod().getName());
 *     return invocation.proceed();
 *   }
 * }
 * ```
 */
export interface MethodInterceptor {
  invoke(invocation: MethodInvocation): unknown;
}

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The rest of a call: some advice and then the method, or the method alone. */
export type Step = (receiver: unknown, args: unknown[]) => unknown;

/** What all calls of one method of one object share. */
export interface Site {
  readonly target: unknown;
  readonly signature: Signature;
  /** Whether the method is known to give a promise, so that advice can be awaited. */
  readonly isAsync: boolean;
  /** What one of our own advisors planned for this method, such as its transaction settings. */
  readonly attributes?: unknown;
}

export class MethodSignature implements Signature {
  readonly #type: string;
  readonly #name: string;

  constructor(type: string, name: string) {
    this.#type = type;
    this.#name = name;
  }

  getName(): string {
    return this.#name;
  }

  getDeclaringTypeName(): string {
    return this.#type;
  }

  toShortString(): string {
    return `${this.#type}.${this.#name}(..)`;
  }

  toString(): string {
    return this.toShortString();
  }
}

/** One class serves every kind of advice, which keeps the calls in users' advice monomorphic. */
export class Invocation implements MethodInvocation {
  // Plain assignments, since field initialisers add a quarter to the cost of an advised call.
  declare private readonly site: Site;
  declare private readonly next: Step;
  declare private readonly receiver: unknown;
  declare private readonly args: unknown[];

  constructor(site: Site, next: Step, receiver: unknown, args: unknown[]) {
    this.site = site;
    this.next = next;
    this.receiver = receiver;
    this.args = args;
  }

  proceed(args?: unknown[]): unknown {
    if (args === undefined) return this.next(this.receiver, this.args);
    if (Array.isArray(args)) return this.next(this.receiver, args);
    throw new TypeError(
      `proceed() takes the arguments of ${this.site.signature.toShortString()} as an array.`,
    );
  }

  getArgs(): unknown[] {
    return [...this.args];
  }

  getArguments(): unknown[] {
    return this.args;
  }

  getSignature(): Signature {
    return this.site.signature;
  }

  getMethod(): Signature {
    return this.site.signature;
  }

  getTarget(): unknown {
    return this.site.target;
  }

  getThis(): unknown {
    return this.receiver ?? this.site.target;
  }

  getAttributes(): unknown {
    return this.site.attributes;
  }

  toString(): string {
    return `execution(${this.site.signature.toShortString()})`;
  }

  /** Logging a join point must not print the bean and its secrets. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  toJSON(): string {
    return this.toString();
  }
}
