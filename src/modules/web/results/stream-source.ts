import { AsyncResource } from 'node:async_hooks';
import type { Readable } from 'node:stream';
import type { WebRequest } from '../exchange/request.js';

type Step = IteratorResult<unknown, unknown>;

/** How long the end of a request waits for a generator, which cannot be stopped in the middle of an `await`. */
const PATIENCE = 3000;
const DONE: Step = { done: true, value: undefined };
const STOPPING_CODES = new Set<unknown>(['ABORT_ERR', 'ERR_STREAM_PREMATURE_CLOSE']);

/** The items of a stream or other async iterable, which runs in the request's async context and ends with it. */
export class Source {
  /** Whether it is one of Node's or the web's streams. */
  readonly isStream: boolean;
  readonly #request: WebRequest;
  readonly #iterator: AsyncIterator<unknown>;
  readonly #context = new AsyncResource('beanwire.stream');
  #peeked: Step | undefined;
  #pending: Promise<unknown> | undefined;
  #interrupt: ((step: Step) => void) | undefined;
  #isDone = false;
  #stopping: Promise<void> | undefined;

  constructor(items: AsyncIterable<unknown>, request: WebRequest) {
    const ofStream = streamIterator(items);
    this.isStream = ofStream !== undefined;
    this.#iterator = ofStream ?? items[Symbol.asyncIterator]();
    this.#request = request;
    request.response.fastify.raw.prependOnceListener('close', () => this.stopAtEnd(true));
  }

  get isStopped(): boolean {
    return this.#stopping !== undefined;
  }

  /** Waits for the first item, and leaves it for `next`. */
  async peek(): Promise<Step> {
    return (this.#peeked ??= await this.next());
  }

  /** Says that it is done as soon as the source is stopped, whatever that is waiting for. */
  next(): Promise<Step> {
    const peeked = this.#peeked;
    this.#peeked = undefined;
    if (peeked || this.#stopping) return Promise.resolve(peeked ?? DONE);
    return new Promise((resolve, reject) => {
      this.#interrupt = resolve;
      this.#pending = this.#advance().then(resolve, (error) =>
        this.#stopping ? this.#reportLate(error) : reject(error),
      );
    });
  }

  /**
   * Puts its clean-up ahead of all that the request is to do at its end so far. A generator may make a
   * request-scoped bean at any time, so this is called again when the response closes.
   */
  stopAtEnd(isOver: boolean = this.#request.response.isOver): void {
    this.#request.onEnd(() => this.#stop());
    if (isOver) void this.#stop();
  }

  async #advance(): Promise<Step> {
    const step = await this.#context.runInAsyncScope(() => this.#iterator.next());
    if (step.done) this.#isDone = true;
    return step;
  }

  #stop(): Promise<void> {
    this.#interrupt?.(DONE);
    return (this.#stopping ??= this.#isDone ? Promise.resolve() : this.#cleanUp());
  }

  #cleanUp(): Promise<void> {
    const returned = this.#context.runInAsyncScope(async () => this.#iterator.return?.());
    const cleaned = Promise.all([this.#pending, returned.catch((error) => this.#reportLate(error))]);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE);
      void cleaned.then(() => resolve(clearTimeout(timer)));
    });
  }

  /** That it was told to stop is no fault. */
  #reportLate(error: unknown): void {
    const { name, code } = Object(error) as NodeJS.ErrnoException;
    if (name !== 'AbortError' && !STOPPING_CODES.has(code))
      this.#request.services.report(error, this.#request);
  }
}

/** The iterators that streams have of their own do not let go before they are started, nor while they wait. */
function streamIterator(items: AsyncIterable<unknown>): AsyncIterator<unknown> | undefined {
  if ('getReader' in items) {
    const reader = (items as ReadableStream<unknown>).getReader();
    // One that has failed refuses to be cancelled, with the error that reading gave already.
    const hasFailed = reader.closed.then(
      () => false,
      () => true,
    );
    return {
      next: () => reader.read() as Promise<Step>,
      async return() {
        await reader.cancel().catch(async (error: unknown) => (await hasFailed) || Promise.reject(error));
        return DONE;
      },
    };
  }
  if (!('pipe' in items && 'destroy' in items)) return undefined;
  // Reading gives the error, and until then it must not go unheard.
  const stream = (items as Readable).on('error', () => {});
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async return() {
      stream.destroy();
      return DONE;
    },
  };
}
