import type * as mysql from 'mysql2';
import { type Cursor, ROWS_AT_A_TIME, type Row, narrowInteger } from './driver.js';

const BIGINT = 8;

/** mysql2 gives a BIGINT as a string when a number would not be exact. */
export function narrowRows(rows: Row[], fields: readonly mysql.FieldPacket[]): Row[] {
  // Where two columns have one name, the row holds the last.
  const types = new Map(fields.map(({ name, columnType }) => [name, columnType]));
  for (const [name, type] of types) {
    if (type !== BIGINT) continue;
    for (const row of rows) if (typeof row[name] === 'string') row[name] = narrowInteger(row[name]);
  }
  return rows;
}

/** The server sends all rows unasked, so the socket is paused while enough of them are waiting. */
export class MysqlCursor implements Cursor {
  readonly #client: mysql.Connection;
  #fields: readonly mysql.FieldPacket[] = [];
  #rows: Row[] = [];
  #mode: 'paced' | 'reading ahead' | 'closed' = 'paced';
  #isPaused = false;
  #hasEnded = false;
  #error: unknown;
  #wake: (() => void) | undefined;

  constructor(client: mysql.Connection, command: mysql.Query) {
    this.#client = client;
    command.on('fields', (fields: unknown) => (this.#fields = (fields ?? []) as mysql.FieldPacket[]));
    command.on('result', (row: unknown) => this.#take(row as Row));
    command.on('error', (error) => this.fail(error));
    command.on('end', () => this.#end());
  }

  async read(): Promise<Row[]> {
    this.#resume();
    if (!this.#hasEnded && this.#rows.length < ROWS_AT_A_TIME)
      await new Promise<void>((wake) => (this.#wake = wake));
    if (this.#error) throw this.#error;
    return narrowRows(this.#rows.splice(0), this.#fields);
  }

  async close(): Promise<void> {
    this.#mode = 'closed';
    this.#rows = [];
    this.#resume();
  }

  /** Keeps the rest in memory, which frees the connection for another statement. */
  readAhead(): void {
    if (this.#mode === 'paced') this.#mode = 'reading ahead';
    this.#resume();
  }

  fail(error: unknown): void {
    if (!this.#hasEnded) this.#error = error;
    this.#end();
  }

  #take(row: Row): void {
    if (this.#mode === 'closed' || this.#rows.push(row) < ROWS_AT_A_TIME) return;
    this.#wake?.();
    if (this.#mode !== 'paced') return;
    this.#isPaused = true;
    this.#client.pause();
  }

  #end(): void {
    this.#hasEnded = true;
    this.#wake?.();
  }

  #resume(): void {
    if (!this.#isPaused) return;
    this.#isPaused = false;
    this.#client.resume();
  }
}
