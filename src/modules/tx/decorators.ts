// Planning reads these from source. At run time they do nothing.
import { type OnClass, type OnMember, type OnMethod, inert, inertOnMembers } from '../../decorators/inert.js';
import type { TransactionDefinition } from './definition.js';
import type { TransactionPhase } from './interceptors.js';

type OnClassOrMethod = OnClass & OnMember;
type EventClass = abstract new (...args: never[]) => unknown;

export interface TransactionalOptions extends TransactionDefinition {
  /** The name or qualifier of a bean, where there are several managers. */
  readonly transactionManager?: string;
}

export interface TransactionalListenerOptions {
  /** `AFTER_COMMIT` by default. */
  readonly phase?: TransactionPhase;
  /** Whether an event that is published outside a transaction is heard at once. Otherwise it is dropped. */
  readonly fallbackExecution?: boolean;
  /** An expression over `#event`, which is evaluated when the event is published. */
  readonly condition?: string;
}

/**
 * Runs an async method in a transaction, or on a class each of its public ones. A string names the manager.
 * `<tx:annotation-driven/>` switches it on.
 *
 * ```ts
 * @Transactional({ isolation: 'SERIALIZABLE', noRollbackFor: OutOfStockError })
 * async place(order: Order) {}
 * ```
 */
export const Transactional: OnClassOrMethod & ((options?: TransactionalOptions | string) => OnClassOrMethod) =
  inert;

/** Like `@EventListener`, but the method is called when the transaction that published the event ends. */
export const TransactionalEventListener: OnMethod &
  ((events: EventClass | readonly EventClass[], options?: TransactionalListenerOptions) => OnMethod) &
  ((options?: TransactionalListenerOptions) => OnMethod) = inertOnMembers;
