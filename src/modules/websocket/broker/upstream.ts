import { type Socket, connect } from 'node:net';
import { type Frame, FrameReader, type Headers, writeFrame } from '../stomp/frames.js';
import { Heartbeats, type Pace, paceOf } from '../stomp/heartbeats.js';

export interface Account {
  readonly host: string;
  readonly port: number;
  readonly virtualHost: string;
  readonly login: string;
  readonly passcode: string;
  readonly pace: Pace;
}

interface Listener {
  onMessage?(frame: Frame): void;
  /** Only once it was open, and unless it is being closed. */
  onLoss(error: Error): void;
}

/** The broker has sent an ERROR frame. Its words are not for clients. */
export class RefusalError extends Error {
  override name = 'RefusalError';
}

const CONNECT_TIMEOUT = 10_000;
const DISCONNECT_TIMEOUT = 2000;
const MAX_FRAME_SIZE = 128 * 1024 * 1024;
/** Waited for like a receipt. */
const CONNECTED = 'connected';

/** One STOMP 1.2 connection to a broker. */
export class Upstream {
  /** Fails if the broker cannot be reached, or refuses the account. */
  readonly opened: Promise<void>;
  readonly #socket: Socket;
  readonly #reader = new FrameReader(MAX_FRAME_SIZE);
  readonly #pace: Pace;
  readonly #listener: Listener;
  readonly #awaited = new Map<string, { resolve(): void; reject(error: Error): void }>();
  #heartbeats: Heartbeats | undefined;
  #failure: Error | undefined;
  #isOpen = false;
  #receipts = 0;

  constructor({ host, port, virtualHost, login, passcode, pace }: Account, listener: Listener) {
    this.#pace = pace;
    this.#listener = listener;
    this.#reader.version = '1.2';
    this.#socket = connect({ host, port, noDelay: true })
      .on('data', (chunk: Buffer) => this.#read(chunk))
      .on('error', (error) => this.#fail(error))
      .on('close', () => this.#fail(new Error('the connection was closed')));
    const timer = setTimeout(() => this.#fail(new Error('the broker did not answer')), CONNECT_TIMEOUT);
    this.opened = this.#expect(CONNECTED).finally(() => clearTimeout(timer));
    const headers = {
      'accept-version': '1.2',
      host: virtualHost,
      login,
      passcode,
      'heart-beat': pace.join(),
    };
    this.#socket.write(writeFrame('CONNECT', headers, undefined, '1.2'));
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** Settles when the frame is written, so that a broker that is behind holds the sender back. */
  send(command: string, headers: Headers, body?: Buffer): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#socket.write(writeFrame(command, headers, body, '1.2'), (error) =>
        error ? reject(this.#failure ?? error) : resolve(),
      );
    });
  }

  /** Settles when the broker has dealt with the frame. */
  async request(command: string, headers: Headers, body?: Buffer): Promise<void> {
    if (this.#failure) throw this.#failure;
    const receipt = String(++this.#receipts);
    await Promise.all([this.#expect(receipt), this.send(command, { ...headers, receipt }, body)]);
  }

  /** Gives the broker a moment to take what has been sent. It never fails. */
  async close(): Promise<void> {
    const cut = (): void => this.#fail(new Error('the connection was closed'));
    if (!this.#isOpen) return cut();
    this.#isOpen = false;
    const timer = setTimeout(cut, DISCONNECT_TIMEOUT);
    await this.request('DISCONNECT', {}).catch(() => {});
    clearTimeout(timer);
    cut();
  }

  #expect(receipt: string): Promise<void> {
    return new Promise((resolve, reject) => this.#awaited.set(receipt, { resolve, reject }));
  }

  #read(chunk: Buffer): void {
    this.#heartbeats?.hear();
    try {
      for (const frame of this.#reader.read(chunk)) this.#take(frame);
    } catch (error) {
      this.#fail(error as Error);
    }
  }

  #take(frame: Frame): void {
    const { command, headers, body } = frame;
    if (command === 'MESSAGE') return this.#listener.onMessage?.(frame);
    if (command === 'ERROR') throw new RefusalError(`${headers['message']}: ${body.toString().trim()}`);
    if (command === 'CONNECTED') this.#begin(paceOf(headers['heart-beat'] ?? '') ?? [0, 0]);
    const receipt = headers['receipt-id'] ?? CONNECTED;
    this.#awaited.get(receipt)?.resolve();
    this.#awaited.delete(receipt);
  }

  #begin(pace: Pace): void {
    this.#isOpen = true;
    const onSilence = (): void => this.#fail(new Error('its heart-beats stopped'));
    this.#heartbeats = new Heartbeats(this.#pace, pace, () => this.#socket.write('\n'), onSilence);
  }

  #fail(error: Error): void {
    if (this.#failure) return;
    this.#failure = error;
    this.#heartbeats?.stop();
    this.#socket.destroy();
    for (const { reject } of this.#awaited.values()) reject(error);
    this.#awaited.clear();
    if (this.#isOpen) this.#listener.onLoss(error);
    this.#isOpen = false;
  }
}
