import { isPromise } from '../aop/runtime/methods.js';
import type { Synchronizations } from '../tx/synchronizations.js';
import { type Eventually, after, afterAll, attempt } from './eventually.js';
import type { Reporter } from './failures.js';
import { keyText } from './keys.js';
import type { Load } from './loads.js';
import type { Cache, CacheStatistics } from './roles.js';
import type { Entry, Fill, Store } from './stores/store.js';
import { type Enclosure, PendingWrites, currentEnclosure } from './transactions.js';

/** The right of a load to fill a key. It lasts until the key is written or evicted. */
export interface Reservation {
  readonly key: string;
  readonly load: Load;
  readonly enclosure: Enclosure | undefined;
  /** Undefined once it is used, and where the store could not be reached. */
  fill: Eventually<Fill | undefined>;
}

type Action = 'read' | 'written' | 'evicted from';

/** Keeps a store right while loads, writes and transactions overlap, and never lets its failures reach a caller. */
export class ManagedCache implements Cache {
  readonly name: string;
  readonly #store: Store;
  readonly #waitsForCommit: boolean;
  readonly #report: Reporter;
  readonly #reservations = new Map<string, Set<Reservation>>();
  readonly #pending = new WeakMap<Synchronizations, PendingWrites>();
  /** The methods that fill it by their bare arguments. */
  readonly #fillers = new Set<string>();
  /** What has been reported, and has not worked since. */
  readonly #failing = new Set<Action>();
  #hits = 0;
  #misses = 0;
  #puts = 0;

  constructor(name: string, store: Store, waitsForCommit: boolean, report: Reporter) {
    this.name = name;
    this.#store = store;
    this.#waitsForCommit = waitsForCommit;
    this.#report = report;
  }

  get(key: unknown): Eventually<{ readonly value: unknown } | undefined> {
    return after(this.find(keyText(key)), (entry) => entry && { value: entry.value });
  }

  put(key: unknown, value: unknown): Eventually<void> {
    return this.write(keyText(key), { value }, currentEnclosure());
  }

  evict(key: unknown): Eventually<void> {
    return this.remove(keyText(key), currentEnclosure());
  }

  clear(): Eventually<void> {
    return this.remove(undefined, currentEnclosure());
  }

  get isRemote(): boolean {
    return this.#store.isRemote ?? false;
  }

  get statistics(): CacheStatistics {
    return {
      hits: this.#hits,
      misses: this.#misses,
      puts: this.#puts,
      evictions: this.#store.evictions ?? 0,
    };
  }

  addFiller(method: string): void {
    this.#fillers.add(method);
  }

  /** Where several methods fill the cache by their arguments, each has entries of its own. */
  keyOfFiller(method: string, key: string): string {
    return this.#fillers.size > 1 ? `${method}=${key}` : key;
  }

  find(key: string): Eventually<Entry | undefined> {
    if (this.#waitsForCommit && this.#isChanged(key, currentEnclosure())) return this.#count(undefined);
    try {
      const found = this.#store.get(key);
      if (!isPromise(found)) return this.#countAnswer(found);
      return (found as Promise<Entry | undefined>).then(
        (entry) => this.#countAnswer(entry),
        (error: unknown) => this.#count(this.#fail('read', error)),
      );
    } catch (error) {
      return this.#count(this.#fail('read', error));
    }
  }

  /** The outcome of a load that is under way, if this caller may have it. */
  join(key: string, enclosure: Enclosure | undefined): Promise<Entry | undefined> | undefined {
    if (this.#isChanged(key, enclosure)) return undefined;
    for (const reservation of this.#reservations.get(key) ?? []) {
      const joined = this.#mayShare(reservation.enclosure, enclosure) && reservation.load.join();
      if (joined) return joined;
    }
    return undefined;
  }

  reserve(key: string, load: Load, enclosure: Enclosure | undefined): Reservation {
    const store = this.#store;
    const fill: Reservation['fill'] = store.claim
      ? store
          .claim(key, () => this.#release(reservation))
          .catch((error: unknown) => this.#fail('read', error))
      : (entry) => entry !== undefined && after(store.set(key, entry), () => true);
    const reservation: Reservation = { key, load, enclosure, fill };
    this.#reservations.set(key, (this.#reservations.get(key) ?? new Set<Reservation>()).add(reservation));
    return reservation;
  }

  /** Ends a reservation, with the entry to store if there is one. */
  settle(reservation: Reservation, entry: Entry | undefined): Eventually<void> {
    const { enclosure } = reservation;
    if (!entry || !enclosure || !this.#waitsForCommit) return this.#fill(reservation, entry);
    const pending = enclosure.isNested ? undefined : this.#pendingIn(enclosure);
    if (!pending) return this.#fill(reservation, undefined);
    // The transaction may itself go on to change what it has loaded.
    pending.add({ commit: () => pending.changes(reservation.key) || this.#fill(reservation, entry) });
    pending.atEnd(() => this.#fill(reservation, undefined));
  }

  write(key: string, entry: Entry, enclosure: Enclosure | undefined): Eventually<void> {
    const keys = this.#spellingsOf(key);
    if (enclosure && this.#waitsForCommit) {
      const pending = enclosure.isNested ? undefined : this.#pendingIn(enclosure);
      if (!pending) return this.remove(key, enclosure);
      const commit = (): unknown => this.write(key, entry, undefined);
      return pending.add({ commit, doubt: () => this.remove(key, undefined) }, keys);
    }
    for (const each of keys) this.#reservations.delete(each);
    // Nothing says which of several methods would have given this value, so they all load again.
    const others = keys.length > 1 && this.#guard('evicted from', () => this.#store.delete(keys.slice(1)));
    const written = this.#guard('written', () => this.#replace(key, entry));
    return afterAll([others, written], () => {});
  }

  /** Without a key, all entries. */
  remove(key: string | undefined, enclosure: Enclosure | undefined): Eventually<void> {
    const keys = key === undefined ? 'all' : this.#spellingsOf(key);
    const pending = enclosure && this.#waitsForCommit && this.#pendingIn(enclosure);
    if (pending) {
      const commit = (): unknown => this.remove(key, undefined);
      return pending.add({ commit, doubt: commit }, keys);
    }
    if (keys === 'all') this.#reservations.clear();
    else for (const each of keys) this.#reservations.delete(each);
    return this.#guard('evicted from', () =>
      keys === 'all' ? this.#store.clear() : this.#store.delete(keys),
    );
  }

  /** For an eviction that must not wait. Others may load the old value again before the commit, so it is repeated. */
  removeNow(key: string | undefined, enclosure: Enclosure | undefined): Eventually<void> {
    const atCommit = enclosure && this.#waitsForCommit && this.remove(key, enclosure);
    return afterAll([atCommit, this.remove(key, undefined)], () => {});
  }

  close(): Eventually<void> {
    this.#failing.clear();
    return this.#guard('evicted from', () => this.#store.close?.());
  }

  #fill(reservation: Reservation, entry: Entry | undefined): Eventually<void> {
    const { key, fill } = reservation;
    reservation.fill = undefined;
    const filled = after(fill, (store) => {
      const kept = this.#reservations.get(key)?.has(reservation) ? entry : undefined;
      return store && this.#guard('written', () => after(store(kept), (stored) => stored && this.#puts++));
    });
    return after(filled, () => this.#release(reservation));
  }

  #release(reservation: Reservation): void {
    const others = this.#reservations.get(reservation.key);
    if (others?.delete(reservation) && others.size === 0) this.#reservations.delete(reservation.key);
  }

  #replace(key: string, entry: Entry): Eventually<void> {
    return attempt(
      () => after(this.#store.set(key, entry), () => void this.#puts++),
      (error) => {
        const rethrow = (): never => {
          throw error;
        };
        // The entry that was to be replaced is out of date.
        return attempt(() => after(this.#store.delete([key]), rethrow), rethrow);
      },
    );
  }

  #mayShare(loader: Enclosure | undefined, caller: Enclosure | undefined): boolean {
    // A load outside a transaction may be waiting for the very connection that the caller holds.
    if (!loader) return !caller;
    return (
      !this.#waitsForCommit || (!loader.isNested && loader.synchronizations === caller?.synchronizations)
    );
  }

  #spellingsOf(key: string): string[] {
    if (this.#fillers.size < 2) return [key];
    return [key, ...Array.from(this.#fillers, (method) => this.keyOfFiller(method, key))];
  }

  #isChanged(key: string, enclosure: Enclosure | undefined): boolean {
    return (enclosure && this.#pending.get(enclosure.synchronizations)?.changes(key)) ?? false;
  }

  /** Undefined once the transaction has ended. */
  #pendingIn({ synchronizations }: Enclosure): PendingWrites | undefined {
    if (!synchronizations.isOpen) return undefined;
    if (!this.#pending.has(synchronizations))
      this.#pending.set(synchronizations, new PendingWrites(synchronizations));
    return this.#pending.get(synchronizations);
  }

  #countAnswer(entry: Entry | undefined): Entry | undefined {
    if (this.#failing.size > 0) this.#failing.delete('read');
    return this.#count(entry);
  }

  #count(entry: Entry | undefined): Entry | undefined {
    if (entry) this.#hits++;
    else this.#misses++;
    return entry;
  }

  #guard(action: Action, work: () => unknown): Eventually<void> {
    return attempt(
      () => after(work(), () => void this.#failing.delete(action)),
      (error) => this.#fail(action, error),
    );
  }

  #fail(action: Action, error: unknown): undefined {
    if (this.#failing.has(action)) return undefined;
    this.#failing.add(action);
    const effect =
      action === 'evicted from' ? 'it may hold entries that are out of date' : 'methods run without it';
    this.#report(
      `the cache '${this.name}' could not be ${action}`,
      `Mend the cause. Until then ${effect}.`,
      error,
    );
    return undefined;
  }
}
