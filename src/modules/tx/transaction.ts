import { type TransactionDefinition, subjectOf } from './definition.js';
import { IllegalTransactionStateError, TransactionTimedOutError, UnexpectedRollbackError } from './errors.js';
import type { ResourceTransaction } from './resource.js';
import { Synchronizations } from './synchronizations.js';
import { Turns } from './turns.js';

/** Why a transaction cannot commit, in words that follow "because". */
export interface Doom {
  readonly reason: string;
  readonly cause?: unknown;
}

/** A transaction, or the part of one behind the savepoint of a NESTED call. All use of its connection goes through `run`. */
export class Transaction {
  readonly resource: ResourceTransaction;
  readonly definition: TransactionDefinition;
  readonly synchronizations: Synchronizations;
  /** How many calls that may write have joined, and not yet ended. */
  participants = 0;
  readonly #parent: Transaction | undefined;
  readonly #root: Transaction;
  readonly #turns: Turns<Transaction>;
  #savepoint = '';
  #state: 'active' | 'committing' | 'committed' | 'rolled back' = 'active';
  #doom: Doom | undefined;
  #undoing: Promise<void> | undefined;

  // Only the root uses these.
  #savepoints = 0;
  #deadline: { readonly time: number; readonly timer: NodeJS.Timeout } | undefined;
  /** Set when it was rolled back under the work, which has yet to find out. */
  #abortion: (() => Error) | undefined;

  constructor(resource: ResourceTransaction, definition: TransactionDefinition, parent?: Transaction) {
    this.resource = resource;
    this.definition = definition;
    this.#parent = parent;
    this.#root = parent ? parent.#root : this;
    this.#turns = parent ? parent.#turns : new Turns<Transaction>(this);
    this.synchronizations = parent?.synchronizations ?? new Synchronizations(definition, true);
    const milliseconds = parent ? 0 : (definition.timeout ?? 0) * 1000;
    if (milliseconds > 0) {
      const timer = setTimeout(() => this.#timeOut(), milliseconds);
      this.#deadline = { time: performance.now() + milliseconds, timer };
    }
  }

  get isRollbackOnly(): boolean {
    return Boolean(this.#doom ?? this.#root.#abortion) || (this.#parent?.isRollbackOnly ?? false);
  }

  /** Whether this is a NESTED part of `outer`, at any depth. */
  isInside(outer: Transaction): boolean {
    return this.#parent !== undefined && (this.#parent === outer || this.#parent.isInside(outer));
  }

  /** The error for work that arrives now, if it is too late for that. */
  refusal(): Error | undefined {
    return this.#undone() ?? (this.#state === 'active' ? undefined : this.#tooLate());
  }

  /** `action` has the connection to itself. It must not throw, other than by rejecting. */
  run<Result>(action: () => Promise<Result>): Promise<Result> {
    const refusal = this.refusal();
    return refusal ? Promise.reject(refusal) : this.#turns.take(this, action);
  }

  setRollbackOnly(doom: Doom): void {
    this.#doom ??= doom;
  }

  /** For when the database has given up the whole transaction, savepoints and all. */
  abort(doom: Doom): void {
    this.#root.#abortWith(() => this.#unexpectedRollback(doom));
  }

  async nest(): Promise<Transaction> {
    const nested = new Transaction(this.resource, this.definition, this);
    nested.#savepoint = this.#nextSavepoint();
    await this.run(async () => {
      this.#turns.owner = nested;
      await this.resource.createSavepoint(nested.#savepoint).catch((error: unknown) => {
        nested.#handBack();
        throw error;
      });
    });
    return nested;
  }

  /** Gives the function that rolls back to it, and the one that releases it. */
  async createSavepoint(): Promise<Record<'rollBack' | 'release', () => Promise<unknown>>> {
    const name = this.#nextSavepoint();
    let doomThen: Doom | undefined;
    await this.run(() => {
      doomThen = this.#doom;
      return this.resource.createSavepoint(name);
    });
    return {
      rollBack: () =>
        this.run(async () => {
          await this.resource.rollbackToSavepoint(name);
          this.#doom = doomThen;
        }),
      release: () => this.run(() => this.resource.releaseSavepoint(name)),
    };
  }

  assertCommittable(): void {
    const undone = this.#undone();
    if (undone) throw undone;
    if (this.#doom) throw this.#unexpectedRollback(this.#doom);
    if (this.participants > 0)
      throw this.#unexpectedRollback({ reason: 'a call that joined it was still running. Await that call' });
  }

  /** Statements that are waiting run first. If this fails, `rollback` must follow. */
  commit(): Promise<void> {
    this.assertCommittable();
    this.#state = 'committing';
    return this.#turns.take(this, async () => {
      this.assertCommittable();
      this.#stopClock();
      await (this.#parent ? this.resource.releaseSavepoint(this.#savepoint) : this.resource.commit());
      if (this.#state === 'committing') this.#state = 'committed';
      this.#handBack();
    });
  }

  /** Statements that are waiting fail. Never rejects. */
  rollback(): Promise<void> {
    if (this.#undoing) return this.#undoing;
    if (this.#parent && this.#parent.#undone()) return Promise.resolve();
    this.#state = 'rolled back';
    this.#stopClock();
    this.#turns.refuse((level) => level.#undone());
    this.#turns.owner = this;
    const undoing = this.#turns.take(this, () =>
      this.#parent ? this.#undoPart() : this.resource.rollback(),
    );
    // Its turn is refused only when an outer rollback does the same job.
    return (this.#undoing = undoing.catch(() => {}));
  }

  async #undoPart(): Promise<void> {
    try {
      await this.resource.rollbackToSavepoint(this.#savepoint);
      await this.resource.releaseSavepoint(this.#savepoint);
    } catch (cause) {
      this.abort({ reason: 'a rollback to a savepoint failed', cause });
    }
    this.#handBack();
  }

  #handBack(): void {
    if (this.#parent && this.#turns.owner === this) this.#turns.owner = this.#parent;
  }

  #nextSavepoint(): string {
    return `beanwire_${++this.#root.#savepoints}`;
  }

  #undone(): Error | undefined {
    // Synchronous work can keep the timer from firing.
    if (this.#deadline && performance.now() >= this.#deadline.time) this.#timeOut();
    if (this.#abortion) return this.#abortion();
    if (this.#state === 'rolled back') return this.#tooLate();
    return this.#parent && this.#parent.#undone();
  }

  #timeOut(): void {
    const message = `${subjectOf(this.definition)} was rolled back, because it ran past its time-out of ${this.definition.timeout} s.`;
    this.resource.interrupt(new TransactionTimedOutError(message));
    this.#abortWith(() => new TransactionTimedOutError(message));
  }

  #abortWith(abortion: () => Error): void {
    if (this.#state === 'rolled back') return;
    this.#abortion = abortion;
    void this.rollback();
  }

  #stopClock(): void {
    clearTimeout(this.#deadline?.timer);
    this.#deadline = undefined;
  }

  #unexpectedRollback({ reason, cause }: Doom): Error {
    const message = `${subjectOf(this.definition)} was rolled back, because ${reason}.`;
    return new UnexpectedRollbackError(message, cause === undefined ? undefined : { cause });
  }

  #tooLate(): Error {
    const ending = this.#state === 'rolled back' ? 'been rolled back' : 'ended';
    return new IllegalTransactionStateError(
      `${subjectOf(this.definition)} that this work was started in has ${ending}. ` +
        'Await the work inside the transaction, or make it independent with REQUIRES_NEW or NOT_SUPPORTED.',
    );
  }
}
