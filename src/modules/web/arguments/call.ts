import type { BindingResult } from '../../../conversion/validation.js';
import type { Advice } from '../dispatch/advice.js';
import type { WebRequest } from '../exchange/request.js';
import type { PathPattern } from '../http/path-pattern.js';
import { Model, type RedirectAttributes, type SessionStatus } from '../views/model.js';

/** What the methods that serve one request share. */
export class Call {
  readonly request: WebRequest;
  readonly advice: Advice;
  readonly pattern: PathPattern | undefined;
  /** The error that is being handled, or the binder that is being set up. */
  readonly subject: unknown;
  /** Those of the argument that was bound last. */
  errors: BindingResult<unknown> | undefined;
  redirectAttributes: RedirectAttributes | undefined;
  sessionStatus: SessionStatus | undefined;
  #model: Model | undefined;

  constructor(request: WebRequest, advice: Advice, pattern?: PathPattern, subject?: unknown) {
    this.request = request;
    this.advice = advice;
    this.pattern = pattern;
    this.subject = subject;
  }

  get model(): Model {
    return (this.#model ??= new Model());
  }
}

/** Gives one argument. Only what an async one gives is awaited. */
export interface Argument {
  readonly isAsync?: boolean;
  resolve(call: Call): unknown;
}
