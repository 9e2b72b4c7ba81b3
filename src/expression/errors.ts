import { BeansError } from '../diagnostics/errors.js';

export interface SpelErrorOptions extends ErrorOptions {
  readonly remedy?: string | undefined;
  /** The expression went past a stated limit, as opposed to being wrong. */
  readonly limitExceeded?: boolean | undefined;
}

/** An expression does not parse. */
export class SpelParseError extends BeansError {
  override name = 'SpelParseError';
  /** The cause in a few words. */
  readonly reason: string;
  /** Where in the text it went wrong, counting from 0. */
  readonly offset: number;

  constructor(reason: string, offset: number, options: SpelErrorOptions = {}) {
    super({
      code: options.limitExceeded ? 'limit-exceeded' : 'invalid-expression',
      message: `the expression does not parse at offset ${offset}: ${reason}`,
      remedy: options.remedy ?? 'Correct the expression.',
    });
    this.reason = reason;
    this.offset = offset;
  }
}

/** An expression cannot be evaluated. When user code threw, its error is the `cause`. */
export class SpelEvaluationError extends BeansError {
  override name = 'SpelEvaluationError';
  /** The cause in a few words. It names types and members, never values, which may be secrets. */
  readonly reason: string;
  /** Where in the text it went wrong, counting from 0. */
  readonly offset: number;

  constructor(reason: string, offset: number, options: SpelErrorOptions = {}) {
    super(
      {
        code: options.limitExceeded ? 'limit-exceeded' : 'expression-failed',
        message: `the expression failed at offset ${offset}: ${reason}`,
        remedy: options.remedy ?? 'Correct the expression, or the values that it works on.',
      },
      options,
    );
    this.reason = reason;
    this.offset = offset;
  }
}
