import type { TransactionDefinition } from '../../tx/definition.js';
import type { DataAccessError } from '../errors.js';
import type { Statement } from '../sql/bind.js';

export type Row = Record<string, unknown>;

export interface Result {
  readonly rows: Row[];
  /** How many rows the statement matched. */
  readonly count: number;
  readonly columns: () => string[];
  /** Only MySQL has these. */
  readonly insertId?: number | bigint;
  readonly resultSets?: Row[][];
}

export interface Cursor {
  /** The next few rows, or none at the end. */
  read(): Promise<Row[]>;
  close(): Promise<unknown>;
}

/** One connection. Its users take turns, and its errors are the library's own. */
export interface Connection {
  /** Once this is set, the pool drops it. */
  readonly isBroken: boolean;
  /** Whether the next statement would not commit by itself. Only on MySQL can a procedure or a setting cause that. */
  readonly holdsWorkBack?: boolean;
  query(statement: Statement): Promise<Result>;
  /** Only in a transaction, whose end closes the cursor too. */
  openCursor(statement: Statement): Promise<Cursor>;
  begin(definition: TransactionDefinition): Promise<unknown>;
  /** False when the database rolled back instead. */
  commit(): Promise<boolean>;
  rollback(): Promise<unknown>;
  /** What a failed statement took with it: nothing, all since the last savepoint, or the whole transaction. */
  lossAfter(error: unknown): Promise<'none' | 'savepoint' | 'transaction'>;
  /** Asks the server to stop the statement that is running. */
  cancel(): Promise<unknown>;
  /** An idle connection does not keep the process alive. */
  setIdle(isIdle: boolean): void;
  /** Says goodbye if it is idle, and otherwise cuts the line. Never rejects. */
  close(): Promise<void>;
}

export type ErrorClass = new (message: string, options?: ErrorOptions) => DataAccessError;

export interface Driver {
  connect(): Promise<Connection>;
  classify(error: unknown): ErrorClass | undefined;
  /** Called once all connections are closed. */
  dispose?(): void;
}

export const ROWS_AT_A_TIME = 500;

/** A number where that is exact. */
export function narrowInteger(value: bigint | string): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : BigInt(value);
}

export function isolationClause({ isolation = 'DEFAULT' }: TransactionDefinition): string {
  return isolation === 'DEFAULT' ? '' : ` ISOLATION LEVEL ${isolation.replace('_', ' ')}`;
}

/** The class for the first pattern that matches an error's code. */
export function classFor(
  code: unknown,
  table: readonly (readonly [RegExp, ErrorClass])[],
): ErrorClass | undefined {
  return table.find(([pattern]) => pattern.test(String(code)))?.[1];
}
