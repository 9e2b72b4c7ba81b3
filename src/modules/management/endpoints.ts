import type { IncomingMessage } from 'node:http';
import type { RunningContext } from '../../context/running-context.js';
import { maskSecrets } from '../../diagnostics/secrets.js';
import { didYouMean, listOf } from '../../diagnostics/suggest.js';
import type { Censor } from './censor.js';
import { type Answer, Refusal, json, readJson, segmentsOf } from './exchange.js';
import type { ExportedBean } from './exported-bean.js';
import type { Guard } from './guard.js';
import type { HealthChecks } from './health.js';
import { describeBeans, describeStartup } from './insights.js';
import type { ManagementMetrics } from './metrics.js';

export interface Parts {
  readonly context: RunningContext;
  readonly guard: Guard;
  readonly censor: Censor;
  readonly health: HealthChecks;
  readonly exports: ReadonlyMap<string, ExportedBean>;
  readonly metrics: ManagementMetrics | undefined;
  /** Runs work that needs the beans whole, or refuses it while they are not. */
  useBeans(work: () => Promise<object>): Promise<object>;
}

type Handler = (request: IncomingMessage) => Answer | Promise<Answer>;
/** What a path does, by HTTP method. */
type Resource = Readonly<Record<string, Handler | undefined>>;

/** Finds the answer to each request. */
export class Endpoints {
  readonly #parts: Parts;
  /** Anyone may ask for these. */
  readonly #probes: ReadonlyMap<string, Handler>;
  readonly #pages: ReadonlyMap<string, Handler>;

  constructor(parts: Parts) {
    const { context, censor, metrics } = parts;
    this.#parts = parts;
    this.#probes = new Map<string, Handler>([
      ['/health', (request) => this.#health(request)],
      ['/health/liveness', () => statusOf(true)],
      ['/health/readiness', () => statusOf(context.isReady)],
    ]);
    this.#pages = new Map<string, Handler>([
      ['/', () => json({ endpoints: this.#paths() })],
      ...(metrics ? [['/metrics', () => metrics.scrape(censor)] as const] : []),
      ['/beans', () => json(describeBeans(context.container))],
      ['/startup', () => json(describeStartup(context.container))],
      ['/exports', () => json(this.#outlines())],
    ]);
  }

  /** Never fails. */
  async answer(request: IncomingMessage): Promise<Answer> {
    const { censor } = this.#parts;
    try {
      return await this.#handlerOf(request)(request);
    } catch (error) {
      if (!(error instanceof Refusal)) return json({ error: censor.describe(error) }, 500);
      // A stranger who saw a part of the path come back masked would have guessed a secret.
      const message = this.#parts.guard.mayRead(request)
        ? maskSecrets(error.message, censor.secrets)
        : error.message;
      return json({ error: message }, error.status, error.headers);
    }
  }

  #handlerOf(request: IncomingMessage): Handler {
    const { guard } = this.#parts;
    guard.requireOwnHost(request);
    const segments = segmentsOf(request);
    const path = `/${segments.join('/')}`;
    const probe = this.#probes.get(path);
    if (!probe && !guard.mayRead(request)) guard.requireToken(request);

    const page = probe ?? this.#pages.get(path);
    const resource = page ? { GET: page } : this.#exported(segments);
    const method = request.method === 'HEAD' ? 'GET' : request.method!;
    const handler = resource[method];
    if (!handler) {
      const allowed = Object.keys(resource).filter((each) => resource[each]);
      throw new Refusal(405, `This takes only ${listOf(allowed)}.`, { allow: allowed.join(', ') });
    }
    if (method !== 'GET') guard.requireToken(request);
    return handler;
  }

  async #health(request: IncomingMessage): Promise<Answer> {
    const { context, health, guard } = this.#parts;
    const report = context.isReady ? await health.report() : undefined;
    // The shutdown may have begun meanwhile.
    if (!report || !context.isReady) return statusOf(false);
    return statusOf(report.status === 'UP', guard.mayRead(request) ? report.components : undefined);
  }

  #exported([first, name, member, ...more]: readonly string[]): Resource {
    const { exports, useBeans } = this.#parts;
    if (first === 'metrics' && name === undefined)
      throw notFound('Metrics are off. Add <management:metrics/>.');
    if (first !== 'exports' || more.length > 0)
      throw notFound(`There is nothing here. Try ${listOf(this.#paths(), 'or')}.`);
    const bean = exports.get(name!);
    if (!bean)
      throw notFound(
        `No bean of that name is exported. ${didYouMean(name!, exports.keys(), 'See /exports.')}`,
      );

    const reading =
      (work: () => Promise<object>): Handler =>
      async () =>
        json(await useBeans(work));
    const changing =
      (work: (body: unknown) => Promise<object>): Handler =>
      async (request) => {
        const body = await readJson(request);
        return json(await useBeans(() => work(body)));
      };
    if (member === undefined) return { GET: reading(() => bean.readAll()) };
    const { attributes, operations } = bean.declared;
    const attribute = attributes.find((each) => each.name === member);
    const operation = operations.find((each) => each.name === member);
    if (!attribute && !operation) {
      const names = [...attributes, ...operations].map((each) => each.name);
      throw notFound(`The bean exports nothing of that name. ${didYouMean(member, names, 'See /exports.')}`);
    }
    return {
      GET: attribute && reading(() => bean.read(attribute)),
      PUT: attribute?.takes && changing((body) => bean.write(attribute, body)),
      POST: operation && changing((body) => bean.call(operation, body)),
    };
  }

  #outlines(): object {
    const { exports, censor } = this.#parts;
    const { secrets } = censor;
    return Object.fromEntries(Array.from(exports, ([name, bean]) => [name, bean.outline(secrets)]));
  }

  #paths(): string[] {
    return [...this.#probes.keys(), ...this.#pages.keys()].filter((path) => path !== '/');
  }
}

function statusOf(isUp: boolean, components?: object): Answer {
  return json({ status: isUp ? 'UP' : 'DOWN', components }, isUp ? 200 : 503);
}

function notFound(message: string): Refusal {
  return new Refusal(404, message);
}
