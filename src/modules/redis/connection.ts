import type { Redis, RedisOptions } from 'ioredis';
import { maskSecrets } from '../../diagnostics/secrets.js';
import { loadPeer } from '../../resources/peers.js';

const PATIENCE = 3000;

/** Nothing is queued or sent twice, so a caller soon learns of an outage, and what failed does not happen later. */
const OPTIONS = {
  lazyConnect: true,
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  connectTimeout: PATIENCE,
  commandTimeout: PATIENCE,
  socketTimeout: PATIENCE,
  disconnectTimeout: 100,
  retryStrategy: (attempt: number): number => Math.min(attempt * 100, 1000),
  // After a failover, the old address may lead to a replica.
  reconnectOnError: (error: Error): boolean => error.message.startsWith('READONLY'),
} satisfies RedisOptions;

/** It has no cause, since the errors of ioredis carry their command with its arguments, passwords among them. */
export class RedisError extends Error {
  override name = 'RedisError';
}

/**
 * One connection to Redis, which comes back by itself after an outage and meanwhile fails at once.
 *
 * ```ts
 * const redis = new RedisConnection(url, 'Keeping sessions in Redis');
 * await redis.open();
 * await redis.run((client) => client.get('key'));
 * await redis.close();
 * ```
 */
export class RedisConnection {
  readonly #url: URL;
  readonly #purpose: string;
  #client: Redis | undefined;
  /** Why the connection is down. */
  #trouble: unknown;

  /** `purpose` starts the message that asks for ioredis to be installed. */
  constructor(url: string, purpose: string) {
    this.#url = parseUrl(url);
    this.#purpose = purpose;
  }

  async open(): Promise<void> {
    if (this.#client) return;
    const Client = await loadPeer<typeof Redis>('ioredis', this.#purpose);
    const client = new Client(this.#url.href, OPTIONS);
    let first: unknown;
    client.on('error', (error) => {
      first ??= error;
      this.#trouble = error;
    });
    // It rejects with no more than "Connection is closed", and for an unknown database not at all.
    await client.connect().catch((error: unknown) => (first ??= error));
    if (first) {
      client.disconnect();
      const reason = this.#describe(first);
      throw new RedisError(`Cannot connect to Redis at ${this.#address}: ${reason}. ${remedyFor(reason)}`);
    }
    client.on('ready', () => (this.#trouble = undefined));
    this.#client = client;
  }

  /** Whatever goes wrong in `commands` becomes a RedisError. */
  async run<Result>(commands: (client: Redis) => Promise<Result>): Promise<Result> {
    const client = this.#client;
    if (client?.status !== 'ready') {
      const reason = client ? this.#describe(this.#trouble ?? 'the connection was lost') : 'it is not open';
      throw new RedisError(`There is no connection to Redis at ${this.#address}: ${reason}.`);
    }
    try {
      return await commands(client);
    } catch (error) {
      throw new RedisError(`A command to Redis at ${this.#address} failed: ${this.#describe(error)}.`);
    }
  }

  /** Commands that are under way get their answers first. */
  async close(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    await client?.quit().catch(() => client.disconnect());
  }

  get #address(): string {
    const { protocol, host, pathname } = this.#url;
    return `${protocol}//${host}${pathname}`;
  }

  #describe(error: unknown): string {
    const { name, message, code } = Object(error) as NodeJS.ErrnoException;
    if (name === 'MaxRetriesPerRequestError') return 'the connection was lost';
    const { password, searchParams } = this.#url;
    const secrets = [password, decodeURIComponent(password), ...searchParams.getAll('password')];
    // A server that does not know a command repeats its arguments, cut short.
    const text = (message || code || String(error)).replace(/, with args beginning with.*/s, '');
    return maskSecrets(text, secrets).replace(/\.$/, '');
  }
}

/** The text is never repeated: in a URL that does not parse, there is no telling which part is the password. */
function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && isRedisUrl(url)) return url;
  throw new RedisError(
    'The URL of Redis is not valid. Write it as redis://user:password@host:6379/0, or with rediss: for TLS, and percent-encode any of / ? # % in the password.',
  );
}

function isRedisUrl({ protocol, hostname, pathname, search, hash, username, password }: URL): boolean {
  try {
    decodeURIComponent(`${username}:${password}`);
  } catch {
    return false;
  }
  const isWhole = hostname !== '' && hash === '' && !search.includes('@');
  return isWhole && /^rediss?:$/.test(protocol) && /^\/?\d*$/.test(pathname);
}

function remedyFor(reason: string): string {
  if (/WRONGPASS|NOAUTH|NOPERM|password/i.test(reason)) return 'Check the user and password in its URL.';
  if (/DB index/i.test(reason)) return 'Check the number of the database at the end of its URL.';
  return 'Check that it runs, and that its URL has the right host and port, and rediss: if it needs TLS.';
}
