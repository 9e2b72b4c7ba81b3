import { scopes } from '../tx/scope.js';
import type { Synchronizations } from '../tx/synchronizations.js';

/** The transaction that a call began in. */
export interface Enclosure {
  readonly synchronizations: Synchronizations;
  /** Behind a savepoint, work may be undone though the transaction commits. */
  readonly isNested: boolean;
}

export function currentEnclosure(): Enclosure | undefined {
  let scope = scopes.getStore();
  const synchronizations = scope?.synchronizations;
  if (!synchronizations?.isOpen || !synchronizations.hasTransaction) return undefined;
  while (scope?.synchronizations === synchronizations && !scope.status?.hasSavepoint()) scope = scope.outer;
  return { synchronizations, isNested: scope?.synchronizations === synchronizations };
}

interface Write {
  readonly commit: () => unknown;
  /** For a commit whose outcome is not known. */
  readonly doubt?: () => unknown;
}

/** What one transaction will do to one cache, if it commits. */
export class PendingWrites {
  readonly #writes: Write[] = [];
  readonly #endings: (() => unknown)[] = [];
  readonly #changed = new Set<string>();
  #isCleared = false;

  constructor(synchronizations: Synchronizations) {
    synchronizations.add({
      // Other callbacks then find the cache up to date.
      getOrder: () => Number.MIN_SAFE_INTEGER,
      afterCommit: async () => {
        for (const { commit } of this.#writes) await commit();
      },
      afterCompletion: async (status) => {
        if (status === 'UNKNOWN') for (const { doubt } of this.#writes) await doubt?.();
        await Promise.all(this.#endings.map((ending) => ending()));
      },
    });
  }

  /** Whether the transaction has made an entry out of date for itself. */
  changes(key: string): boolean {
    return this.#isCleared || this.#changed.has(key);
  }

  add(write: Write, changed: readonly string[] | 'all' = []): void {
    this.#writes.push(write);
    if (changed === 'all') this.#isCleared = true;
    else for (const key of changed) this.#changed.add(key);
  }

  /** However it ends. */
  atEnd(ending: () => unknown): void {
    this.#endings.push(ending);
  }
}
