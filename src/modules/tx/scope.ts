import { AsyncLocalStorage } from 'node:async_hooks';
import { IllegalTransactionStateError } from './errors.js';
import type { CallStatus, TransactionStatus } from './status.js';
import type { Synchronizations, TransactionSynchronization } from './synchronizations.js';
import type { Transaction } from './transaction.js';

/** What one transactional call has in force. Nothing is ever suspended or resumed: an inner scope hides an outer one. */
export interface Scope {
  readonly outer: Scope | undefined;
  readonly key: object;
  readonly transaction?: Transaction;
  readonly synchronizations?: Synchronizations;
  readonly status?: CallStatus;
  /** A call that joined as read-only can still write, and is then no mere reader. */
  readonly onWrite?: () => void;
}

export const scopes = new AsyncLocalStorage<Scope | undefined>();

/** It may have ended, and then refuses all work. */
export function currentTransaction(key: object): Transaction | undefined {
  return currentScope(key)?.transaction;
}

export function currentScope(key: object): Scope | undefined {
  let scope = scopes.getStore();
  while (scope && scope.key !== key) scope = scope.outer;
  return scope;
}

/** Keeps the current transaction from committing between the statements of `work`, if nobody awaits it. */
export async function undivided<Result>(key: object, work: () => Promise<Result>): Promise<Result> {
  const transaction = currentTransaction(key);
  const refusal = transaction?.refusal();
  if (refusal) throw refusal;
  if (transaction) transaction.participants++;
  try {
    return await work();
  } finally {
    if (transaction) transaction.participants--;
  }
}

/** The current transaction on a resource, and those that it hides. */
export function enclosingTransactions(key: object): Transaction[] {
  const transactions: Transaction[] = [];
  for (let scope = scopes.getStore(); scope; scope = scope.outer)
    if (scope.key === key && scope.transaction) transactions.push(scope.transaction);
  return transactions;
}

/** The scope around a new one for `key`. Calls that are over are dropped, or a job that reschedules itself would keep all its runs. */
export function outerScope(key: object): Scope | undefined {
  let outer = scopes.getStore();
  while (outer?.key === key && (outer.status?.completed ?? true)) outer = outer.outer;
  return outer;
}

export function openSynchronizations(): Synchronizations | undefined {
  const synchronizations = scopes.getStore()?.synchronizations;
  return synchronizations?.isOpen ? synchronizations : undefined;
}

/** The status of the innermost transactional call, for a method that is not handed one. */
export function currentTransactionStatus(): TransactionStatus {
  const status = scopes.getStore()?.status;
  if (!status) throw new IllegalTransactionStateError('There is no transactional call in progress.');
  return status;
}

/**
 * Tells about the transaction that the calling code runs in.
 *
 * ```ts
 * TransactionSynchronizationManager.registerSynchronization({ afterCommit: () => mailer.send(receipt) });
 * ```
 */
export const TransactionSynchronizationManager = {
  isActualTransactionActive: (): boolean => openSynchronizations()?.hasTransaction ?? false,
  /** Also true inside a SUPPORTS, NOT_SUPPORTED or NEVER call that has no transaction. */
  isSynchronizationActive: (): boolean => openSynchronizations() !== undefined,
  isCurrentTransactionReadOnly: (): boolean => openSynchronizations()?.definition.readOnly ?? false,
  getCurrentTransactionName: (): string | undefined => openSynchronizations()?.definition.name,

  registerSynchronization(synchronization: TransactionSynchronization): void {
    const synchronizations = openSynchronizations();
    if (!synchronizations)
      throw new IllegalTransactionStateError('A synchronization needs a transactional call in progress.');
    synchronizations.add(synchronization);
  },
};
