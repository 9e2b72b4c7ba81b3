import { ConcurrencyFailureError, InvalidDataAccessApiUsageError } from '../jdbc/errors.js';

/** The row was changed or deleted after the entity had been read. */
export class OptimisticLockingFailureError extends ConcurrencyFailureError {
  override name = 'OptimisticLockingFailureError';
  override readonly code: string = 'optimistic-locking-failure';
}

export function misuse(message: string): Error {
  return new InvalidDataAccessApiUsageError(message);
}
