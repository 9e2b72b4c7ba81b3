import type { Container } from '../../factory/container.js';
import { methodOf } from '../../factory/methods.js';
import type { Pool } from '../jdbc/pool.js';
import { RedisConnection } from '../redis/connection.js';
import type { Censor } from './censor.js';
import { poolOf, singletonsOf } from './singletons.js';
import { within } from './time-limit.js';

export interface Health {
  readonly status: 'UP' | 'DOWN';
  readonly details?: unknown;
}

/**
 * A singleton that has this method is asked at each request for `/health`. An error means DOWN.
 *
 * ```ts
 * health(): Health {
 *   return { status: this.backlog < 1000 ? 'UP' : 'DOWN', details: { backlog: this.backlog } };
 * }
 * ```
 */
export interface HealthIndicator {
  health(): Health | Promise<Health>;
}

interface Component {
  readonly status: Health['status'] | 'UNKNOWN';
  readonly details?: unknown;
  readonly error?: string;
}

interface Report {
  readonly status: Health['status'];
  readonly components: Readonly<Record<string, Component>>;
}

type Check = (signal: AbortSignal) => unknown;

const PING = 'SELECT 1';

/** Asks all indicators at once. Requests that come meanwhile share the answers. */
export class HealthChecks {
  readonly #container: Container;
  readonly #censor: Censor;
  readonly #timeout: number;
  readonly #sessionRedis: string | undefined;
  #round: Promise<Report> | undefined;

  constructor(container: Container, censor: Censor, timeout: number, sessionRedis: string | undefined) {
    this.#container = container;
    this.#censor = censor;
    this.#timeout = timeout;
    this.#sessionRedis = sessionRedis;
  }

  report(): Promise<Report> {
    return (this.#round ??= this.#askAll().finally(() => (this.#round = undefined)));
  }

  async #askAll(): Promise<Report> {
    const answers = await Promise.all(
      Array.from(this.#checks(), async ([name, check]) => [name, await this.#ask(check)] as const),
    );
    const isDown = answers.some(([, { status }]) => status === 'DOWN');
    return { status: isDown ? 'DOWN' : 'UP', components: Object.fromEntries(answers) };
  }

  *#checks(): Iterable<[name: string, check: Check]> {
    for (const [bean, name] of singletonsOf(this.#container)) {
      const health = methodOf(bean, 'health');
      const pool = poolOf(bean);
      // One with parameters is something else, such as the handler of a route.
      if (health?.length === 0) yield [name, () => health.call(bean)];
      else if (pool) yield [name, (signal) => pingDatabase(pool, signal)];
    }
    const url = this.#sessionRedis;
    if (url) yield ['mvc:sessions', () => pingRedis(url)];
  }

  async #ask(check: Check): Promise<Component> {
    try {
      const { status, details } = Object(await within(this.#timeout, check)) as Record<string, unknown>;
      if (status !== 'UP' && status !== 'DOWN' && status !== 'OUT_OF_SERVICE')
        return { status: 'UNKNOWN', error: "health() did not give { status: 'UP' } or { status: 'DOWN' }." };
      const shown = details === undefined ? {} : this.#censor.show([['details', details]]);
      return { status: status === 'UP' ? 'UP' : 'DOWN', ...shown };
    } catch (error) {
      return { status: 'DOWN', error: this.#censor.describe(error) };
    }
  }
}

async function pingDatabase(pool: Pool, signal: AbortSignal): Promise<Health> {
  const holder = {};
  const connection = await pool.acquire(holder, false, []);
  // A connection that does not answer must not keep its place in the pool.
  signal.addEventListener('abort', () => pool.release(holder, true));
  try {
    if (!signal.aborted) await connection.query({ sql: PING, written: PING, values: [], writes: false });
    return { status: 'UP', details: { database: pool.database.dialect } };
  } catch (error) {
    throw pool.translate(error, PING, connection);
  } finally {
    pool.release(holder);
  }
}

async function pingRedis(url: string): Promise<Health> {
  const redis = new RedisConnection(url, 'Keeping sessions in Redis');
  await redis.open();
  try {
    await redis.run((client) => client.ping());
    return { status: 'UP' };
  } finally {
    await redis.close();
  }
}
