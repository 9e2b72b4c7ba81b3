import type { FastifyInstance } from 'fastify';
import type { RunningContext } from '../../context/running-context.js';
import type { Scope } from '../../factory/roles.js';
import type { WebDeclaration } from './declarations.js';
import { type Observer, Site } from './dispatch/site.js';
import { Toolkit } from './dispatch/toolkit.js';
import type { WebRequest } from './exchange/request.js';
import { RequestScope, requireRequest } from './request-scope.js';
import { SessionScope } from './sessions/session-scope.js';
import type { WebSettings } from './settings.js';

/**
 * The bean `beanwire.web`, which the `mvc` elements of a context make. It is exported for compiled modules: of
 * its members, only `open` is meant for applications.
 */
export class Dispatcher {
  readonly #settings: WebSettings;
  readonly #declaration: WebDeclaration;
  readonly #exports: readonly unknown[];
  #context!: RunningContext;
  #opening: Promise<Site> | undefined;
  /** @internal For tests. */
  observer: Observer | undefined;

  constructor(settings: WebSettings, declaration: string, exports: unknown[]) {
    this.#settings = settings;
    this.#declaration = JSON.parse(declaration) as WebDeclaration;
    this.#exports = exports;
  }

  static scope(name: 'request' | 'session'): Scope {
    return name === 'request' ? new RequestScope() : new SessionScope();
  }

  static currentRequest(): WebRequest {
    return requireRequest();
  }

  /** The Fastify instance, ready for `inject` or for a server of your own. */
  async open(): Promise<FastifyInstance> {
    return (await this.site()).fastify;
  }

  /** @internal */
  site(): Promise<Site> {
    return (this.#opening ??= Site.open(
      this.#declaration,
      new Toolkit(this.#context, this.#settings, this.#exports),
      this,
    ));
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
  }

  isAutoStartup(): boolean {
    return true;
  }

  /** Just before the server. */
  getPhase(): number {
    return Number.MAX_SAFE_INTEGER - 1;
  }

  isRunning(): boolean {
    return this.#opening !== undefined;
  }

  async start(): Promise<void> {
    await this.site();
  }

  /** The beans of sessions are destroyed here, while the singletons that they use still work. */
  async stop(): Promise<void> {
    const site = await this.#opening?.catch(() => undefined);
    this.#opening = undefined;
    await site?.close();
  }
}
