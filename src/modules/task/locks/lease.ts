import { InvalidTaskError } from '../errors.js';
import type { Claim, LockStore } from './store.js';

export interface GuardedRun {
  /** It never rejects. */
  call(signal: AbortSignal): Promise<void>;
  readonly signal: AbortSignal;
  /** `what` follows the name of the task. */
  trouble(what: string, error: unknown): void;
}

const RENEWALS_PER_LEASE = 4;
/** A run that cannot renew is told to end while this much of its lease is left. */
const MARGIN = 0.1;

export function checkLease(lease: number): void {
  if (!(lease >= 1000 && lease <= 86_400_000))
    throw new InvalidTaskError(`the lease cannot be ${lease} ms`, 'Give from 1s to 1d.', 'lease');
}

/** Does a run, and renews its lease meanwhile. If that is lost, the signal of the run is aborted. */
export async function holding(store: LockStore, claim: Claim, since: number, run: GuardedRun): Promise<void> {
  const controller = new AbortController();
  let isHeld = true;
  let failure: unknown;
  let expiry: NodeJS.Timeout | undefined;

  function lose(reason: unknown): void {
    if (!isHeld) return;
    isHeld = false;
    run.trouble('lost its lock, and was told to stop', reason);
    controller.abort();
  }
  function extend(from: number): void {
    clearTimeout(expiry);
    const left = from + claim.lease * (1 - MARGIN) - performance.now();
    if (isHeld)
      expiry = setTimeout(
        () => lose(failure ?? new Error('The lease was not renewed in time.')),
        Math.max(left, 0),
      );
  }
  // It goes on after a loss, which keeps others out if the run takes no notice and nobody has come in between.
  async function renew(): Promise<void> {
    const askedAt = performance.now();
    try {
      if (await store.renew(claim)) extend(askedAt);
      else lose(new Error('Another process has taken it.'));
      failure = undefined;
    } catch (error) {
      failure = error;
    }
  }

  const passOn = (): void => controller.abort(run.signal.reason);
  // A firing that is claimed has to run, even at shutdown, since no other process will take it now.
  if (run.signal.aborted) passOn();
  run.signal.addEventListener('abort', passOn);
  extend(since);
  const renewing = setInterval(renew, claim.lease / RENEWALS_PER_LEASE);
  await run.call(controller.signal);
  isHeld = false;
  clearInterval(renewing);
  clearTimeout(expiry);
  run.signal.removeEventListener('abort', passOn);
}
