// What planning tells `weave` about one bean. Compiled modules hold it as JSON, so it may only ever be added to.
// Whatever JSON cannot hold is a `Part`: at run time, an index into a list of live values.

export type AdviceKind = 'around' | 'before' | 'after' | 'after-returning' | 'after-throwing';

export interface Weaving<Part = number> {
  /** Whether the bean is a FactoryBean, and all this is meant for what it makes. */
  readonly product?: boolean;
  /** Outermost first, as far as planning knows their orders. */
  readonly advice: readonly Advice<Part>[];
  readonly methods: readonly AdvisedMethod<Part>[];
  /** For a bean whose type source cannot tell: what to try on each method that it turns out to have. */
  readonly others?: readonly Use<Part>[];
  readonly introductions?: readonly Introduction<Part>[];
}

export interface Advice<Part = number> {
  /** The same for the same advice in another context, so that an object which both hand out has it once. */
  readonly id: string;
  /** Absent for an object that shows its kind by its methods, as a MethodInterceptor does. */
  readonly call?: { readonly kind: AdviceKind; readonly method: string };
  readonly aspect: Part;
  /** When absent, the aspect's `getOrder()` decides. */
  readonly order?: number;
}

/** An aspect that is looked up when it is needed: it depends on the bean, or is no singleton. */
export interface LateAspect {
  readonly factory: { getBean(name: string): unknown };
  readonly name: string;
  readonly shared: boolean;
}

export interface AdvisedMethod<Part = number> {
  readonly name: string;
  /** The name of the type that declares it. */
  readonly type: string;
  /** Whether it is declared to return a promise. */
  readonly promises?: boolean;
  readonly uses: readonly Use<Part>[];
}

/** One advice on one method. */
export interface Use<Part = number> {
  /** An index into `advice`. */
  readonly advice: number;
  /** What is left of the pointcut to decide. */
  readonly when?: Condition<Part>;
  /** What each parameter of the advice gets. When absent, just the join point. */
  readonly takes?: readonly Source<Part>[];
  /** What the result or the error must be. */
  readonly outcome?: TypeTest<Part>;
  readonly attributes?: Part;
}

/** The index of an argument counts from the end when it is negative. */
export type Source<Part = number> =
  'join-point' | 'outcome' | 'target' | 'nothing' | { readonly argument: number } | { readonly value: Part };

export type Condition<Part = number> =
  | { readonly all: readonly Condition<Part>[] }
  | { readonly any: readonly Condition<Part>[] }
  | { readonly not: Condition<Part> }
  /** A regular expression for the name of the method. */
  | { readonly method: string }
  | { readonly async: true }
  | { readonly count: number; readonly orMore: boolean }
  | { readonly argument: number; readonly is: TypeTest<Part> }
  | { readonly target: TypeTest<Part> };

export type TypeTest<Part = number> =
  /** What `typeof` gives, and `undefined` for null too. */
  | { readonly primitive: string }
  | { readonly class: Part }
  /** A regular expression for the name of its class or of a superclass. */
  | { readonly named: string }
  | { readonly has: readonly string[] }
  | { readonly any: readonly TypeTest<Part>[] }
  | { readonly all: readonly TypeTest<Part>[] }
  | { readonly not: TypeTest<Part> };

export interface Introduction<Part = number> {
  readonly delegate: Part;
  readonly methods: readonly string[];
}
