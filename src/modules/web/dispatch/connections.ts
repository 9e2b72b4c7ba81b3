import { Server } from 'node:http';
import type { Http2Session } from 'node:http2';
import { Server as HttpsServer } from 'node:https';
import type { Server as NetServer, Socket } from 'node:net';

/** Node keeps a response there until all of it is taken. Following requests ourselves would cost each of them. */
export function isAnswering(socket: Socket): boolean {
  return Boolean((socket as { _httpMessage?: unknown })._httpMessage);
}

/**
 * Knows which connections of a server a shutdown must wait for. Node's own idea of that is wrong both ways: it waits
 * for one that a browser has only opened in advance, and cuts one whose response is ended but not yet taken.
 */
export class Connections {
  readonly #all = new Set<Socket>();
  readonly #sessions = new Set<Http2Session>();
  /** Those that can carry requests of HTTP/1. */
  readonly #carriers = new Set<Socket>();

  constructor(server: NetServer) {
    server.on('connection', (socket: Socket) => {
      // One whose upgrade was declined comes a second time.
      if (!this.#all.has(socket)) this.#all.add(socket.once('close', () => this.#all.delete(socket)));
    });
    server.on('session', (session: Http2Session) => {
      this.#sessions.add(session.once('close', () => this.#sessions.delete(session)));
    });
    if (server instanceof Server || server instanceof HttpsServer) this.#followRequests(server);
  }

  #followRequests(server: Server): void {
    server.on(server instanceof HttpsServer ? 'secureConnection' : 'connection', (socket: Socket) => {
      if (!this.#carriers.has(socket))
        this.#carriers.add(socket.once('close', () => this.#carriers.delete(socket)));
    });
    // Closing the server calls this.
    server.closeIdleConnections = () => this.closeIdle();
  }

  /** It carries another protocol from now on, and so is never idle. */
  handOver(socket: Socket): void {
    this.#carriers.delete(socket);
  }

  closeIdle(): void {
    // One of HTTP/2 lets its requests finish first.
    for (const session of this.#sessions) session.close();
    for (const socket of this.#carriers) {
      if (isAnswering(socket)) continue;
      this.#carriers.delete(socket);
      socket.destroySoon();
    }
  }

  closeAll(): void {
    for (const socket of this.#all) socket.destroy();
  }
}
