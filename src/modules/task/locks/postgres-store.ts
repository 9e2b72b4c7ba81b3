import type { DataSource } from '../../jdbc/data-source.js';
import { Pool } from '../../jdbc/pool.js';
import { InvalidTaskError } from '../errors.js';
import type { Claim, LockStore } from './store.js';

const PATIENCE = 5000;
/** Two releases run side by side during a deployment, so it has a version. */
const TABLE = 'beanwire_task_lock_v1';

/** It needs no right to create a table that is there, and processes that start together take turns. */
const CREATE = `DO $$ BEGIN
  IF to_regclass('${TABLE}') IS NULL THEN
    PERFORM pg_advisory_xact_lock(hashtext('${TABLE}'));
    CREATE TABLE IF NOT EXISTS ${TABLE} (
      task text PRIMARY KEY, holder text, held_until timestamptz, firings jsonb NOT NULL
    );
  END IF;
END $$`;
const LEASE_END = `clock_timestamp() + $3::float8 * interval '1 millisecond'`;
const ACQUIRE = `INSERT INTO ${TABLE} AS old (task, holder, held_until, firings)
  VALUES ($1, $2, ${LEASE_END}, jsonb_build_object($4::text, $5::bigint))
  ON CONFLICT (task) DO UPDATE
  SET holder = excluded.holder, held_until = excluded.held_until, firings = old.firings || excluded.firings
  WHERE (old.held_until > clock_timestamp()) IS NOT TRUE
    AND ((old.firings ->> $4::text)::bigint BETWEEN $6::bigint AND $7::bigint) IS NOT TRUE`;
const RENEW = `UPDATE ${TABLE} SET held_until = ${LEASE_END} WHERE task = $1 AND holder = $2`;
const RELEASE = `UPDATE ${TABLE}
  SET holder = NULL, held_until = NULL, firings = firings || jsonb_build_object($3::text, $4::bigint)
  WHERE task = $1 AND holder = $2`;

/** One row for each task. */
export class PostgresLockStore implements LockStore {
  readonly #dataSource: DataSource;
  #pool: Pool | undefined;

  constructor(dataSource: DataSource) {
    this.#dataSource = dataSource;
  }

  async open(): Promise<void> {
    const database = this.#dataSource.pool?.database;
    if (database?.dialect !== 'postgres')
      throw new InvalidTaskError(
        'the data source of a task lock is not PostgreSQL',
        'Use one that is, or Redis.',
      );
    // A connection of its own, since tasks that use up the pool must not keep their leases from being renewed.
    this.#pool ??= new Pool(database, 1, PATIENCE);
    await this.#run(CREATE);
  }

  acquire(
    { task, holder, lease, trigger }: Claim,
    time: number,
    taken: readonly [number, number],
  ): Promise<boolean> {
    return this.#run(ACQUIRE, task, holder, lease, trigger, time, ...taken);
  }

  renew({ task, holder, lease }: Claim): Promise<boolean> {
    return this.#run(RENEW, task, holder, lease);
  }

  async release({ task, holder, trigger }: Claim, time: number): Promise<void> {
    await this.#run(RELEASE, task, holder, trigger, time);
  }

  async close(): Promise<void> {
    await this.#pool?.close();
  }

  /** Whether the statement changed a row. */
  async #run(sql: string, ...values: unknown[]): Promise<boolean> {
    const pool = this.#pool!;
    const borrower = {};
    const connection = await pool.acquire(borrower, true, []);
    const cutOff = setTimeout(() => pool.release(borrower, true), PATIENCE);
    try {
      return (await connection.query({ sql, values, writes: true, written: sql })).count === 1;
    } catch (error) {
      throw pool.translate(error, sql, connection);
    } finally {
      clearTimeout(cutOff);
      pool.release(borrower);
    }
  }
}
