import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { Server as TlsServer } from 'node:tls';
import type { Duration } from '../../conversion/quantities.js';
import type { Site } from './dispatch/site.js';
import type { Dispatcher } from './dispatcher.js';

export interface ServerSettings {
  readonly port?: number;
  readonly host?: string;
  readonly shutdownTimeout?: Duration;
  readonly quiet?: boolean;
}

const DEFAULT_SHUTDOWN_TIMEOUT = 20_000;
const POLL_INTERVAL = 10;
const REMEDIES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'Stop what listens there, or give <mvc:server> another port.',
  EACCES: 'Give <mvc:server> a port from 1024 up.',
  EADDRNOTAVAIL: 'Give <mvc:server> a host that is an address of this machine.',
  ENOTFOUND: 'Give <mvc:server> a host that is an address of this machine.',
};

/** The bean of `<mvc:server>`. It is the last life cycle to start, and the first to stop. */
export class WebServer {
  /** Whether it starts with its context. */
  autoStartup = true;
  /** Once it listens, this is the real one even if 0 was asked for. */
  port: number;
  readonly #dispatcher: Dispatcher;
  readonly #settings: ServerSettings;
  readonly #host: string;
  #site: Site | undefined;

  constructor(dispatcher: Dispatcher, settings: ServerSettings) {
    const { port = 8080 } = settings;
    if (!Number.isInteger(port) || port < 0 || port > 65_535)
      throw new RangeError(
        `There is no port ${port}. Give a whole number up to 65535, or 0 for any free one.`,
      );
    this.port = port;
    this.#dispatcher = dispatcher;
    this.#settings = settings;
    // An empty host would mean every address, which an unset variable must not bring about.
    this.#host = settings.host || '127.0.0.1';
  }

  /** Where it can be reached from this machine, without a slash at the end. */
  get url(): string {
    const host = this.#host;
    const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.replace(/.*:.*/, '[$&]');
    return `${this.#site?.fastify.server instanceof TlsServer ? 'https' : 'http'}://${name}:${this.port}`;
  }

  isAutoStartup(): boolean {
    return this.autoStartup;
  }

  getPhase(): number {
    return Number.MAX_SAFE_INTEGER;
  }

  isRunning(): boolean {
    return this.#site !== undefined;
  }

  async start(): Promise<void> {
    if (this.#site) return;
    const site = await this.#dispatcher.site();
    const address = { host: this.#host, port: this.port };
    await site.fastify.listen(address).catch((cause: NodeJS.ErrnoException) => {
      const remedy = REMEDIES[cause.code ?? ''];
      throw remedy
        ? new Error(`Cannot listen on ${address.host}:${address.port} (${cause.code}). ${remedy}`)
        : cause;
    });
    this.#site = site;
    this.port = (site.fastify.server.address() as AddressInfo).port;
    if (!this.#settings.quiet) process.stderr.write(`Listening on ${this.url}\n`);
  }

  /** Takes no more requests, and gives those that are running until the `shutdown-timeout` to finish. */
  async stop(): Promise<void> {
    const site = this.#site;
    if (!site) return;
    const { fastify, connections } = site;
    const deadline = performance.now() + (this.#settings.shutdownTimeout ?? DEFAULT_SHUTDOWN_TIMEOUT);
    let isClosed = false;
    const closing = fastify.close().finally(() => (isClosed = true));
    closing.catch(() => {});
    while (!(isClosed && site.running === 0) && performance.now() < deadline) {
      site.drain();
      // A connection that was busy a moment ago would otherwise be kept alive.
      if (!fastify.server.listening) connections.closeIdle();
      await delay(POLL_INTERVAL);
    }
    connections.closeAll();
    this.#site = undefined;
    try {
      await closing;
    } finally {
      await this.#dispatcher.stop();
    }
  }
}
