import type { Eventually } from '../eventually.js';

export interface Entry {
  readonly value: unknown;
  /** Whether the method gave it through a promise. */
  readonly promised?: boolean;
}

/** Ends a claim: stores the entry if there is one and the key has not changed since. Says whether it did. */
export type Fill = (entry: Entry | undefined) => Eventually<boolean>;

/** Where one cache keeps its entries. */
export interface Store {
  /** Whether it answers with promises. */
  readonly isRemote?: boolean;
  readonly evictions?: number;
  get(key: string): Eventually<Entry | undefined>;
  set(key: string, entry: Entry): Eventually<void>;
  delete(keys: readonly string[]): Eventually<void>;
  clear(): Eventually<void>;
  /** Before a load, where other processes may change the key meanwhile. `onLost` is called if a read shows that one has. */
  claim?(key: string, onLost: () => void): Promise<Fill>;
  close?(): Promise<void>;
}
