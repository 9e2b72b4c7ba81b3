import { AsyncLocalStorage } from 'node:async_hooks';
import type { RunningContext } from '../../../context/running-context.js';
import type { JmsConnection } from '../connection.js';
import { checked } from '../settings.js';
import { Handler, type HandlerDeclaration } from './handler.js';
import type { ListenerOptions } from './options.js';
import { Routes } from './routes.js';
import { Shift } from './shift.js';

/** Before the web server starts, and after it has stopped. */
const PHASE = Number.MAX_SAFE_INTEGER - 1000;

/** The bean that each `<jms:listener>` and `@JmsListener` makes. Applications may `stop` and `start` it. */
export class MessageListenerContainer {
  readonly #connection: JmsConnection;
  readonly #options: ListenerOptions;
  readonly #handler: Handler;
  readonly #routes: Routes;
  /** A handler must not inherit the transaction or request of whoever sent the message or called `start`. */
  readonly #detached = AsyncLocalStorage.snapshot();
  #context!: RunningContext;
  #shift: Shift | undefined;
  /** Starts and stops take turns. */
  #change: Promise<void> = Promise.resolve();

  constructor(connection: JmsConnection, options: ListenerOptions, declaration: string, classes: unknown[]) {
    this.#connection = connection;
    this.#options = checked(options);
    this.#handler = new Handler(JSON.parse(declaration) as HandlerDeclaration, classes, this.#options);
    this.#routes = new Routes(this.#options);
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  async afterPropertiesSet(): Promise<void> {
    for (const queue of this.#routes.lasting) await this.#connection.keep(queue);
  }

  isAutoStartup(): boolean {
    return this.#options.autoStartup ?? true;
  }

  getPhase(): number {
    return this.#options.phase ?? PHASE;
  }

  /** True until the last handler has ended. */
  isRunning(): boolean {
    return this.#shift !== undefined;
  }

  start(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#shift) return;
      await this.#handler.verify(this.#context);
      const parts = {
        connection: this.#connection,
        context: this.#context,
        handler: this.#handler,
        routes: this.#routes,
        options: this.#options,
      };
      this.#shift = new Shift(parts, this.#detached);
      try {
        await this.#shift.begin();
      } catch (error) {
        await this.#end();
        throw error;
      }
    });
  }

  /** Takes no more messages, and waits for those that are being handled. So a handler must not await it. */
  stop(): Promise<void> {
    return this.#inTurn(() => this.#end());
  }

  async #end(): Promise<void> {
    await this.#shift?.end();
    this.#shift = undefined;
  }

  #inTurn(change: () => Promise<void>): Promise<void> {
    return (this.#change = this.#change.then(change, change));
  }
}
