import { ConcurrencyFailureError, InvalidDataAccessApiUsageError } from '../jdbc/errors.js';

/** The row was changed or deleted after the entity had been read. */
export class OptimisticLockingFailureError extends ConcurrencyFailureError {
  override name = 'OptimisticLockingFailureError';
  override readonly code: string = 'optimistic-locking-failure';
}

/** It names the property, so that a web request that asked for that order can be given a 400. */
export function unsortable(sortProperty: string, message: string): Error {
  return Object.assign(misuse(message), { sortProperty });
}

export function misuse(message: string): Error {
  return new InvalidDataAccessApiUsageError(message);
}
