import type { RunningContext } from '../../../context/running-context.js';
import { checkOf } from '../../web/binding/checks.js';
import type { CheckDeclaration } from '../../web/declarations.js';
import type { MessageBroker } from '../broker/message-broker.js';
import type { MessagingDeclaration } from '../mappings/declarations.js';
import { Mappings } from '../mappings/mappings.js';
import type { CloseStatus, WebSocketHandler, WebSocketSession } from '../roles.js';
import type { StompSettings } from '../settings.js';
import { limitsOf } from '../sockets/limits.js';
import type { Session } from '../sockets/session.js';
import { Client, type StompServices } from './client.js';
import { paceOf } from './heartbeats.js';

/** The handler of the STOMP endpoints. It is exported for compiled modules. */
export class StompHandler implements WebSocketHandler {
  readonly #settings: StompSettings;
  readonly #broker: MessageBroker;
  readonly #declaration: MessagingDeclaration;
  readonly #exports: readonly unknown[];
  readonly #clients = new Map<WebSocketSession, Client>();
  #services!: StompServices;

  constructor(settings: StompSettings, broker: MessageBroker, declaration: string, exports: unknown[]) {
    this.#settings = settings;
    this.#broker = broker;
    this.#declaration = JSON.parse(declaration) as MessagingDeclaration;
    this.#exports = exports;
  }

  setApplicationContext(given: unknown): void {
    const context = given as RunningContext;
    const { interceptors = [], transport, heartbeat = '10000,10000' } = this.#settings;
    const pace = paceOf(heartbeat);
    if (!pace) throw new RangeError(`'${heartbeat}' is no heartbeat. Give two numbers, as in 10000,10000.`);
    const mappings = new Mappings(context);
    this.#services = {
      context,
      broker: this.#broker,
      mappings,
      interceptors,
      limits: limitsOf(transport),
      pace,
    };
  }

  afterSingletonsInstantiated(): Promise<void> {
    return this.#services.mappings.add(this.#declaration, {
      exports: this.#exports,
      checkOf: async (check) => checkOf(await this.#sourceOf(check)),
    });
  }

  afterConnectionEstablished(session: WebSocketSession): void {
    this.#clients.set(session, new Client(session as Session, this.#services));
  }

  handleMessage(session: WebSocketSession, message: string | Buffer): Promise<void> {
    return this.#clients.get(session)!.receive(typeof message === 'string' ? Buffer.from(message) : message);
  }

  async afterConnectionClosed(session: WebSocketSession, status: CloseStatus): Promise<void> {
    const client = this.#clients.get(session);
    this.#clients.delete(session);
    await client?.end(status);
  }

  #sourceOf(check: CheckDeclaration): unknown {
    if (check === 'default') return this.#settings.validator;
    if ('export' in check) return this.#exports[check.export];
    return 'bean' in check ? this.#services.context.getBeanAsync(check.bean) : check.schema;
  }
}
