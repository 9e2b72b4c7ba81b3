import { once } from 'node:events';
import { type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { RunningContext } from '../../context/running-context.js';
import { Censor } from './censor.js';
import type { ExportDeclaration } from './declarations.js';
import { Endpoints } from './endpoints.js';
import { Refusal, send } from './exchange.js';
import { ExportedBean } from './exported-bean.js';
import { Guard } from './guard.js';
import { HealthChecks } from './health.js';
import type { ManagementMetrics } from './metrics.js';
import { type ManagementSettings, mistakesIn } from './settings.js';

const DEFAULT_PORT = 8081;
const DEFAULT_TIMEOUT = 3000;
const REMEDIES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'Stop what listens there, or give <management:server> another port.',
  EACCES: 'Give <management:server> a port from 1024 up.',
  EADDRNOTAVAIL: 'Give <management:server> a host that is an address of this machine.',
  ENOTFOUND: 'Give <management:server> a host that is an address of this machine.',
};

/**
 * The bean `managementServer`, of whose members `url` and `port` are meant for applications. It is built before
 * the other singletons and destroyed after them, and listens all that time. Its life cycle is only the part of
 * that in which exported beans may be used.
 */
export class ManagementServer {
  /** Whether it listens at all. */
  autoStartup = true;
  /** Once it listens, this is the real one even if 0 was asked for. */
  port: number;
  readonly #settings: ManagementSettings;
  readonly #declared: readonly ExportDeclaration[];
  readonly #metrics: ManagementMetrics | undefined;
  readonly #host: string;
  readonly #underWay = new Set<Promise<unknown>>();
  #context!: RunningContext;
  #censor!: Censor;
  #server: Server | undefined;
  #isRunning = false;

  constructor(settings: ManagementSettings, exports: string, metrics?: ManagementMetrics) {
    const [mistake] = mistakesIn(settings);
    if (mistake) throw new RangeError(`${mistake.message}. ${mistake.remedy}`);
    this.port = settings.port ?? DEFAULT_PORT;
    this.#settings = settings;
    this.#declared = (JSON.parse(exports) as ExportDeclaration[]).map((each) => ({
      ...each,
      description: settings.descriptions?.find(({ bean }) => bean === each.bean)?.text ?? each.description,
    }));
    this.#metrics = metrics;
    // An empty host would mean every address, which an unset variable must not bring about.
    this.#host = settings.host?.trim() || '127.0.0.1';
  }

  /** Where it can be reached from this machine, without a slash at the end. */
  get url(): string {
    const host = this.#host;
    const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.replace(/.*:.*/, '[$&]');
    return `http://${name}:${this.port}`;
  }

  setApplicationContext(context: unknown): void {
    this.#context = context as RunningContext;
    this.#censor = new Censor(this.#context.container);
    this.#context.container.seenSecrets.notice('token', this.#settings.token);
  }

  async afterPropertiesSet(): Promise<void> {
    const { token = '', timeout = DEFAULT_TIMEOUT, sessionRedis, quiet } = this.#settings;
    const [context, censor, metrics] = [this.#context, this.#censor, this.#metrics];
    const exports = new Map(
      this.#declared.map((each) => [each.bean, new ExportedBean(each, context, censor, timeout)]),
    );
    metrics?.watch(context, () => (this.#isRunning ? [...exports.values()] : []));
    if (!this.autoStartup) return;

    const server = (this.#server = await listen(this.#host, this.port));
    const { address, port } = server.address() as AddressInfo;
    const endpoints = new Endpoints({
      context,
      censor,
      exports,
      metrics,
      guard: new Guard(token.trim(), this.#host, address),
      health: new HealthChecks(context.container, censor, timeout, sessionRedis),
      useBeans: (work) => this.#useBeans(work),
    });
    server.on(
      'request',
      (request, response) => void endpoints.answer(request).then((answer) => send(response, answer)),
    );
    this.port = port;
    if (!quiet) process.stderr.write(`Management on ${this.url}\n`);
  }

  isAutoStartup(): boolean {
    return true;
  }

  getPhase(): number {
    return Number.MIN_SAFE_INTEGER;
  }

  isRunning(): boolean {
    return this.#isRunning;
  }

  start(): void {
    if (this.#server) this.#censor.survey();
    this.#isRunning = true;
  }

  /** The wait is bounded, since an operation may itself be waiting for the context to close. */
  async stop(): Promise<void> {
    this.#isRunning = false;
    if (this.#underWay.size === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      // A turn of the event loop lets their answers out.
      Promise.allSettled(this.#underWay).then(() => new Promise(setImmediate)),
      new Promise((resolve) => (timer = setTimeout(resolve, this.#context.patience))),
    ]);
    clearTimeout(timer);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const server = this.#server;
    if (!server) return;
    this.#server = undefined;
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  }

  #useBeans(work: () => Promise<object>): Promise<object> {
    if (!this.#isRunning) throw new Refusal(503, 'The application is starting or stopping.');
    const running: Promise<object> = work().finally(() => this.#underWay.delete(running));
    this.#underWay.add(running);
    return running;
  }
}

/** Neither the server nor a client of it keeps the process alive. */
async function listen(host: string, port: number): Promise<Server> {
  const server = createServer().on('connection', (socket) => socket.unref());
  await once(server.listen({ host, port }), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const remedy = REMEDIES[cause.code ?? ''];
    throw remedy ? new Error(`Cannot listen on ${host}:${port} (${cause.code}). ${remedy}`) : cause;
  });
  return server.unref();
}
