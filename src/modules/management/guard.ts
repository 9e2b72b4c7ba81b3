import type { IncomingMessage } from 'node:http';
import { bearerTest } from '../http/remoting/token.js';
import { Refusal } from './exchange.js';

const LOOPBACK_ADDRESS = /^(?:(?:::ffff:)?127(?:\.\d+){3}|::1)$/;

/** Decides who may see and do what. */
export class Guard {
  readonly #isBearer: ((header: string | undefined) => boolean) | undefined;
  readonly #host: string;
  readonly #isLoopback: boolean;

  /** `host` is as the document has it, and `address` what that turned out to be. */
  constructor(token: string, host: string, address: string) {
    this.#isBearer = token ? bearerTest(token) : undefined;
    this.#host = host.toLowerCase();
    this.#isLoopback = LOOPBACK_ADDRESS.test(address);
  }

  /** A web page can reach loopback by pointing its own name there, but that name is then in the Host header. */
  requireOwnHost({ headers: { host } }: IncomingMessage): void {
    if (!this.#isLoopback || host === undefined) return;
    const name = host
      .toLowerCase()
      .replace(/:\d*$/, '')
      .replace(/^\[(.*)\]$/, '$1');
    if (name === 'localhost' || name === this.#host || LOOPBACK_ADDRESS.test(name)) return;
    throw new Refusal(403, 'The Host header names another machine. Ask for localhost or 127.0.0.1.');
  }

  mayRead(request: IncomingMessage): boolean {
    return this.#isLoopback || this.#hasToken(request);
  }

  requireToken(request: IncomingMessage): void {
    if (!this.#isBearer) throw new Refusal(403, 'This needs a token, and <management:server> has none.');
    if (this.#hasToken(request)) return;
    const message = 'This needs the token, in the header Authorization: Bearer <token>.';
    throw new Refusal(401, message, { 'www-authenticate': 'Bearer' });
  }

  #hasToken({ headers }: IncomingMessage): boolean {
    return this.#isBearer?.(headers.authorization) ?? false;
  }
}
