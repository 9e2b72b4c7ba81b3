import { IllegalTransactionStateError } from './errors.js';

const MAX_BLOCKED_SECONDS = 30;

interface Turn<Level> {
  readonly level: Level;
  start(): void;
  reject(error: Error): void;
}

/**
 * Lets the concurrent branches of a transaction use its connection one at a time. While a savepoint is open,
 * only the work behind it has turns: a rollback to the savepoint would undo the writes of the others too.
 */
export class Turns<Level> {
  /** The innermost savepoint, or else the transaction. */
  owner: Level;
  #waiting: Turn<Level>[] = [];
  #isBusy = false;
  #blockedTimer: NodeJS.Timeout | undefined;

  constructor(owner: Level) {
    this.owner = owner;
  }

  take<Result>(level: Level, action: () => Promise<Result>): Promise<Result> {
    if (!this.#isBusy && level === this.owner && this.#waiting.length === 0) return this.#start(action);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ level, start: () => resolve(this.#start(action)), reject });
      if (!this.#isBusy) this.#advance();
    });
  }

  /** Fails the waiting turns for whose level there is an error. */
  refuse(errorFor: (level: Level) => Error | undefined): void {
    this.#waiting = this.#waiting.filter((turn) => {
      const error = errorFor(turn.level);
      if (error) turn.reject(error);
      return !error;
    });
  }

  #start<Result>(action: () => Promise<Result>): Promise<Result> {
    this.#isBusy = true;
    const result = action();
    result.then(this.#advance, this.#advance);
    return result;
  }

  readonly #advance = (): void => {
    this.#isBusy = false;
    clearTimeout(this.#blockedTimer);
    if (this.#waiting.length === 0) return;
    const index = this.#waiting.findIndex(({ level }) => level === this.owner);
    if (index >= 0) this.#waiting.splice(index, 1)[0]!.start();
    else this.#blockedTimer = setTimeout(() => this.refuse(blockedTooLong), MAX_BLOCKED_SECONDS * 1000);
  };
}

function blockedTooLong(): Error {
  return new IllegalTransactionStateError(
    `A statement waited ${MAX_BLOCKED_SECONDS} s for a NESTED call of the same transaction to end. ` +
      'Do not let a NESTED call await work that was started outside it.',
  );
}
