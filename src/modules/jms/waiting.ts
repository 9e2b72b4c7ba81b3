const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 5000;

/** Settles as `work` does, or after some time as `otherwise` does. */
export async function within<Result>(
  milliseconds: number,
  work: Promise<Result>,
  otherwise: () => Result,
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  try {
    return await Promise.race([work, late.then(otherwise)]);
  } finally {
    clearTimeout(timer);
  }
}

/** Waits longer after each failure, and by chance, so that processes do not all come back at once. The signal cuts it short. */
export function backOff(failures: number, signal: AbortSignal): Promise<void> {
  const pause = Math.min(FIRST_PAUSE * 2 ** failures, LONGEST_PAUSE) * (0.5 + Math.random() / 2);
  return new Promise((resolve) => {
    const timer = setTimeout(end, signal.aborted ? 0 : pause).unref();
    signal.addEventListener('abort', end);
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    }
  });
}

/** Work that a shutdown waits for. */
export class UnderWay {
  readonly #promises = new Set<Promise<unknown>>();

  add<Result>(work: Promise<Result>): Promise<Result> {
    const forget = (): boolean => this.#promises.delete(work);
    this.#promises.add(work);
    work.then(forget, forget);
    return work;
  }

  async ended(): Promise<void> {
    while (this.#promises.size > 0) await Promise.allSettled(this.#promises);
  }
}
