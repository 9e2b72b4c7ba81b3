import type { Redis } from 'ioredis';
import { RedisConnection } from '../../redis/connection.js';
import { ResponseStatusError } from '../errors.js';
import { type Fields, type Limits, REVISION, type Saved, type SessionStore, type Update } from './store.js';

const SWEPT_AT_ONCE = 500;

const LOAD = `
redis.call('PEXPIRE', KEYS[1], ARGV[1])
return redis.call('HGETALL', KEYS[1])`;

/** Takes the old and the new key; then whether it must exist, the timeout, the largest size, and the changes in pairs. */
const SAVE = `
if ARGV[1] == 'true' and redis.call('EXISTS', KEYS[1]) == 0 then return 'gone' end

local sizes, size = {}, 0
for _, name in ipairs(redis.call('HKEYS', KEYS[1])) do sizes[name] = redis.call('HSTRLEN', KEYS[1], name) end
for i = 4, #ARGV, 2 do sizes[ARGV[i]] = #ARGV[i + 1] end
for name, length in pairs(sizes) do
  if length > 0 then size = size + #name + length end
end
if size > tonumber(ARGV[3]) then return 'too-large' end

local revision = redis.call('HINCRBY', KEYS[1], '${REVISION}', 1)
redis.call('PEXPIRE', KEYS[1], ARGV[2])
for i = 4, #ARGV, 2 do
  if ARGV[i + 1] == '' then redis.call('HDEL', KEYS[1], ARGV[i])
  else redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
end
if KEYS[1] ~= KEYS[2] then redis.call('RENAME', KEYS[1], KEYS[2]) end
return revision`;

const MISSING = `
local missing = {}
for _, key in ipairs(KEYS) do
  if redis.call('EXISTS', key) == 0 then table.insert(missing, key) end
end
return missing`;

/** A session is one hash, which expires by itself. */
export class RedisStore implements SessionStore {
  readonly #connection: RedisConnection;
  readonly #prefix: string;
  readonly #limits: Limits;

  constructor(url: string, prefix: string, limits: Limits) {
    this.#connection = new RedisConnection(url, 'Keeping sessions in Redis');
    this.#prefix = prefix;
    this.#limits = limits;
  }

  open(): Promise<void> {
    return this.#connection.open();
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  async load(id: string): Promise<Fields | undefined> {
    const flat = await this.#script<string[]>(LOAD, [id], [this.#limits.timeout]);
    const fields = new Map<string, string>();
    for (let index = 0; index < flat.length; index += 2) fields.set(flat[index]!, flat[index + 1]!);
    return fields.size > 0 ? fields : undefined;
  }

  save({ storedId, id, changes }: Update): Promise<Saved> {
    const { timeout, maxSize } = this.#limits;
    const pairs = [...changes].flatMap(([name, text = '']) => [name, text]);
    const mustExist = String(storedId !== undefined);
    return this.#script(SAVE, [storedId ?? id, id], [mustExist, timeout, maxSize, ...pairs]);
  }

  async remove(id: string): Promise<void> {
    await this.#run((client) => client.del(this.#prefix + id));
  }

  async sweep(ids: readonly string[]): Promise<string[]> {
    const keys: string[] = [];
    for (let start = 0; start < ids.length; start += SWEPT_AT_ONCE) {
      const batch = ids.slice(start, start + SWEPT_AT_ONCE);
      // The requests that an outage fails report it, and the next sweep asks again.
      keys.push(...(await this.#script<string[]>(MISSING, batch, []).catch(() => [])));
    }
    return keys.map((key) => key.slice(this.#prefix.length));
  }

  #script<Result>(lua: string, ids: readonly string[], args: readonly (string | number)[]): Promise<Result> {
    const keys = ids.map((id) => this.#prefix + id);
    return this.#run((client) => client.eval(lua, keys.length, ...keys, ...args) as Promise<Result>);
  }

  async #run<Result>(commands: (client: Redis) => Promise<Result>): Promise<Result> {
    try {
      return await this.#connection.run(commands);
    } catch (cause) {
      const headers = { 'retry-after': 1 };
      throw new ResponseStatusError(503, 'Sessions are unavailable. Try again shortly.', { cause, headers });
    }
  }
}
