/** The base of the errors of SQL access. What the driver threw is the `cause`. */
export class DataAccessError extends Error {
  override name = 'DataAccessError';
  readonly code: string = 'data-access';
}

/** The SQL is wrong, or names what does not exist. */
export class BadSqlGrammarError extends DataAccessError {
  override name = 'BadSqlGrammarError';
  override readonly code: string = 'bad-sql-grammar';
}

/** A constraint is broken, or a value does not fit its column. */
export class DataIntegrityViolationError extends DataAccessError {
  override name = 'DataIntegrityViolationError';
  override readonly code: string = 'data-integrity-violation';
}

export class DuplicateKeyError extends DataIntegrityViolationError {
  override name = 'DuplicateKeyError';
  override readonly code: string = 'duplicate-key';
}

export class PermissionDeniedDataAccessError extends DataAccessError {
  override name = 'PermissionDeniedDataAccessError';
  override readonly code: string = 'permission-denied';
}

/** The call is wrong, such as a missing parameter or a write in a read-only transaction. */
export class InvalidDataAccessApiUsageError extends DataAccessError {
  override name = 'InvalidDataAccessApiUsageError';
  override readonly code: string = 'invalid-data-access-api-usage';
}

export class IncorrectResultSizeDataAccessError extends DataAccessError {
  override name = 'IncorrectResultSizeDataAccessError';
  override readonly code: string = 'incorrect-result-size';
  readonly expectedSize: number;
  readonly actualSize: number;

  constructor(message: string, expectedSize: number, actualSize: number) {
    super(message);
    this.expectedSize = expectedSize;
    this.actualSize = actualSize;
  }
}

export class EmptyResultDataAccessError extends IncorrectResultSizeDataAccessError {
  override name = 'EmptyResultDataAccessError';
  override readonly code: string = 'empty-result';
}

/** The connection is lost, or the server is out of something. */
export class DataAccessResourceFailureError extends DataAccessError {
  override name = 'DataAccessResourceFailureError';
  override readonly code: string = 'data-access-resource-failure';
}

export class CannotGetJdbcConnectionError extends DataAccessResourceFailureError {
  override name = 'CannotGetJdbcConnectionError';
  override readonly code: string = 'cannot-get-jdbc-connection';
}

/** A script cannot be read, or one of its statements failed. */
export class ScriptError extends DataAccessError {
  override name = 'ScriptError';
  override readonly code: string = 'script';
}

export class UncategorizedSqlError extends DataAccessError {
  override name = 'UncategorizedSqlError';
  override readonly code: string = 'uncategorized-sql';
}

/** The same work may succeed if it is tried again. */
export class TransientDataAccessError extends DataAccessError {
  override name = 'TransientDataAccessError';
  override readonly code: string = 'transient';
}

export class QueryTimeoutError extends TransientDataAccessError {
  override name = 'QueryTimeoutError';
  override readonly code: string = 'query-timeout';
}

export class ConcurrencyFailureError extends TransientDataAccessError {
  override name = 'ConcurrencyFailureError';
  override readonly code: string = 'concurrency-failure';
}

export class PessimisticLockingFailureError extends ConcurrencyFailureError {
  override name = 'PessimisticLockingFailureError';
  override readonly code: string = 'pessimistic-locking-failure';
}

export class CannotAcquireLockError extends PessimisticLockingFailureError {
  override name = 'CannotAcquireLockError';
  override readonly code: string = 'cannot-acquire-lock';
}

export class DeadlockLoserDataAccessError extends PessimisticLockingFailureError {
  override name = 'DeadlockLoserDataAccessError';
  override readonly code: string = 'deadlock-loser';
}

export class CannotSerializeTransactionError extends PessimisticLockingFailureError {
  override name = 'CannotSerializeTransactionError';
  override readonly code: string = 'cannot-serialize-transaction';
}
