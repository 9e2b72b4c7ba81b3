import { type IncomingMessage, validateHeaderName, validateHeaderValue } from 'node:http';
import type { WebSocket, WebSocketServer } from 'ws';
import type { TakeOver, UpgradeTarget, Upgrader } from '../../web/dispatch/upgrades.js';
import { ResponseStatusError } from '../../web/errors.js';
import type { WebRequest } from '../../web/exchange/request.js';
import type { WebResponse } from '../../web/exchange/response.js';
import { PathPattern, comparePatterns } from '../../web/http/path-pattern.js';
import type { Handshake, HandshakeInterceptor } from '../roles.js';
import type { EndpointSettings } from '../settings.js';
import { Conversation, type Surroundings } from './conversation.js';
import { type Limits, limitsOf } from './limits.js';
import { originCheck } from './origins.js';
import { CloseCode, Session } from './session.js';

interface Endpoint {
  readonly pattern: PathPattern;
  readonly handler: string;
  readonly interceptors: readonly HandshakeInterceptor[];
  readonly limits: Limits;
  readonly server: WebSocketServer;
  readonly admitsOrigin: (request: WebRequest) => boolean;
}

/** `ws` writes these, or they have no place in a 101. */
const NOT_COPIED = /^(?:connection|upgrade|content-|transfer-encoding|sec-websocket-)/i;

const MIN_FRAGMENTS = 256;

/** The WebSocket paths of one open site, and their sessions. */
export class Endpoints implements Upgrader {
  readonly #endpoints: readonly Endpoint[];
  readonly #surroundings: Surroundings;
  readonly #sessions = new Set<Session>();
  readonly #headers = new WeakMap<IncomingMessage, readonly string[]>();
  #isDraining = false;

  constructor(all: readonly EndpointSettings[], Server: typeof WebSocketServer, surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.#endpoints = all
      .flatMap((settings) => this.#endpointsOf(settings, Server))
      .sort((a, b) => comparePatterns(a.pattern, b.pattern));
  }

  get running(): number {
    return this.#sessions.size;
  }

  targetOf(request: WebRequest): UpgradeTarget | undefined {
    for (const endpoint of this.#endpoints) {
      const variables = endpoint.pattern.match(request.segments);
      if (!variables) continue;
      request.pathVariables = variables;
      const face = { beanName: endpoint.handler, methodName: undefined, pattern: endpoint.pattern.text };
      return { face, admit: () => this.#admit(endpoint, request) };
    }
    return undefined;
  }

  drain(): void {
    this.#isDraining = true;
    for (const session of this.#sessions) session.end(CloseCode.goingAway);
  }

  #endpointsOf(settings: EndpointSettings, Server: typeof WebSocketServer): Endpoint[] {
    const { mappings, interceptors = [] } = settings;
    const limits = limitsOf(settings.transport);
    const admitsOrigin = originCheck(settings);
    return mappings.flatMap(({ path, handler, subProtocols = [] }) => {
      const server = new Server({
        noServer: true,
        clientTracking: false,
        autoPong: false,
        maxPayload: limits.messageSize,
        // However small, each holds on to the chunk that it was read in.
        maxFragments: Math.max(MIN_FRAGMENTS, Math.ceil(limits.messageSize / 1024)),
        handleProtocols: (offered) => subProtocols.find((protocol) => offered.has(protocol)) ?? false,
      });
      server.on('headers', (lines, incoming) => lines.push(...this.#headers.get(incoming)!));
      const shared = { handler, interceptors, limits, server, admitsOrigin };
      return pathsIn(path).map((text) => ({ ...shared, pattern: new PathPattern(text) }));
    });
  }

  async #admit(endpoint: Endpoint, request: WebRequest): Promise<TakeOver | undefined> {
    if (!endpoint.admitsOrigin(request))
      throw new ResponseStatusError(403, 'Pages of that origin may not open this WebSocket.');
    const { response } = request;
    const handshake: Handshake = { attributes: new Map(), user: undefined };
    for (const interceptor of endpoint.interceptors) {
      const verdict = await interceptor.beforeHandshake?.(request, response, handshake);
      if (verdict !== false && !response.isComplete) continue;
      if (response.status === 200 && !response.isComplete) throw new ResponseStatusError(403);
      return undefined;
    }
    for (const interceptor of endpoint.interceptors.toReversed())
      await interceptor.afterHandshake?.(request, response, handshake);
    if (response.isComplete) return undefined;
    return (socket, head) => {
      const { raw } = request.fastify;
      this.#headers.set(raw, headerLinesOf(response));
      endpoint.server.handleUpgrade(raw, socket, head, (opened) =>
        this.#begin(opened, new Session(opened, request, handshake, endpoint.limits), endpoint.handler),
      );
    };
  }

  #begin(socket: WebSocket, session: Session, handler: string): void {
    this.#sessions.add(session);
    const { ended } = new Conversation(socket, session, handler, this.#surroundings);
    void ended.then(() => this.#sessions.delete(session));
    if (this.#isDraining) session.end(CloseCode.goingAway);
  }
}

/** A comma within braces belongs to a regular expression. */
export function pathsIn(list: string): string[] {
  return list.split(/,(?![^{]*\})/).flatMap((path) => path.trim() || []);
}

/** What filters and interceptors have set, such as the cookie of a new HTTP session. */
function headerLinesOf(response: WebResponse): string[] {
  const headers = Object.entries(response.fastify.getHeaders()).filter(([name]) => !NOT_COPIED.test(name));
  return headers.flatMap(([name, values = []]) =>
    [values].flat().map((value) => {
      validateHeaderName(name);
      validateHeaderValue(name, String(value));
      return `${name}: ${value}`;
    }),
  );
}
