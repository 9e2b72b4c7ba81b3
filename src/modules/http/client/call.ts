import { type Addressed, HttpTimeoutError, connectionError } from './errors.js';
import type { Limits } from './options.js';

/** Node would take a longer delay for 1 ms. */
const MAX_DELAY = 2 ** 31 - 1;
const OVER = new DOMException('The call is over.', 'AbortError');

/** The life of one call: its clock, the caller's signal, and the end that frees all its connections. */
export class Call {
  readonly target: Addressed;
  readonly maxSize: number;
  readonly #limits: Required<Limits>;
  readonly #controller = new AbortController();
  readonly #callerSignal: AbortSignal | undefined;
  readonly #giveUp = (): void => this.fail(this.#callerSignal!.reason);
  #timer: NodeJS.Timeout | undefined;

  constructor(target: Addressed, limits: Required<Limits>, signal: AbortSignal | undefined) {
    signal?.throwIfAborted();
    this.target = target;
    this.maxSize = limits.maxResponseSize || Infinity;
    this.#limits = limits;
    this.#callerSignal = signal;
    signal?.addEventListener('abort', this.#giveUp);
    this.#wind(limits.timeout, `timed out after ${limits.timeout} ms`);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** An upload that is getting on has its time anew. */
  noteProgress(): void {
    this.#timer?.refresh();
  }

  fail(reason: unknown): void {
    this.#controller.abort(reason);
  }

  /** Waits for something that may well ignore the signal, as an interceptor might. */
  within<Result>(work: Promise<Result>): Promise<Result> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** The pieces of a body. In a stream only the wait for each is timed, and not what the reader does with it. */
  async *chunksOf({ body }: Response, mode: 'whole' | 'stream'): AsyncGenerator<Uint8Array> {
    if (!body) return;
    const { idleTimeout } = this.#limits;
    const reader = body.getReader();
    const failure = (error: unknown): never => {
      throw connectionError(this.target, error);
    };
    try {
      for (;;) {
        if (mode === 'stream') this.#wind(idleTimeout, `sent nothing for ${idleTimeout} ms`);
        const { done, value } = await this.within(reader.read().catch(failure));
        if (mode === 'stream') this.#wind(0);
        if (done) return;
        yield value;
      }
    } finally {
      reader.cancel().catch(() => {});
    }
  }

  /** Also drops the responses that an interceptor left unread. */
  end(): void {
    this.#wind(0);
    this.#callerSignal?.removeEventListener('abort', this.#giveUp);
    this.fail(OVER);
  }

  #wind(delay: number, message: string = ''): void {
    clearTimeout(this.#timer);
    const expire = (): void => this.fail(new HttpTimeoutError(this.target, message));
    this.#timer = delay > 0 ? setTimeout(expire, Math.min(delay, MAX_DELAY)) : undefined;
  }
}
