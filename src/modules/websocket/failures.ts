import { reportIncident } from '../../context/incidents.js';
import type { RunningContext } from '../../context/running-context.js';
import type { BindingResult } from '../../conversion/validation.js';

/**
 * Ends a STOMP session with an ERROR frame that has this message. Of any other error a client is told nothing.
 *
 * ```ts
 * throw new StompError('Your token has expired.');
 * ```
 */
export class StompError extends Error {
  override name = 'StompError';
}

/** The payload, a header or a destination variable does not suit its parameter. */
export class InvalidMessageError extends StompError {
  override name = 'InvalidMessageError';
  /** What is wrong with a payload that could be parsed. */
  readonly bindingResult: BindingResult<unknown> | undefined;

  constructor(message: string, bindingResult?: BindingResult<unknown>) {
    super(message);
    this.bindingResult = bindingResult;
  }
}

/** @internal */
export function reportFailure(context: RunningContext, subject: string, cause: unknown): void {
  const remedy = 'Mend the cause. The client was told nothing of it.';
  reportIncident(context, { code: 'socket-failed', message: `${subject} failed`, remedy }, cause);
}
