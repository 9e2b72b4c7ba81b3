import { scopes } from '../tx/scope.js';
import type { Database } from './database-url.js';
import type { Connection, Driver } from './drivers/driver.js';
import {
  CannotGetJdbcConnectionError,
  type DataAccessError,
  DataAccessResourceFailureError,
  UncategorizedSqlError,
} from './errors.js';
import { inSql, maskCause, messageOf, passwordsIn, withoutPasswords } from './messages.js';
import { Permits, type Refusal } from './permits.js';

const CLOSE_GRACE_MILLISECONDS = 5000;
const CLOSED = 'The data source is closed.';

/** Lends connections. A holder is any object that stands for the borrower. */
export class Pool {
  readonly database: Database;
  readonly size: number;
  readonly #timeout: number;
  readonly #slots: Permits;
  /** SQLite lets one connection write at a time. */
  readonly #writer: Permits | undefined;
  readonly #idle: Connection[] = [];
  readonly #lent = new Map<object, Connection>();
  readonly #retiring = new Set<Promise<void>>();
  #loading: Promise<Driver> | undefined;
  #driver: Driver | undefined;
  #closing: Promise<void> | undefined;
  #onAllBack: (() => void) | undefined;

  constructor(database: Database, size: number, timeout: number) {
    this.database = database;
    this.size = size;
    this.#timeout = timeout;
    const permits = (capacity: number, messages: Record<Exclude<Refusal, 'closed'>, string>): Permits =>
      new Permits(
        capacity,
        timeout,
        (why) => new CannotGetJdbcConnectionError(why === 'closed' ? CLOSED : messages[why]),
      );
    this.#slots = permits(size, {
      deadlock:
        `The pool is exhausted: each of its connections (${size}) belongs to a transaction that waits for another one, ` +
        'as REQUIRES_NEW and NOT_SUPPORTED do. Raise pool-size above the number of such transactions that run at once.',
      timeout: `The pool is exhausted: none of its connections (${size}) came free in ${timeout} ms. Raise pool-size, or shorten the transactions.`,
    });
    if (database.dialect !== 'sqlite') return;
    this.#writer = permits(1, {
      deadlock:
        'SQLite has a single writer, and that is the transaction around this call, so REQUIRES_NEW and NOT_SUPPORTED ' +
        'cannot write. Use NESTED, make one of the two read-only, or write after the commit.',
      timeout: `SQLite has a single writer, and another transaction has been that for ${timeout} ms. Shorten it, or make it read-only.`,
    });
  }

  get inUse(): number {
    return this.#slots.held;
  }

  loadDriver(): Promise<Driver> {
    return (this.#loading ??= this.database
      .loadDriver(this.#timeout)
      .then((driver) => (this.#driver = driver)));
  }

  async acquire(holder: object, writes: boolean, enclosing: readonly object[]): Promise<Connection> {
    try {
      for (const permits of writes && this.#writer ? [this.#writer, this.#slots] : [this.#slots]) {
        if (this.#closing) throw new CannotGetJdbcConnectionError(CLOSED);
        const waiting = permits.acquire(holder, enclosing);
        if (waiting) await waiting;
      }
      // A socket would keep the scope that it was opened in alive.
      const connection = this.#takeIdle() ?? (await scopes.run(undefined, () => this.#connect()));
      this.#lent.set(holder, connection);
      return connection;
    } catch (error) {
      this.release(holder);
      throw error;
    }
  }

  /** Does nothing the second time. */
  release(holder: object, discard = false): void {
    const connection = this.#lent.get(holder);
    this.#lent.delete(holder);
    if (connection && (discard || connection.isBroken || connection.holdsWorkBack || this.#closing)) {
      this.#retire(connection);
    } else if (connection) {
      connection.setIdle(true);
      this.#idle.push(connection);
    }
    this.#slots.release(holder);
    this.#writer?.release(holder);
    if (this.inUse === 0) this.#onAllBack?.();
  }

  translate(cause: unknown, sql: string, connection: Connection): DataAccessError {
    const Class = connection.isBroken
      ? DataAccessResourceFailureError
      : (this.#driver?.classify(cause) ?? UncategorizedSqlError);
    maskCause(cause, [...this.database.passwords, ...passwordsIn(sql)]);
    const message = `${connection.isBroken ? 'The connection was lost: ' : ''}${this.#describe(cause)}`;
    return new Class(inSql(message, sql), { cause });
  }

  /** Work that has a connection gets a few seconds to finish, and is then cut off and so rolled back. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    this.#writer?.refuseWaiting();
    this.#slots.refuseWaiting();
    for (const connection of this.#idle.splice(0)) this.#retire(connection);
    if (this.inUse > 0) await this.#withinGrace(new Promise<void>((resolve) => (this.#onAllBack = resolve)));
    for (const holder of this.#lent.keys()) this.release(holder, true);
    await this.#withinGrace(Promise.allSettled([this.#loading, ...this.#retiring]));
    this.#driver?.dispose?.();
  }

  async #withinGrace(work: Promise<unknown>): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      work,
      new Promise((resolve) => (timer = setTimeout(resolve, CLOSE_GRACE_MILLISECONDS))),
    ]);
    clearTimeout(timer);
  }

  #takeIdle(): Connection | undefined {
    let connection = this.#idle.pop();
    for (; connection?.isBroken; connection = this.#idle.pop()) this.#retire(connection);
    connection?.setIdle(false);
    return connection;
  }

  async #connect(): Promise<Connection> {
    const driver = await this.loadDriver();
    try {
      return await driver.connect();
    } catch (cause) {
      throw new CannotGetJdbcConnectionError(`Could not connect to the database: ${this.#describe(cause)}`, {
        cause,
      });
    }
  }

  #retire(connection: Connection): void {
    connection.setIdle(false);
    const closing = connection.close().then(() => void this.#retiring.delete(closing));
    this.#retiring.add(closing);
  }

  #describe(error: unknown): string {
    return withoutPasswords(messageOf(error), this.database.passwords);
  }
}
