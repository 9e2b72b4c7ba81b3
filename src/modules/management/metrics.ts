import type { FastifyInstance } from 'fastify';
import type { Histogram, Registry } from 'prom-client';
import type { RunningContext } from '../../context/running-context.js';
import { maskSecrets } from '../../diagnostics/secrets.js';
import { loadPeer } from '../../resources/peers.js';
import { type Noted, ROUTE_NOTE } from '../web/exchange/route-note.js';
import type { Censor } from './censor.js';
import type { Answer } from './exchange.js';
import type { ExportedBean } from './exported-bean.js';
import { readingsOf } from './readings.js';

type Library = typeof import('prom-client');

/** The attributes of `<management:metrics>`. */
export interface MetricsSettings {
  readonly process?: boolean;
}

/** Our own labels are names from source, which a password such as `pets` must not garble. */
const OUR_METRIC = /^(?:beanwire_|http_server_request_duration_seconds)/;
const OUR_LABELS: ReadonlySet<string> = new Set(['bean', 'attribute', 'cache', 'method', 'route', 'status']);
const HELP = /^# HELP \S+ /;
const LABEL = /(?<=[{,])(\w+)="((?:[^"\\]|\\.)*)"/g;

/** The monitors behind these metrics cannot be stopped, so all contexts share one set of them. */
let processMetrics: Registry | undefined;

/** Fills the registry of `<management:metrics>`. It is exported for compiled modules. */
export class ManagementMetrics {
  readonly #registry: Registry;
  readonly #settings: MetricsSettings;
  #library!: Library;
  #requests: Histogram | undefined;

  constructor(registry: unknown, settings: MetricsSettings) {
    this.#registry = registry as Registry;
    this.#settings = settings;
  }

  async afterPropertiesSet(): Promise<void> {
    this.#library = await loadPeer<Library>('prom-client', 'Serving metrics');
    if (this.#settings.process === false) return;
    if (!processMetrics) {
      processMetrics = new this.#library.Registry();
      this.#library.collectDefaultMetrics({ register: processMetrics });
    }
    for (const { name } of processMetrics.getMetricsAsArray())
      this.#registry.registerMetric(processMetrics.getSingleMetric(name)!);
  }

  /** As a plug-in of the web application, it times the requests. */
  register(application: unknown): void {
    const fastify = application as FastifyInstance;
    const requests = (this.#requests ??= new this.#library.Histogram({
      name: 'http_server_request_duration_seconds',
      help: 'How long requests took, by the pattern of their route.',
      labelNames: ['method', 'route', 'status'],
      registers: [this.#registry],
    }));
    fastify.decorateRequest(ROUTE_NOTE, null);
    fastify.addHook('onResponse', (request, reply, done) => {
      const route = (request as Noted)[ROUTE_NOTE] ?? pluginRouteOf(request.routeOptions.url);
      requests.observe({ method: request.method, route, status: reply.statusCode }, reply.elapsedTime / 1000);
      done();
    });
  }

  /** @internal Adds the metrics that are read from beans at each scrape. */
  watch(context: RunningContext, exports: () => readonly ExportedBean[]): void {
    for (const { kind, read, ...description } of readingsOf(context, exports)) {
      const metric = new this.#library[kind]({
        ...description,
        registers: [this.#registry],
        async collect() {
          const samples = await read();
          metric.reset();
          for (const [labels, value] of samples) metric.inc(labels, value);
        },
      });
    }
  }

  /** @internal */
  async scrape(censor: Censor): Promise<Answer> {
    const metrics = await this.#registry.metrics();
    const { secrets } = censor;
    const text = metrics.replace(/[^\n]+/g, (line) => withoutSecrets(line, secrets));
    return { status: 200, text, headers: { 'content-type': this.#registry.contentType } };
  }
}

/** The wildcard is the dispatcher's own, which takes every request that no plug-in has a route for. */
function pluginRouteOf(url: string | undefined): string {
  return url === undefined || url === '/*' ? '(none)' : url;
}

function withoutSecrets(line: string, secrets: readonly string[]): string {
  const help = HELP.exec(line)?.[0];
  if (help) return help + maskSecrets(line.slice(help.length), secrets);
  // The registry's default labels are on our metrics too.
  const isOurs = OUR_METRIC.test(line);
  return line.replace(LABEL, (whole, name: string, value: string) =>
    name === 'le' || name === 'quantile' || (isOurs && OUR_LABELS.has(name))
      ? whole
      : `${name}="${escaped(maskSecrets(unescaped(value), secrets))}"`,
  );
}

function unescaped(label: string): string {
  return label.replace(/\\(.)/g, (_, character: string) => (character === 'n' ? '\n' : character));
}

function escaped(text: string): string {
  return text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
}
