import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import { databaseAt } from './database-url.js';
import { InvalidDataAccessApiUsageError } from './errors.js';
import { Pool } from './pool.js';

/** Milliseconds. By this name, a document may write `10s`. */
type Duration = number;

export interface DataSourceOptions {
  /** These two take the place of those in the URL. */
  readonly username?: string;
  readonly password?: string;
  /** The most connections that are open at once; 10 by default. */
  readonly poolSize?: number;
  /** How long to wait for a server, or for a pool in which no connection comes free; 30 s by default. */
  readonly connectionTimeout?: Duration;
}

const OPTIONS = ['username', 'password', 'poolSize', 'connectionTimeout'];

/** A pool of connections to one database. The URL picks the driver, and nothing connects until it is used. */
export class DataSource {
  readonly #pool: Pool;

  constructor(url: string, options: DataSourceOptions = {}) {
    const { poolSize = 10, connectionTimeout = 30_000 } = options;
    for (const key of Object.keys(options).filter((each) => !OPTIONS.includes(each)))
      throw wrong(`has no option '${key}'. ${didYouMean(key, OPTIONS, `It has ${listOf(OPTIONS)}.`)}`);
    if (!Number.isInteger(poolSize) || poolSize < 1)
      throw wrong(`cannot have the pool size ${poolSize}. Give a whole number from 1 up.`);
    if (!(connectionTimeout > 0 && connectionTimeout < 2 ** 31))
      throw wrong(`cannot have the connection time-out ${connectionTimeout}. Give milliseconds above 0.`);
    this.#pool = new Pool(databaseAt(url, options), poolSize, connectionTimeout);
  }

  /** @internal */
  get pool(): Pool {
    return this.#pool;
  }

  /** How many connections are lent out at this moment. */
  getActiveConnections(): number {
    return this.#pool.inUse;
  }

  /** A driver that is not installed fails the start, and not the first query. */
  async afterPropertiesSet(): Promise<void> {
    await this.#pool.loadDriver();
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

function wrong(fault: string): Error {
  return new InvalidDataAccessApiUsageError(`A data source ${fault}`);
}

export function required(dataSource: DataSource | undefined, user: string): DataSource {
  if (dataSource?.pool instanceof Pool) return dataSource;
  throw new InvalidDataAccessApiUsageError(`A ${user} needs a DataSource. Pass one to its constructor.`);
}
