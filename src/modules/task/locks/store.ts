/** One process's bid for one run of a task. */
export interface Claim {
  readonly task: string;
  readonly trigger: string;
  readonly holder: string;
  /** For how many milliseconds it holds, by the clock of the store. */
  readonly lease: number;
}

/**
 * Keeps two things for each task: who runs it now, and the time of each trigger's last firing. The first
 * prevents an overlap, and the second a repeat by a process whose clock is behind.
 */
export interface LockStore {
  open(): Promise<void>;
  /** Takes the lock and records `time`, unless it is held or the recorded time lies within `taken`. */
  acquire(claim: Claim, time: number, taken: readonly [from: number, to: number]): Promise<boolean>;
  /** False if another has taken the lock since. */
  renew(claim: Claim): Promise<boolean>;
  release(claim: Claim, time: number): Promise<void>;
  close(): Promise<void>;
}
