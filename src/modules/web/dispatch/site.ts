import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { RunningContext } from '../../../context/running-context.js';
import { dependenciesOf } from '../../../planning/dependencies.js';
import { SCOPED_TARGET } from '../../../planning/role-methods.js';
import type { WebDeclaration } from '../declarations.js';
import { ResponseStatusError } from '../errors.js';
import { currentRequest } from '../exchange/current.js';
import { type Outcome, WebRequest } from '../exchange/request.js';
import { isReadable } from '../exchange/response.js';
import type { WebServices } from '../exchange/services.js';
import { decodeText } from '../http/media-type.js';
import { REQUEST_BEAN } from '../names.js';
import { endStreams } from '../results/streams.js';
import { assembleParts, assembleServices } from './assemble.js';
import { Connections } from './connections.js';
import { createFastify } from './create-fastify.js';
import { Dispatch, type Parts } from './dispatch.js';
import { type MappedFilter, filtersOf, runFilters } from './filters.js';
import { writeBareProblem } from './problems.js';
import { send } from './send.js';
import type { Toolkit } from './toolkit.js';
import { Upgrades } from './upgrades.js';

export interface Observer {
  /** Once the session is loaded, and before any filter. */
  begin(request: WebRequest): void;
  /** Before the response is sent. */
  end(outcome: Outcome & { readonly request: WebRequest }): void;
}

interface Observed {
  readonly observer: Observer | undefined;
}

const FORM = /^\s*application\/x-www-form-urlencoded\b/i;

/** An open web application: it takes requests from Fastify, and sees each through to its end. */
export class Site {
  fastify!: FastifyInstance;
  connections!: Connections;
  readonly #owner: Observed;
  readonly #services: WebServices;
  readonly #filters: readonly MappedFilter[];
  readonly #dispatch: Dispatch;
  readonly #followsRequests: boolean;
  #upgrades: Upgrades | undefined;
  #running = 0;
  #isDraining = false;

  static async open(declaration: WebDeclaration, toolkit: Toolkit, owner: Observed): Promise<Site> {
    const parts = await assembleParts(declaration, toolkit);
    const services = await assembleServices(declaration, parts);
    const site = new Site(parts, services, await filtersOf(declaration.filters, toolkit.context), owner);
    try {
      await services.sessions.open();
      site.fastify = await createFastify(toolkit.settings, services, (request, reply) =>
        site.#take(request, reply),
      );
      site.connections = new Connections(site.fastify.server);
      site.#upgrades = await Upgrades.open(
        site.fastify.server,
        site.connections,
        parts,
        site.#dispatch.responder,
      );
      return site;
    } catch (error) {
      await services.sessions.close();
      throw error;
    }
  }

  private constructor(
    parts: Parts,
    services: WebServices,
    filters: readonly MappedFilter[],
    owner: Observed,
  ) {
    this.#owner = owner;
    this.#services = services;
    this.#filters = filters;
    this.#dispatch = new Dispatch(parts);
    this.#followsRequests = needsCurrentRequest(parts.toolkit.context);
  }

  /** The requests whose handlers or callbacks are still at work, whether or not their clients are waiting, and the WebSockets. */
  get running(): number {
    return this.#running + (this.#upgrades?.upgrader.running ?? 0);
  }

  /** Asks clients not to send more, and ends the event streams and WebSockets. */
  drain(): void {
    this.#isDraining = true;
    endStreams(this.#services);
    this.#upgrades?.upgrader.drain();
  }

  async close(): Promise<void> {
    this.drain();
    try {
      await this.fastify.close();
    } finally {
      await this.#services.sessions.close();
    }
  }

  #take(incoming: FastifyRequest, reply: FastifyReply): void {
    const request = new WebRequest(incoming, reply, this.#services);
    if (this.#owner.observer) request.outcome = {};
    this.#running++;
    if (this.#followsRequests) currentRequest.run(request, () => this.#serve(request));
    else this.#serve(request);
  }

  /** Never fails, and makes no promise for a request that needs none. */
  #serve(request: WebRequest): void {
    let work: Promise<void> | void;
    try {
      const loading = this.#services.sessions.load(request);
      const isDirect =
        !loading &&
        !request.outcome &&
        !hasForm(request) &&
        this.#filters.length === 0 &&
        !this.#upgrades?.isAsked(request);
      work = isDirect ? this.#dispatch.run(request) : this.#filter(request, loading);
    } catch (error) {
      work = Promise.reject(error as Error);
    }
    if (work || request.response.preparations) void this.#sendAfter(work, request);
    else this.#send(request);
  }

  async #filter(request: WebRequest, loading: Promise<void> | undefined): Promise<void> {
    await loading;
    this.#owner.observer?.begin(request);
    if (hasForm(request))
      request.form = new URLSearchParams(`?${decodeText(await request.readBody(), undefined)}`);
    await runFilters(
      this.#filters,
      request,
      () => this.#upgrades?.admit(request) ?? this.#dispatch.run(request),
    );
  }

  async #sendAfter(work: Promise<void> | void, request: WebRequest): Promise<void> {
    const { response } = request;
    for (let step: (() => unknown) | undefined = () => work; step; step = response.preparations?.pop()) {
      try {
        await step();
      } catch (error) {
        await this.#fail(error, request);
      }
    }
    if (!this.#upgrades?.complete(request)) return this.#send(request);
    await request.end();
    this.#running--;
  }

  #send(request: WebRequest): void {
    if (request.outcome) this.#owner.observer?.end({ ...request.outcome, request });
    const isStream = isReadable(request.response.body);
    send(request, this.#isDraining);
    if (request.hasEndings || isStream) return void this.#endLater(request);
    request.hasEnded = true;
    this.#running--;
  }

  async #endLater(request: WebRequest): Promise<void> {
    const { response } = request;
    if (!response.isOver) await response.untilOver();
    response.dropBody();
    await request.end();
    this.#running--;
  }

  async #fail(error: unknown, request: WebRequest): Promise<void> {
    const { responder } = this.#dispatch;
    if (request.outcome) request.outcome.error = error;
    try {
      await responder.refuse(error, request);
    } catch (unhandled) {
      if (!isHangUp(unhandled, request)) this.#services.report(unhandled, request);
      const failure = new ResponseStatusError(500);
      await responder.refuse(failure, request).catch(() => writeBareProblem(failure, request));
    }
  }
}

function hasForm(request: WebRequest): boolean {
  return request.hasBody && FORM.test(request.headers['content-type'] ?? '');
}

/** A handler that gave up because its client did has not failed. */
function isHangUp(error: unknown, { response, fastify }: WebRequest): boolean {
  if (!response.isOver || !error) return false;
  return error === fastify.raw.errored || (error as Error).name === 'AbortError';
}

/** Whether a bean of a context, or of one above it, must be able to ask which request it serves. */
function needsCurrentRequest(context: RunningContext | undefined): boolean {
  if (!context) return false;
  for (const plan of context.container.blueprint.plans.values()) {
    if (plan.name === REQUEST_BEAN || plan.name === SCOPED_TARGET + REQUEST_BEAN) continue;
    if (plan.scope === 'request' || plan.scope === 'session') return true;
    if (dependenciesOf(plan).some(({ name }) => name === REQUEST_BEAN)) return true;
  }
  return needsCurrentRequest(context.getParent());
}
