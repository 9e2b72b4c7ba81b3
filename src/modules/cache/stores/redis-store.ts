import { createHash, randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { RedisConnection } from '../../redis/connection.js';
import { decode } from '../../redis/decode.js';
import { encode } from '../../redis/encode.js';
import type { Entry, Fill, Store } from './store.js';

/** Starts every entry. Text that starts otherwise is a miss. */
const VERSION = '1:';
/** A load that takes longer is not stored. */
const CLAIM_MILLISECONDS = 10 * 60_000;
const RETRY_MILLISECONDS = 1000;
/** With more lost evictions than this, the whole cache is cleared instead. */
const MAX_OWED = 10_000;
const ENCODING = {
  subject: 'the value in Redis',
  instances: 'without-methods',
  remedy: 'Return plain data, or keep this cache in memory',
} as const;

/** Marks an empty key, so that an eviction by any process shows. Gives the hash of what the key holds. */
const CLAIM = `
redis.pcall('SET', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2])
local held = redis.pcall('GET', KEYS[1])
if type(held) ~= 'string' then
  redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
  held = ARGV[1]
end
return redis.sha1hex(held)`;

/** Takes the hash of what the key must still hold, the entry or else nothing, and the time to live. */
const FILL = `
local held = redis.call('GET', KEYS[1])
if not held or redis.sha1hex(held) ~= ARGV[1] then return 0 end
if ARGV[2] == '' then
  if string.sub(held, 1, 8) == 'loading:' then redis.call('DEL', KEYS[1]) end
  return 0
end
redis.call('SET', KEYS[1], ARGV[2])
if ARGV[3] ~= '0' then redis.call('PEXPIRE', KEYS[1], ARGV[3]) end
return 1`;

interface Claim {
  /** The hash of what the key held once it was claimed. */
  readonly held: Promise<unknown>;
  readonly onLost: () => void;
}

/** An entry is one string. Evictions that an outage lost are made good before anything else is done. */
export class RedisStore implements Store {
  readonly isRemote = true;
  evictions = 0;
  readonly #connection: RedisConnection;
  readonly #prefix: string;
  readonly #timeToLive: number;
  /** Those of this process's loads, by key. */
  readonly #claims = new Map<string, Set<Claim>>();
  #owed: Set<string> | 'all' | undefined;
  #repaying: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;

  constructor(connection: RedisConnection, prefix: string, name: string, timeToLive: number) {
    this.#connection = connection;
    // With its colons escaped, no name is the start of another's keys.
    this.#prefix = `${prefix}${name.replace(/[%:]/g, encodeURIComponent)}::`;
    this.#timeToLive = timeToLive;
  }

  async get(key: string): Promise<Entry | undefined> {
    const earlier = [...(this.#claims.get(key) ?? [])];
    // Unlike GET, it takes a key of another type for an empty one.
    const [bytes] = await this.#run((client) => client.mgetBuffer(this.#prefix + key));
    const entry = bytes ? entryOf(String(bytes)) : undefined;
    if (entry || earlier.length === 0) return entry;
    // The caller must not go on to share a load that another process has overtaken.
    const hash = bytes && createHash('sha1').update(bytes).digest('hex');
    for (const { held, onLost } of earlier) if ((await held.catch(() => hash)) !== hash) onLost();
    return undefined;
  }

  async set(key: string, entry: Entry): Promise<void> {
    const text = textOf(entry);
    await this.#run((client) =>
      this.#timeToLive > 0
        ? client.set(this.#prefix + key, text, 'PX', this.#timeToLive)
        : client.set(this.#prefix + key, text),
    );
  }

  async claim(key: string, onLost: () => void): Promise<Fill> {
    const script = (lua: string, ...args: (string | number)[]): Promise<unknown> =>
      this.#run((client) => client.eval(lua, 1, this.#prefix + key, ...args));
    const claim = { held: script(CLAIM, `loading:${randomUUID()}`, CLAIM_MILLISECONDS), onLost };
    const claims = this.#claims.get(key) ?? new Set();
    this.#claims.set(key, claims.add(claim));
    const forget = (): void => {
      if (claims.delete(claim) && claims.size === 0) this.#claims.delete(key);
    };
    claim.held.catch(forget);
    const held = String(await claim.held);
    return async (entry) => {
      let text = '';
      let outcome: unknown;
      try {
        if (entry) text = textOf(entry);
      } finally {
        outcome = await script(FILL, held, text, this.#timeToLive).finally(forget);
      }
      return outcome === 1;
    };
  }

  delete(keys: readonly string[]): Promise<void> {
    return this.#remove(keys);
  }

  clear(): Promise<void> {
    return this.#remove('all');
  }

  async close(): Promise<void> {
    try {
      await this.#repay();
    } finally {
      clearInterval(this.#retry);
    }
  }

  async #remove(keys: Iterable<string> | 'all'): Promise<void> {
    try {
      await this.#connection.run(async (client) => {
        if (keys === 'all') await this.#unlinkAll(client);
        else
          await this.#unlink(
            client,
            Array.from(keys, (key) => this.#prefix + key),
          );
      });
    } catch (error) {
      this.#owe(keys);
      throw error;
    }
  }

  async #unlinkAll(client: Redis): Promise<void> {
    const pattern = `${this.#prefix.replace(/[\\*?[\]]/g, '\\$&')}*`;
    let cursor = '0';
    do {
      const [next, keys] = await client.scanBuffer(cursor, 'MATCH', pattern, 'COUNT', 1000);
      if (keys.length > 0) await this.#unlink(client, keys);
      cursor = String(next);
    } while (cursor !== '0');
  }

  async #unlink(client: Redis, keys: (string | Buffer)[]): Promise<void> {
    const count = await client.unlink(keys);
    this.evictions += count;
  }

  #owe(keys: Iterable<string> | 'all'): void {
    const owed = this.#owed ?? new Set();
    if (owed !== 'all' && keys !== 'all') for (const key of keys) owed.add(key);
    this.#owed = owed === 'all' || keys === 'all' || owed.size > MAX_OWED ? 'all' : owed;
    // Other processes read these entries too, so this cannot wait for our next call.
    this.#retry ??= setInterval(() => this.#repay().catch(() => {}), RETRY_MILLISECONDS).unref();
  }

  async #repay(): Promise<void> {
    while (this.#owed || this.#repaying) {
      if (!this.#repaying) {
        const owed = this.#owed!;
        this.#owed = undefined;
        this.#repaying = this.#remove(owed).finally(() => (this.#repaying = undefined));
      }
      await this.#repaying;
    }
    clearInterval(this.#retry);
    this.#retry = undefined;
  }

  async #run<Result>(commands: (client: Redis) => Promise<Result>): Promise<Result> {
    if (this.#retry) await this.#repay();
    return await this.#connection.run(commands);
  }
}

function entryOf(text: string): Entry | undefined {
  try {
    return text.startsWith(VERSION) ? { value: decode(text.slice(VERSION.length)) } : undefined;
  } catch {
    return undefined;
  }
}

function textOf({ value }: Entry): string {
  return VERSION + encode(value, ENCODING);
}
