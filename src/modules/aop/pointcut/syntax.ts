/** A pointcut expression, as it was written. */
export type Expression =
  | { readonly kind: 'and' | 'or'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'not'; readonly operand: Expression }
  | Execution
  /** `this` is `target`, since advice is woven into the bean itself. */
  | { readonly kind: 'within' | 'target'; readonly type: TypePattern }
  | { readonly kind: 'args'; readonly patterns: readonly ParameterPattern[] }
  | { readonly kind: 'bean'; readonly name: string }
  | { readonly kind: '@annotation' | '@within' | '@target'; readonly name: string }
  /** `name(a, b)`: a pointcut that is defined elsewhere. */
  | { readonly kind: 'named'; readonly name: string; readonly args: readonly string[] };

export interface Execution {
  readonly kind: 'execution';
  readonly annotations: readonly Negatable[];
  readonly modifiers: readonly Negatable[];
  readonly returns: TypePattern;
  readonly declaringType?: TypePattern;
  readonly name: string;
  readonly parameters: readonly ParameterPattern[];
}

export interface Negatable {
  readonly name: string;
  readonly negated: boolean;
}

export type TypePattern =
  | NamePattern
  | { readonly kind: 'and' | 'or'; readonly left: TypePattern; readonly right: TypePattern }
  | { readonly kind: 'not'; readonly operand: TypePattern }
  | { readonly kind: 'array'; readonly element: TypePattern }
  /** Any type that has the decorator. */
  | { readonly kind: 'annotated'; readonly name: string };

export interface NamePattern {
  readonly kind: 'name';
  readonly name: string;
  /** `+`. */
  readonly subtypes: boolean;
  readonly typeArguments: readonly TypePattern[];
}

/** `..` stands for any number of parameters. */
export type ParameterPattern = TypePattern | '..';

/** A mistake in a pointcut. Its message follows the words "the pointcut". */
export class PointcutError extends Error {
  readonly remedy: string;

  constructor(message: string, remedy: string) {
    super(message);
    this.remedy = remedy;
  }
}
