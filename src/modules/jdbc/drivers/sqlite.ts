import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { types } from 'node:util';
import type { TransactionDefinition } from '../../tx/definition.js';
import * as errors from '../errors.js';
import type { Statement } from '../sql/bind.js';
import {
  type Connection,
  type Cursor,
  type Driver,
  ROWS_AT_A_TIME,
  type Result,
  type Row,
  classFor,
  narrowInteger,
} from './driver.js';
import { loadLibrary } from './load-library.js';

/** The part of libsql that we use. */
interface Database {
  readonly inTransaction: boolean;
  exec(sql: string): void;
  prepare(sql: string): Prepared;
  defaultSafeIntegers(): void;
  close(): void;
}
interface Prepared {
  columns(): { name: string }[];
  raw(): Prepared;
  run(values: unknown[]): { changes: number };
  get(values: unknown[]): unknown;
  all(values: unknown[]): unknown[][];
  iterate(values: unknown[]): Iterator<unknown[]>;
}

export const TEMPORARY = ':memory:';

const NO_ROWS: Result = { rows: [], count: 0, columns: () => [] };
const MAX_RETRY_MILLISECONDS = 50;
const NEEDS_NO_TRANSACTION = /^(?:\s|--.*\n|\/\*[^]*?\*\/)*(?:PRAGMA|VACUUM|ATTACH|DETACH)\b/i;

/** By code and message, since one code stands for most mistakes. */
const ERROR_CLASSES = [
  [/^SQLITE_CONSTRAINT_(?:UNIQUE|PRIMARYKEY|ROWID)/, errors.DuplicateKeyError],
  [
    /^SQLITE_(?:CONSTRAINT|MISMATCH|TOOBIG|ERROR integer overflow|ERROR malformed JSON)/,
    errors.DataIntegrityViolationError,
  ],
  [/^SQLITE_(?:BUSY|LOCKED)/, errors.CannotAcquireLockError],
  [/^SQLITE_(?:AUTH|PERM)/, errors.PermissionDeniedDataAccessError],
  [/^SQLITE_READONLY/, errors.InvalidDataAccessApiUsageError],
  [/^SQLITE_(?:IOERR|FULL|CANTOPEN|CORRUPT|NOTADB|NOMEM)/, errors.DataAccessResourceFailureError],
  [/^SQLITE_ERROR/, errors.BadSqlGrammarError],
] as const;

export async function sqliteDriver(path: string, lockTimeout: number): Promise<Driver> {
  const Library = await loadLibrary<new (path: string) => Database>('libsql', 'SQLite');
  // A database in memory has one connection, on which readers would see what is not yet committed.
  const temporary = path === TEMPORARY ? temporaryFolder() : undefined;
  const file = temporary ? join(temporary.path, 'data.db') : path;
  return {
    async connect() {
      const connection = new SqliteConnection(new Library(file), lockTimeout);
      await connection.setUp(temporary !== undefined).catch(async (error: unknown) => {
        await connection.close();
        throw error;
      });
      return connection;
    },
    classify: (error) => classFor(`${codeOf(error)} ${(error as Error).message}`, ERROR_CLASSES),
    dispose: temporary?.remove,
  };
}

const temporaryFolders = new Set<() => void>();

function removeTemporaryFolders(): void {
  for (const remove of temporaryFolders) remove();
}

function temporaryFolder(): { path: string; remove(): void } {
  const path = mkdtempSync(join(tmpdir(), 'beanwire-sqlite-'));
  const remove = (): void => {
    temporaryFolders.delete(remove);
    if (temporaryFolders.size === 0) process.off('exit', removeTemporaryFolders);
    try {
      rmSync(path, { recursive: true, force: true });
    } catch {
      // Windows keeps a file that libsql has yet to let go of.
    }
  };
  if (temporaryFolders.size === 0) process.on('exit', removeTemporaryFolders);
  temporaryFolders.add(remove);
  return { path, remove };
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code);
}

/** libsql is synchronous, so SQLite itself is never left to wait for a lock: we try again later. */
class SqliteConnection implements Connection {
  isBroken = false;
  readonly #database: Database;
  readonly #lockTimeout: number;
  readonly #cursors = new Set<() => void>();
  #isReadOnly = false;

  constructor(database: Database, lockTimeout: number) {
    this.#database = database;
    this.#lockTimeout = lockTimeout;
  }

  async setUp(isTemporary: boolean): Promise<void> {
    this.#database.defaultSafeIntegers();
    this.#database.exec(`PRAGMA foreign_keys = ON${isTemporary ? '; PRAGMA synchronous = OFF' : ''}`);
    // With a write-ahead log, readers and the writer do not wait for each other.
    await this.#exec('PRAGMA journal_mode = WAL').catch((error: unknown) => {
      if (!codeOf(error).startsWith('SQLITE_READONLY')) throw error;
    });
  }

  async query(statement: Statement): Promise<Result> {
    // A loop of statements would otherwise keep timers and sockets waiting.
    await setImmediate();
    if (/^BEGIN\b/i.test(statement.sql)) return await this.#exec('BEGIN IMMEDIATE').then(() => NO_ROWS);
    if (!statement.writes || this.#inTransaction || NEEDS_NO_TRANSACTION.test(statement.sql))
      return await this.#patiently(() => this.#run(statement));
    // libsql leaves a prepared write that met a lock in progress, and no later commit works. So the lock comes first.
    await this.#exec('BEGIN IMMEDIATE');
    try {
      const result = this.#run(statement);
      if (this.#inTransaction) await this.#exec('COMMIT');
      return result;
    } finally {
      if (this.#inTransaction) this.#database.exec('ROLLBACK');
    }
  }

  async openCursor({ sql, values }: Statement): Promise<Cursor> {
    const prepared = this.#database.prepare(sql);
    const toRow = rowMaker(prepared);
    const iterator = prepared.raw().iterate(values.map(encode));
    let hasEnded = false;
    // A statement that is left half read keeps its snapshot. `get` is the only call that resets one.
    const close = (): void =>
      void (this.#cursors.delete(close) && !hasEnded && prepared.get(values.map(encode)));
    this.#cursors.add(close);
    return {
      async read() {
        await setImmediate();
        const rows: Row[] = [];
        while (!hasEnded && rows.length < ROWS_AT_A_TIME) {
          const next = iterator.next();
          if (next.done) hasEnded = true;
          else rows.push(toRow(next.value));
        }
        return rows;
      },
      close: async () => close(),
    };
  }

  /** Every transaction is serializable. */
  async begin({ readOnly = false }: TransactionDefinition): Promise<void> {
    await setImmediate();
    this.#isReadOnly = readOnly;
    await this.#exec(readOnly ? 'PRAGMA query_only = ON; BEGIN' : 'BEGIN IMMEDIATE');
  }

  async commit(): Promise<boolean> {
    await this.#end('COMMIT');
    return true;
  }

  rollback(): Promise<void> {
    return this.#end('ROLLBACK');
  }

  async lossAfter(): Promise<'none' | 'transaction'> {
    return this.#inTransaction ? 'none' : 'transaction';
  }

  /** While a statement runs, nothing else does. */
  async cancel(): Promise<void> {}

  setIdle(): void {}

  /** libsql really closes only when its statements are collected, so the lock and the log are dealt with here. */
  async close(): Promise<void> {
    if (this.isBroken) return;
    try {
      if (this.#inTransaction) this.#database.exec('ROLLBACK');
      this.#database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // Whoever opens the file next does that.
    }
    this.isBroken = true;
    this.#database.close();
  }

  /** Asking a closed database ends the process. */
  get #inTransaction(): boolean {
    return !this.isBroken && this.#database.inTransaction;
  }

  async #end(sql: string): Promise<void> {
    for (const close of this.#cursors) close();
    if (this.#inTransaction || this.isBroken) await this.#exec(sql);
    if (this.#isReadOnly) await this.#exec('PRAGMA query_only = OFF');
    this.#isReadOnly = false;
  }

  #run({ sql, values }: Statement): Result {
    const prepared = this.#database.prepare(sql);
    const columns = (): string[] => prepared.columns().map(({ name }) => name);
    if (columns().length === 0) return { rows: [], count: prepared.run(values.map(encode)).changes, columns };
    const rows = prepared.raw().all(values.map(encode)).map(rowMaker(prepared));
    return { rows, count: rows.length, columns };
  }

  #exec(sql: string): Promise<void> {
    return this.#patiently(() => this.#database.exec(sql));
  }

  /** The lock is another process's, or another data source's. Our own writers queue in the pool. */
  async #patiently<Value>(attempt: () => Value): Promise<Value> {
    const deadline = performance.now() + this.#lockTimeout;
    for (let pause = 1; ; pause = Math.min(pause * 2, MAX_RETRY_MILLISECONDS)) {
      if (this.isBroken) throw new Error('The connection was closed.');
      try {
        return attempt();
      } catch (error) {
        if (!/^SQLITE_BUSY(?:_RECOVERY)?$/.test(codeOf(error)) || performance.now() > deadline) throw error;
      }
      await setTimeout(pause);
    }
  }
}

/** libsql binds every number as a float, and a boolean ends the process. */
function encode(value: unknown): unknown {
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as number);
  return types.isDate(value) ? value.toISOString() : value;
}

function rowMaker(prepared: Prepared): (values: unknown[]) => Row {
  const names = prepared.columns().map(({ name }) => name);
  const decode = (value: unknown): unknown => (typeof value === 'bigint' ? narrowInteger(value) : value);
  return (values) => Object.fromEntries(names.map((name, index) => [name, decode(values[index])]));
}
