import { isUtf8 } from 'node:buffer';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SessionConnectedEvent, SessionDisconnectEvent, announce } from '../events.js';
import { StompError, reportFailure } from '../failures.js';
import type { ChannelInterceptor, CloseStatus, StompMessage } from '../roles.js';
import type { Limits } from '../sockets/limits.js';
import { CloseCode, type Session } from '../sockets/session.js';
import { type Frame, FrameReader, type Headers, type Version, writeFrame } from './frames.js';
import { Heartbeats, type Pace, paceOf } from './heartbeats.js';
import { Traffic, type TrafficServices } from './traffic.js';

export interface StompServices extends TrafficServices {
  readonly interceptors: readonly ChannelInterceptor[];
  readonly limits: Limits;
  readonly pace: Pace;
}

const VERSIONS: readonly Version[] = ['1.2', '1.1', '1.0'];
/** How many milliseconds the frames of one client may take before others have their turn. */
const TIME_SLICE = 10;

/** One STOMP session from its CONNECT to its end: frames in and out, heart-beats, receipts and errors. */
export class Client {
  readonly #session: Session;
  readonly #services: StompServices;
  readonly #reader: FrameReader;
  readonly #deadline: NodeJS.Timeout;
  #heartbeats: Heartbeats | undefined;
  #traffic: Traffic | undefined;
  /** The frame that is being handled. */
  #current: Frame | undefined;
  /** The milliseconds that its frames have taken since it last gave way. */
  #spent = 0;

  constructor(session: Session, services: StompServices) {
    const { messageSize, timeToFirstMessage } = services.limits;
    this.#session = session;
    this.#services = services;
    this.#reader = new FrameReader(messageSize);
    this.#deadline = setTimeout(() => this.#refuse('No CONNECT frame came in time.'), timeToFirstMessage);
  }

  async receive(chunk: Buffer): Promise<void> {
    try {
      for (const frame of this.#reader.read(chunk)) {
        if (this.#session.isDismissed) return;
        this.#current = frame;
        const start = performance.now();
        await this.#handle(frame);
        this.#spent += performance.now() - start;
        if (this.#spent > TIME_SLICE) await this.#giveWay();
        this.#current = undefined;
      }
      this.#heartbeats?.hear();
    } catch (error) {
      if (error instanceof StompError) return this.#refuse(error.message);
      const { command = 'frame', headers } = this.#current ?? {};
      const destination = headers?.['destination'] ? ` to ${JSON.stringify(headers['destination'])}` : '';
      this.#refuse('The frame could not be handled.', CloseCode.serverError);
      reportFailure(this.#services.context, `a STOMP ${command}${destination}`, error);
    }
  }

  async end(status: CloseStatus): Promise<void> {
    clearTimeout(this.#deadline);
    this.#heartbeats?.stop();
    if (!this.#traffic) return;
    await this.#traffic.close();
    await announce(this.#services.context, new SessionDisconnectEvent(this.#session, status));
  }

  /** One message may hold thousands of frames, and awaiting them lets no other connection be read. */
  #giveWay(): Promise<void> {
    this.#spent = 0;
    return nextTurn();
  }

  async #handle({ command: written, headers, body }: Frame): Promise<void> {
    const command = written === 'STOMP' ? 'CONNECT' : written;
    if (command === 'CONNECT' && this.#traffic) throw new StompError('The session is connected already.');
    if (command !== 'CONNECT' && !this.#traffic) throw new StompError('The first frame must be CONNECT.');
    const message: StompMessage = {
      command,
      headers,
      body,
      session: this.#session,
      get destination() {
        return headers['destination'];
      },
    };
    for (const interceptor of this.#services.interceptors) {
      const verdict = await interceptor.preSend(message);
      if (verdict === false || verdict === null) throw new StompError('Access is denied.');
    }
    if (command === 'CONNECT') return this.#connect(headers);

    await (command === 'DISCONNECT' ? this.#traffic!.close() : this.#traffic!.handle(message));
    if (headers['receipt'] !== undefined) this.#write('RECEIPT', { 'receipt-id': headers['receipt'] });
    if (command === 'DISCONNECT') this.#session.close(CloseCode.normal);
  }

  async #connect(headers: Headers): Promise<void> {
    const [session, services] = [this.#session, this.#services];
    const accepted = (headers['accept-version'] ?? '1.0').split(',').map((each) => each.trim());
    const version = VERSIONS.find((each) => accepted.includes(each));
    const pace = paceOf(headers['heart-beat'] ?? '0,0');
    if (!version) return this.#refuse('No version is shared.', undefined, { version: '1.0,1.1,1.2' });
    if (!pace) throw new StompError('The frame has a malformed heart-beat.');

    const write = (delivered: Headers, body: Buffer): void => this.#write('MESSAGE', delivered, body);
    const onLoss = (reason: string): void => this.#refuse(reason, CloseCode.serverError);
    this.#traffic = await Traffic.open({ session, version, write, onLoss }, services);
    this.#reader.version = version;
    clearTimeout(this.#deadline);
    const beats = version !== '1.0';
    const agreed = { version, session: session.id, 'heart-beat': beats ? services.pace.join() : undefined };
    this.#write('CONNECTED', { ...agreed, 'user-name': this.#traffic.user });
    if (beats) this.#startHeartbeats(pace);
    await announce(services.context, new SessionConnectedEvent(session));
  }

  #startHeartbeats(pace: Pace): void {
    // Its beats wait in line while a frame is handled.
    const onSilence = (): void => void (this.#current || this.#refuse('The heart-beats stopped.'));
    this.#heartbeats = new Heartbeats(
      this.#services.pace,
      pace,
      () => this.#session.sendMessage('\n'),
      onSilence,
    );
  }

  #write(command: string, headers: Headers, body?: Buffer): void {
    if (!this.#session.isOpen) return;
    const frame = writeFrame(command, headers, body, this.#reader.version);
    const isText = !body || (headers['content-type'] !== 'application/octet-stream' && isUtf8(body));
    this.#session.sendMessage(isText ? frame.toString() : frame);
  }

  #refuse(message: string, code: number = CloseCode.protocolError, headers: Headers = {}): void {
    this.#write('ERROR', { message, 'receipt-id': this.#current?.headers['receipt'], ...headers });
    this.#session.close(code);
  }
}
