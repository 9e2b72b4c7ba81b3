import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import type { WebRequest } from '../../web/exchange/request.js';
import type { CloseStatus, Handshake, Principal, WebSocketSession } from '../roles.js';
import type { Limits } from './limits.js';

export const CloseCode = {
  normal: 1000,
  goingAway: 1001,
  protocolError: 1002,
  notAcceptable: 1003,
  badData: 1007,
  policyViolation: 1008,
  tooBig: 1009,
  serverError: 1011,
  /** Never sent: Spring's code for a client that was cut because it had stopped taking what it is sent. */
  notReliable: 4500,
} as const;

/** How long a client has to answer a close. */
const CLOSE_TIMEOUT = 5000;
const MAX_REASON_BYTES = 123;

/** The sending side of a connection, and the watch over its client. */
export class Session implements WebSocketSession {
  readonly id: string = randomUUID();
  readonly path: string;
  readonly pathVariables: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  readonly remoteAddress: string;
  readonly attributes: Map<unknown, unknown>;
  user: Principal | undefined;
  /** Why this side ended it, if it did. */
  ending: CloseStatus | undefined;
  /** Whether the messages that still wait are to be dropped. */
  isDismissed = false;
  readonly #socket: WebSocket;
  readonly #limits: Limits;
  #timer: NodeJS.Timeout | undefined;
  #owesPong = false;
  /** How many pongs are not yet written, and the latest ping that waits for them. */
  #unwritten = 0;
  #unanswered: Buffer | undefined;

  constructor(socket: WebSocket, request: WebRequest, handshake: Handshake, limits: Limits) {
    this.path = request.path;
    this.pathVariables = request.pathVariables;
    this.query = request.query;
    this.remoteAddress = request.remoteAddress;
    this.attributes = handshake.attributes;
    this.user = handshake.user;
    this.#socket = socket;
    this.#limits = limits;
    if (limits.pingInterval > 0) this.#timer = setInterval(() => this.#ping(), limits.pingInterval);
    socket.on('pong', () => (this.#owesPong = false));
    socket.on('ping', (data) => this.#answer(data));
    socket.on('close', () => clearTimeout(this.#timer));
  }

  get protocol(): string {
    return this.#socket.protocol;
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  get bufferedAmount(): number {
    return this.#socket.bufferedAmount;
  }

  sendMessage(message: string | Uint8Array): boolean {
    if (typeof message !== 'string' && !ArrayBuffer.isView(message))
      throw new TypeError('A message is a string or bytes. For an object, send JSON.stringify(value).');
    this.#cutIfBehind();
    if (this.isOpen) this.#socket.send(message);
    return this.isOpen;
  }

  close(code: number = CloseCode.normal, reason: string = ''): void {
    if (!/^(?:100[0-37-9]|101[0-4]|[34]\d{3})$/.test(String(code)))
      throw new RangeError(
        `A session cannot be closed with ${code}. Give 1000, or a code from 4000 to 4999.`,
      );
    this.isDismissed = true;
    this.end(code, reason);
  }

  /** Closes it, but leaves what has arrived to be handled. */
  end(code: number, reason: string = ''): void {
    if (!this.isOpen) return;
    const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(MAX_REASON_BYTES));
    this.#socket.close(code, reason.slice(0, read));
    this.awaitClose({ code, reason });
  }

  awaitClose(ending: CloseStatus): void {
    this.ending ??= ending;
    this.#socket.resume();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#socket.terminate(), CLOSE_TIMEOUT).unref();
  }

  /** Reads no more for now. A pong that is on its way then has to wait too. */
  pause(): void {
    this.#owesPong = false;
    this.#socket.pause();
  }

  #ping(): void {
    if (this.#owesPong) return this.#cut('The client did not answer a ping.');
    this.#owesPong = !this.#socket.isPaused;
    this.#socket.ping();
  }

  /** A client that pings and does not read would pile up pongs. The protocol lets the latest stand for all. */
  #answer(ping: Buffer): void {
    const isBehind = this.#unwritten > 0 && this.bufferedAmount > 0;
    this.#unanswered = isBehind ? ping : undefined;
    if (isBehind || !this.isOpen) return;
    this.#unwritten++;
    this.#socket.pong(ping, false, () => {
      if (--this.#unwritten === 0 && this.#unanswered) this.#answer(this.#unanswered);
    });
  }

  #cutIfBehind(): void {
    if (this.isOpen && this.bufferedAmount > this.#limits.sendBufferSize)
      this.#cut('The client is too slow.');
  }

  /** A close frame would only wait behind all the rest. */
  #cut(reason: string): void {
    this.ending ??= { code: CloseCode.notReliable, reason };
    this.#socket.terminate();
  }
}
