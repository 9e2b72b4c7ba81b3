import type { WebRequest } from '../web/exchange/request.js';
import type { WebResponse } from '../web/exchange/response.js';

/** Who is at the other end. It may have more, such as roles. */
export interface Principal {
  readonly name: string;
}

export interface CloseStatus {
  readonly code: number;
  readonly reason: string;
}

/** What the interceptors of a handshake pass on to its session. */
export interface Handshake {
  readonly attributes: Map<unknown, unknown>;
  user: Principal | undefined;
}

/** One connection. */
export interface WebSocketSession extends Handshake {
  readonly id: string;
  /** That of the handshake, without the query. */
  readonly path: string;
  readonly pathVariables: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  readonly remoteAddress: string;
  /** The sub-protocol that was agreed on, or else empty. */
  readonly protocol: string;
  readonly isOpen: boolean;
  /** The bytes that wait for the client to take them. */
  readonly bufferedAmount: number;
  /** Sends text, or bytes as a binary message. False if the session is closed, or is cut for being too far behind. */
  sendMessage(message: string | Uint8Array): boolean;
  /** The code is 1000 by default. Messages that have not been handled yet are dropped. */
  close(code?: number, reason?: string): void;
}

/** Any of these may be async. Those of one session are called one after the other. */
export interface WebSocketHandler {
  afterConnectionEstablished?(session: WebSocketSession): unknown;
  handleTextMessage?(session: WebSocketSession, message: string): unknown;
  handleBinaryMessage?(session: WebSocketSession, message: Buffer): unknown;
  /** Takes the messages for which there is no method of their own. */
  handleMessage?(session: WebSocketSession, message: string | Buffer): unknown;
  /** The client broke the protocol or a limit. The session is closing. */
  handleTransportError?(session: WebSocketSession, error: Error): unknown;
  afterConnectionClosed?(session: WebSocketSession, status: CloseStatus): unknown;
}

export interface HandshakeInterceptor {
  /** False refuses the handshake, with a 403 unless the response has been given another status. */
  beforeHandshake?(request: WebRequest, response: WebResponse, handshake: Handshake): unknown;
  /** All interceptors have admitted it. The response has not been sent yet. */
  afterHandshake?(request: WebRequest, response: WebResponse, handshake: Handshake): unknown;
}

/** A frame from a STOMP client. */
export interface StompMessage {
  /** `CONNECT`, `SEND`, `SUBSCRIBE` and so on. */
  readonly command: string;
  readonly destination: string | undefined;
  readonly headers: Record<string, string | undefined>;
  readonly body: Buffer;
  readonly session: WebSocketSession;
}

export interface ChannelInterceptor {
  /** False or null refuses the frame, and ends the session. On `CONNECT` it may set `message.session.user`. */
  preSend(message: StompMessage): unknown;
}
