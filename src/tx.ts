// Applications and compiled modules load this, so it must import nothing of planning.
export { Transactional, TransactionalEventListener } from './modules/tx/decorators.js';
export {
  CannotCreateTransactionError,
  IllegalTransactionStateError,
  TransactionError,
  TransactionSystemError,
  TransactionTimedOutError,
  TransactionUsageError,
  UnexpectedRollbackError,
} from './modules/tx/errors.js';
export { DecoratorInterceptor, TransactionInterceptor } from './modules/tx/interceptors.js';
export { TransactionSynchronizationManager, currentTransactionStatus } from './modules/tx/scope.js';
export { type PlatformTransactionManager, TransactionTemplate } from './modules/tx/transaction-template.js';

export type { Isolation, Propagation, TransactionDefinition } from './modules/tx/definition.js';
export type { TransactionStatus } from './modules/tx/status.js';
export type { TransactionSynchronization } from './modules/tx/synchronizations.js';
