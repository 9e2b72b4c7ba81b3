import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { WebRequest } from '../exchange/request.js';
import type { Chunk, Format } from './stream-formats.js';
import type { Source } from './stream-source.js';

/** Well within the minute that proxies commonly give an idle connection. */
const HEARTBEAT_PERIOD = 15_000;
/** A source that never waits, sent to a client that keeps up, would otherwise leave no turn to anything else. */
const ITEMS_PER_TURN = 256;

/** The body of a streamed response. It asks its source for an item only when the last one has been taken. */
export class StreamBody extends Readable {
  readonly #source: Source;
  readonly #format: Format;
  readonly #request: WebRequest;
  #heartbeat: NodeJS.Timeout | undefined;
  #isPulling = false;
  #count = 0;

  constructor(source: Source, format: Format, request: WebRequest) {
    super({ highWaterMark: 0 });
    this.#source = source;
    this.#format = format;
    this.#request = request;
    const { raw } = request.response.fastify;
    // The status is sent, so only a broken connection can tell the client that it does not have everything.
    this.on('error', () => raw.destroy());
    if (format.isLive) raw.once('pipe', () => raw.flushHeaders());
    request.onEnd(() => this.destroy());
  }

  override _read(): void {
    if (this.#format.heartbeat) this.#heartbeat ??= setInterval(() => this.#beat(), HEARTBEAT_PERIOD).unref();
    // A heartbeat makes Node ask again while we still wait for an item.
    if (!this.#isPulling) void this.#pull();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearInterval(this.#heartbeat);
    done(error);
  }

  async #pull(): Promise<void> {
    this.#isPulling = true;
    try {
      const chunk = await this.#nextChunk();
      this.#isPulling = false;
      if (this.#source.isStopped) this.destroy();
      else if (chunk === undefined) this.#finish();
      else this.push(chunk);
    } catch (error) {
      this.#request.services.report(error, this.#request);
      // Not the error itself, whose message Fastify might send.
      this.destroy(new Error('The streamed result failed.'));
    }
  }

  async #nextChunk(): Promise<Chunk | undefined> {
    for (;;) {
      if (++this.#count % ITEMS_PER_TURN === 0) await setImmediate();
      const { done, value } = await this.#source.next();
      if (done) return undefined;
      const chunk = this.#format.encode(value);
      if (chunk.length > 0) return chunk;
    }
  }

  #finish(): void {
    clearInterval(this.#heartbeat);
    if (this.#format.ending) this.push(this.#format.ending());
    this.push(null);
  }

  #beat(): void {
    if (this.#isPulling && this.readableLength === 0) this.push(this.#format.heartbeat);
  }
}
