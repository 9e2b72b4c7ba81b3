import { RedisConnection } from '../../redis/connection.js';
import type { Claim, LockStore } from './store.js';

const PRELUDE = `
local key, field, holder, lease, time = KEYS[1], ARGV[1], ARGV[2], ARGV[3], ARGV[4]
local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local heldUntil = string.format('%.0f', now + lease)`;
const AS_HOLDER = `${PRELUDE}
if redis.call('HGET', key, 'holder') ~= holder then return 0 end`;

const ACQUIRE = `${PRELUDE}
if (tonumber(redis.call('HGET', key, 'until')) or 0) > now then return 0 end
local last = tonumber(redis.call('HGET', key, field))
if last and last >= tonumber(ARGV[5]) and last <= tonumber(ARGV[6]) then return 0 end
redis.call('HSET', key, 'holder', holder, 'until', heldUntil, field, time)
return 1`;
const RENEW = `${AS_HOLDER}
redis.call('HSET', key, 'until', heldUntil)
return 1`;
const RELEASE = `${AS_HOLDER}
redis.call('HDEL', key, 'holder', 'until')
redis.call('HSET', key, field, time)
return 1`;

/** One hash for each task. Two releases run side by side during a deployment, so its key has a version. */
export class RedisLockStore implements LockStore {
  readonly #redis: RedisConnection;

  constructor(url: string) {
    this.#redis = new RedisConnection(url, 'A task lock in Redis');
  }

  async open(): Promise<void> {
    await this.#redis.open();
    await this.#redis.run(async (client) => client.stream.unref());
  }

  acquire(claim: Claim, time: number, taken: readonly [number, number]): Promise<boolean> {
    return this.#run(ACQUIRE, claim, time, ...taken);
  }

  renew(claim: Claim): Promise<boolean> {
    return this.#run(RENEW, claim);
  }

  async release(claim: Claim, time: number): Promise<void> {
    await this.#run(RELEASE, claim, time);
  }

  close(): Promise<void> {
    return this.#redis.close();
  }

  #run(script: string, { task, trigger, holder, lease }: Claim, ...times: number[]): Promise<boolean> {
    return this.#redis.run(async (client) => {
      // It is for the schedules to keep the process alive, and each reconnection has a new socket.
      client.stream.unref();
      return (await client.eval(script, 1, `${task}:v1`, trigger, holder, lease, ...times)) === 1;
    });
  }
}
