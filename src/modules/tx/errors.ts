export class TransactionError extends Error {
  override name = 'TransactionError';
  readonly code: string = 'transaction';
}

/** No connection could be had, or the database refused to begin. */
export class CannotCreateTransactionError extends TransactionError {
  override name = 'CannotCreateTransactionError';
  override readonly code: string = 'cannot-create-transaction';
}

/** Something needs a transaction that is absent or over, or cannot bear one that is present. */
export class IllegalTransactionStateError extends TransactionError {
  override name = 'IllegalTransactionStateError';
  override readonly code: string = 'illegal-transaction-state';
}

/** The work asked for a commit, and got a rollback. The `cause` is the error that led to it. */
export class UnexpectedRollbackError extends TransactionError {
  override name = 'UnexpectedRollbackError';
  override readonly code: string = 'unexpected-rollback';
}

export class TransactionTimedOutError extends TransactionError {
  override name = 'TransactionTimedOutError';
  override readonly code: string = 'transaction-timed-out';
}

/** The connection was lost during the commit, which may or may not have taken effect. */
export class TransactionSystemError extends TransactionError {
  override name = 'TransactionSystemError';
  override readonly code: string = 'transaction-outcome-unknown';
}

/** A transaction is asked for with settings that make no sense. */
export class TransactionUsageError extends TransactionError {
  override name = 'TransactionUsageError';
  override readonly code: string = 'transaction-usage';
}
