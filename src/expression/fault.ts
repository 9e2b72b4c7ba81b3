import { SpelEvaluationError, type SpelErrorOptions } from './errors.js';

/** A failure that does not know its place in the text yet. The evaluator adds that. */
export class Fault extends Error {
  readonly #options: SpelErrorOptions;

  constructor(reason: string, options: SpelErrorOptions = {}) {
    super(reason);
    this.#options = options;
  }

  at(offset: number): SpelEvaluationError {
    return new SpelEvaluationError(this.message, offset, this.#options);
  }
}

/** The error's own message stays out of the reason, since it may quote a value. */
export function thrownBy(subject: string, cause: unknown): Fault {
  return new Fault(`${subject} threw an error`, { cause, remedy: 'See the cause of this error.' });
}

export function runUserCode<Result>(subject: string, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    throw thrownBy(subject, error);
  }
}
