import { MemoryStore } from './memory-store.js';
import { RedisStore } from './redis-store.js';
import { SessionBeans } from './session-beans.js';
import { FORMAT, SessionRecord } from './session-record.js';
import { type SessionSettings, limitsOf } from './settings.js';
import type { Limits, Saved, SessionStore } from './store.js';

const LONGEST_BETWEEN_SWEEPS = 60_000;

/** Keeps the store, and the beans that this process has built for its sessions, in step. */
export class Keeper {
  readonly #store: SessionStore;
  readonly #limits: Limits;
  readonly #isShared: boolean;
  readonly #report: (error: unknown) => void;
  /** By the ids of stored sessions. The longest unused comes first. */
  readonly #beans = new Map<string, SessionBeans>();
  readonly #destructions = new Set<Promise<void>>();
  #sweeper: NodeJS.Timeout | undefined;

  constructor(settings: SessionSettings, report: (error: unknown) => void) {
    const { redis, keyPrefix = 'beanwire:session:' } = settings;
    this.#limits = limitsOf(settings);
    this.#isShared = Boolean(redis);
    this.#report = report;
    this.#store = redis
      ? new RedisStore(redis, keyPrefix, this.#limits)
      : new MemoryStore(this.#limits, (id) => void this.#destroyBeans(id));
  }

  async open(): Promise<void> {
    await this.#store.open();
    const interval = Math.min(this.#limits.timeout, LONGEST_BETWEEN_SWEEPS);
    this.#sweeper ??= setInterval(() => void this.#sweep().catch(this.#report), interval).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
    for (const id of this.#beans.keys()) void this.#destroyBeans(id);
    await Promise.all(this.#destructions);
    await this.#store.close();
  }

  async load(id: string): Promise<SessionRecord | undefined> {
    const fields = await this.#store.load(id);
    if (!fields) return void this.#destroyBeans(id);
    if (fields.get('format') === FORMAT) return new SessionRecord(id, fields);
    const message =
      'A session was passed over, because this release of beanwire does not know its format. Upgrade it, or give it a key-prefix of its own.';
    return void this.#report(new Error(message));
  }

  /** False if the session has ended meanwhile, or has been given another id. */
  async save(record: SessionRecord, evenIfUnchanged: boolean): Promise<boolean> {
    const { id, storedId, beans } = record;
    const write = (states: ReadonlyMap<string, string | undefined>): Saved | Promise<Saved> => {
      const changes = new Map([...record.takeChanges(), ...states]);
      const isNeeded = evenIfUnchanged || changes.size > 0;
      return isNeeded ? this.#store.save({ storedId, id, changes }) : record.revision;
    };
    const saved = await (beans ? beans.saveWith(write) : write(new Map()));
    if (saved === 'too-large') {
      throw new RangeError(
        `The session was not saved, because it would hold more than ${this.#limits.maxSize} bytes. Keep less in it, or raise max-size of <mvc:sessions>.`,
      );
    }
    if (saved === 'gone') {
      await this.#destroyBeans(storedId!);
      return false;
    }
    record.storedId = id;
    if (id !== storedId) this.#moveBeans(storedId, id, beans);
    return true;
  }

  async remove({ storedId, beans }: SessionRecord): Promise<void> {
    if (storedId === undefined) return beans?.destroy();
    await this.#store.remove(storedId);
    await this.#destroyBeans(storedId);
  }

  /** Those of a new session are its request's alone, until it is saved. */
  beansOf(record: SessionRecord): SessionBeans {
    if (record.beans && !record.beans.isDestroyed) return record.beans;
    const { storedId } = record;
    const beans = this.#beans.get(storedId ?? '') ?? new SessionBeans(this.#isShared);
    if (storedId !== undefined) this.#keepBeans(storedId, beans);
    beans.refresh(record);
    return (record.beans = beans);
  }

  #moveBeans(from: string = '', to: string, unkept: SessionBeans | undefined): void {
    const beans = this.#beans.get(from) ?? unkept;
    this.#beans.delete(from);
    if (beans) this.#keepBeans(to, beans);
  }

  #keepBeans(id: string, beans: SessionBeans): void {
    this.#beans.delete(id);
    this.#beans.set(id, beans);
    // In memory they go when their session does. With Redis they are copies, which can be built again.
    if (!this.#isShared || this.#beans.size <= this.#limits.maxSessions) return;
    const [oldest] = this.#beans.keys();
    void this.#destroyBeans(oldest!);
  }

  #destroyBeans(id: string): Promise<void> | undefined {
    const beans = this.#beans.get(id);
    if (!beans) return undefined;
    this.#beans.delete(id);
    const destruction: Promise<void> = beans
      .destroy()
      .catch(this.#report)
      .finally(() => this.#destructions.delete(destruction));
    this.#destructions.add(destruction);
    return destruction;
  }

  async #sweep(): Promise<void> {
    for (const id of await this.#store.sweep([...this.#beans.keys()])) void this.#destroyBeans(id);
  }
}
