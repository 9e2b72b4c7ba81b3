import type { TransactionDefinition } from './definition.js';

export type CompletionStatus = 'COMMITTED' | 'ROLLED_BACK' | 'UNKNOWN';

/** Callbacks at the end of a transaction. Each may be async. */
export interface TransactionSynchronization {
  /** Lower goes first, and anything with an order before anything without. */
  getOrder?(): number;
  /** Runs inside the transaction. An error rolls it back, and reaches the caller. */
  beforeCommit?(readOnly: boolean): unknown;
  /** Runs before a commit or a rollback. An error is only printed. */
  beforeCompletion?(): unknown;
  /** Runs outside the transaction. An error reaches the caller, and the commit stands. */
  afterCommit?(): unknown;
  /** Runs outside the transaction. An error is only printed. */
  afterCompletion?(status: CompletionStatus): unknown;
}

/** The callbacks of one transaction, or of one call that runs without a transaction. */
export class Synchronizations {
  readonly definition: TransactionDefinition;
  readonly hasTransaction: boolean;
  isOpen = true;
  readonly #registered = new Set<TransactionSynchronization>();
  #isCompleting = false;

  constructor(definition: TransactionDefinition, hasTransaction: boolean) {
    this.definition = definition;
    this.hasTransaction = hasTransaction;
  }

  get isEmpty(): boolean {
    return this.#registered.size === 0;
  }

  add(synchronization: TransactionSynchronization): void {
    this.#registered.add(synchronization);
  }

  /** Those that are registered meanwhile are called too. */
  async beforeCommit(): Promise<void> {
    const called = new Set<TransactionSynchronization>();
    while (called.size < this.#registered.size) {
      for (const each of this.#inOrder().filter((candidate) => !called.has(candidate))) {
        called.add(each);
        await each.beforeCommit?.(this.definition.readOnly ?? false);
      }
    }
  }

  /** Only the first call counts, since a rollback follows a commit that failed. */
  async beforeCompletion(): Promise<void> {
    if (this.#isCompleting) return;
    this.#isCompleting = true;
    await this.#callEach((each) => each.beforeCompletion?.(), print);
  }

  async afterCompletion(status: CompletionStatus): Promise<void> {
    const errors: unknown[] = [];
    const keepFirst = (error: unknown): unknown => (errors.length === 0 ? errors.push(error) : print(error));
    if (status === 'COMMITTED') await this.#callEach((each) => each.afterCommit?.(), keepFirst);
    await this.#callEach((each) => each.afterCompletion?.(status), print);
    if (errors.length > 0) throw errors[0];
  }

  async #callEach(
    call: (each: TransactionSynchronization) => unknown,
    onError: (error: unknown) => void,
  ): Promise<void> {
    for (const each of this.#inOrder()) {
      try {
        await call(each);
      } catch (error) {
        onError(error);
      }
    }
  }

  #inOrder(): TransactionSynchronization[] {
    const orderOf = (each: TransactionSynchronization): number => each.getOrder?.() ?? Number.MAX_VALUE;
    return [...this.#registered].sort((a, b) => orderOf(a) - orderOf(b));
  }
}

function print(error: unknown): void {
  console.error('beanwire: a callback at the end of a transaction failed:', error);
}
