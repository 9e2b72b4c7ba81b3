import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Server as TlsServer } from 'node:tls';

/**
 * Knows which connections of a server a shutdown must wait for. Node's own idea of that is wrong both ways: it waits
 * for one that a browser has only opened in advance, and cuts one whose response is ended but not yet taken.
 */
export class Connections {
  readonly #all = new Set<Socket>();
  /** Those that can carry requests, each with the response that is the last in its line. */
  readonly #latest = new Map<Socket, ServerResponse | undefined>();

  constructor(server: Server) {
    server.on('connection', (socket: Socket) => {
      this.#all.add(socket.once('close', () => this.#all.delete(socket)));
    });
    // A server for HTTP/2 has sessions, which Fastify closes.
    if (!server.closeIdleConnections) return;
    server.on(server instanceof TlsServer ? 'secureConnection' : 'connection', (socket: Socket) => {
      socket.once('close', () => this.#latest.delete(socket));
      this.#latest.set(socket, undefined);
    });
    server.prependListener('request', ({ socket }: IncomingMessage, response: ServerResponse) => {
      if (this.#latest.has(socket)) this.#latest.set(socket, response);
    });
    // Closing the server calls this.
    server.closeIdleConnections = () => this.closeIdle();
  }

  closeIdle(): void {
    for (const [socket, response] of this.#latest) {
      if (response && !response.writableFinished) continue;
      this.#latest.delete(socket);
      socket.destroySoon();
    }
  }

  closeAll(): void {
    for (const socket of this.#all) socket.destroy();
  }
}
