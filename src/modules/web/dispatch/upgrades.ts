import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Server as TlsServer } from 'node:tls';
import type { WebRequest } from '../exchange/request.js';
import type { HandlerInterceptor, HandlerMethod } from '../roles.js';
import { type Connections, isAnswering } from './connections.js';
import type { Parts } from './dispatch.js';
import type { Responder } from './responder.js';

/** The bean whose method `open` gives the `Upgrader` of a context. */
export const UPGRADER = 'beanwire.websocket';

const SWITCHING_PROTOCOLS = 101;
/** How many Node keeps, unless a server says otherwise. */
const MAX_HEADERS = 1000;

/** Answers a handshake. `head` is what the client has sent after it. */
export type TakeOver = (socket: Socket, head: Buffer) => void;

export interface UpgradeTarget {
  readonly face: HandlerMethod;
  /** Undefined refuses, with the response as it stands. */
  admit(): Promise<TakeOver | undefined>;
}

/** What the `websocket` module is to a site. */
export interface Upgrader {
  /** The connections that are open, or whose handlers are still at work. */
  readonly running: number;
  targetOf(request: WebRequest): UpgradeTarget | undefined;
  drain(): void;
}

interface Handshake {
  readonly socket: Socket;
  readonly head: Buffer;
  takeOver?: TakeOver | undefined;
}

/**
 * Node keeps handshakes from the listeners of requests. This sends them the way of any other request, so that
 * whatever guards a path guards its WebSocket, and switches protocols only when the outermost filter has returned.
 */
export class Upgrades {
  readonly upgrader: Upgrader;
  readonly #connections: Connections;
  readonly #parts: Parts;
  readonly #responder: Responder;
  readonly #handshakes = new WeakMap<IncomingMessage, Handshake>();

  static async open(
    server: Server,
    connections: Connections,
    parts: Parts,
    responder: Responder,
  ): Promise<Upgrades | undefined> {
    const { context } = parts.toolkit;
    if (!context.container.blueprint.plans.has(UPGRADER)) return undefined;
    const bean = await context.getBeanAsync<{ open(): Promise<Upgrader> }>(UPGRADER);
    const upgrades = new Upgrades(await bean.open(), connections, parts, responder);
    server.on('upgrade', (incoming, socket, head) =>
      upgrades.#take(server, incoming, socket as Socket, head),
    );
    return upgrades;
  }

  private constructor(upgrader: Upgrader, connections: Connections, parts: Parts, responder: Responder) {
    this.upgrader = upgrader;
    this.#connections = connections;
    this.#parts = parts;
    this.#responder = responder;
  }

  isAsked({ headers, fastify }: WebRequest): boolean {
    return headers.upgrade !== undefined && this.#handshakes.has(fastify.raw);
  }

  /** Undefined unless this is a handshake for the path of a WebSocket. */
  admit(request: WebRequest): Promise<void> | undefined {
    const target = this.isAsked(request) ? this.upgrader.targetOf(request) : undefined;
    return target && this.#intercept(target, request);
  }

  /** Whether the connection has been taken over. A filter may have refused it after it was admitted. */
  complete(request: WebRequest): boolean {
    const { response, fastify } = request;
    const { socket, head, takeOver } = this.#handshakes.get(fastify.raw) ?? {};
    if (!takeOver || response.status !== SWITCHING_PROTOCOLS || response.isTakenOver) return false;
    response.fastify.hijack().raw.detachSocket(socket!);
    this.#connections.handOver(socket!);
    try {
      takeOver(socket!, head!);
    } catch (error) {
      request.services.report(error, request);
      socket!.destroy();
    }
    return true;
  }

  #take(server: Server, incoming: IncomingMessage, socket: Socket, head: Buffer): void {
    if (isAnswering(socket)) return void socket.destroy();
    if (mayLackHeaders(server, incoming)) return refuseHeaders(socket);
    if (!isHandshake(incoming)) return decline(server, incoming, socket, head);
    const response = new ServerResponse(incoming);
    response.shouldKeepAlive = false;
    response.once('finish', () => socket.destroySoon()).assignSocket(socket);
    // Node has taken its own listeners off.
    socket.on('error', () => {}).on('drain', () => response.socket && response.emit('drain'));
    this.#handshakes.set(incoming, { socket, head });
    server.emit('request', incoming, response);
  }

  async #intercept({ face, admit }: UpgradeTarget, request: WebRequest): Promise<void> {
    const { response, segments } = request;
    const passed: HandlerInterceptor[] = [];
    let failure: unknown;
    try {
      for (const { interceptor, sees } of this.#parts.interceptors) {
        if (!sees(segments)) continue;
        if ((await interceptor.preHandle?.(request, response, face)) === false || response.isComplete) return;
        passed.unshift(interceptor);
      }
      const takeOver = await admit();
      if (takeOver) response.send(SWITCHING_PROTOCOLS);
      for (const interceptor of passed) await interceptor.postHandle?.(request, response, face, undefined);
      this.#handshakes.get(request.fastify.raw)!.takeOver = takeOver;
    } catch (error) {
      failure = error;
      response.status = 200;
      await this.#responder.recover(error, request, this.#parts.advice);
    } finally {
      for (const interceptor of passed) await interceptor.afterCompletion?.(request, response, face, failure);
    }
  }
}

/** Node drops those past its limit. If Content-Length were one, the body would be read as another request. */
function mayLackHeaders({ maxHeadersCount }: Server, { rawHeaders }: IncomingMessage): boolean {
  return rawHeaders.length >= 2 * ((maxHeadersCount ?? MAX_HEADERS) || Infinity);
}

function refuseHeaders(socket: Socket): void {
  socket
    .on('error', () => {})
    .write('HTTP/1.1 431 Request Header Fields Too Large\r\nConnection: close\r\n\r\n');
  socket.destroySoon();
}

function isHandshake({ method, headers }: IncomingMessage): boolean {
  const hasBody = 'transfer-encoding' in headers || Number(headers['content-length']) > 0;
  return method === 'GET' && !hasBody && headers.upgrade?.toLowerCase() === 'websocket';
}

/** Some clients offer h2c with every request. Node has stopped parsing, so it is given the request anew, without the offer. */
function decline(server: Server, incoming: IncomingMessage, socket: Socket, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = incoming;
  const lines = rawHeaders.flatMap((name, index) =>
    index % 2 === 1 || /^upgrade$/i.test(name) ? [] : `${name}: ${rawHeaders[index + 1]}\r\n`,
  );
  const start = Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1');
  socket.unshift(Buffer.concat([start, head]));
  server.emit(server instanceof TlsServer ? 'secureConnection' : 'connection', socket);
}
