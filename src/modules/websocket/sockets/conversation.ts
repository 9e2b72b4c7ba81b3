import type { WebSocket } from 'ws';
import type { RunningContext } from '../../../context/running-context.js';
import { reportFailure } from '../failures.js';
import type { CloseStatus, WebSocketHandler } from '../roles.js';
import { ScopedBeans, currentBeans } from './scope.js';
import { CloseCode, type Session } from './session.js';

export interface Surroundings {
  readonly context: RunningContext;
  readonly usesScope: boolean;
  /** Runs work outside the request of the handshake, and outside any transaction. */
  readonly detached: (work: () => void) => void;
}

/** With more calls waiting, the connection is not read, which holds the client back. */
const MAX_WAITING = 16;

/** Tells a handler what happens on one connection, one call at a time. */
export class Conversation {
  /** Settles when the connection is closed, its handler is done, and its beans are destroyed. */
  readonly ended: Promise<void>;
  readonly #socket: WebSocket;
  readonly #session: Session;
  readonly #handlerName: string;
  readonly #surroundings: Surroundings;
  readonly #beans = new ScopedBeans();
  readonly #waiting: (() => unknown)[] = [];
  #handler: WebSocketHandler = {};
  #isWorking = false;

  constructor(socket: WebSocket, session: Session, handlerName: string, surroundings: Surroundings) {
    this.#socket = socket;
    this.#session = session;
    this.#handlerName = handlerName;
    this.#surroundings = surroundings;
    socket.on('message', (data, isBinary) =>
      this.#receive(isBinary ? detach(data as Buffer) : data.toString()),
    );
    socket.on('error', (error) => this.#breakOff(error));
    this.ended = new Promise((resolve) => {
      socket.on('close', (code, reason) => {
        this.#finish(session.ending ?? { code, reason: reason.toString() });
        this.#add(resolve);
      });
    });
    this.#add(async () => {
      this.#handler = await surroundings.context.getBeanAsync<WebSocketHandler>(handlerName);
      await this.#handler.afterConnectionEstablished?.(session);
    });
  }

  #receive(message: string | Buffer): void {
    const session = this.#session;
    if (session.ending) return;
    this.#add(() => session.isDismissed || this.#handle(message));
    if (this.#waiting.length > MAX_WAITING && session.isOpen) session.pause();
  }

  #handle(message: string | Buffer): unknown {
    const [handler, session] = [this.#handler, this.#session];
    const isText = typeof message === 'string';
    if (isText && handler.handleTextMessage) return handler.handleTextMessage(session, message);
    if (!isText && handler.handleBinaryMessage) return handler.handleBinaryMessage(session, message);
    if (handler.handleMessage) return handler.handleMessage(session, message);
    if (handler.handleTextMessage || handler.handleBinaryMessage)
      session.close(CloseCode.notAcceptable, `${isText ? 'Text' : 'Binary'} messages are not taken.`);
    return undefined;
  }

  /** `ws` has sent its close frame by now. */
  #breakOff(error: NodeJS.ErrnoException): void {
    this.#session.awaitClose({ code: closeCodeOf(error), reason: error.message });
    this.#add(() => this.#handler.handleTransportError?.(this.#session, error));
  }

  #finish(status: CloseStatus): void {
    this.#add(() => this.#handler.afterConnectionClosed?.(this.#session, status));
    this.#add(() => this.#beans.destroy((error) => this.#report(error)));
  }

  #add(call: () => unknown): void {
    this.#waiting.push(call);
    if (this.#isWorking) return;
    this.#isWorking = true;
    const { detached, usesScope } = this.#surroundings;
    detached(() => void (usesScope ? currentBeans.run(this.#beans, () => this.#work()) : this.#work()));
  }

  async #work(): Promise<void> {
    for (let call = this.#waiting.shift(); call; call = this.#waiting.shift()) {
      try {
        await call();
      } catch (error) {
        this.#session.close(CloseCode.serverError);
        this.#report(error);
      }
    }
    this.#isWorking = false;
    if (this.#socket.isPaused) this.#socket.resume();
  }

  #report(error: unknown): void {
    const subject = `'${this.#handlerName}', the handler of the WebSocket ${this.#session.path},`;
    reportFailure(this.#surroundings.context, subject, error);
  }
}

/** `ws` gives a view of the chunk that it read, all of which would live as long as the smallest message. */
function detach(bytes: Buffer): Buffer {
  return bytes.length === bytes.buffer.byteLength ? bytes : Buffer.from(new Uint8Array(bytes).buffer);
}

/** The one that `ws` has sent. */
function closeCodeOf({ code = '' }: NodeJS.ErrnoException): number {
  if (code === 'WS_ERR_INVALID_UTF8') return CloseCode.badData;
  if (code === 'WS_ERR_TOO_MANY_BUFFERED_PARTS') return CloseCode.policyViolation;
  return code.startsWith('WS_ERR_UNSUPPORTED_') ? CloseCode.tooBig : CloseCode.protocolError;
}
