import { finished } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { dependenciesOf } from '../../../planning/dependencies.js';
import { SCOPED_TARGET } from '../../../planning/role-methods.js';
import type { WebDeclaration } from '../declarations.js';
import { ResponseStatusError } from '../errors.js';
import { currentRequest } from '../exchange/current.js';
import { type Outcome, WebRequest } from '../exchange/request.js';
import type { WebServices } from '../exchange/services.js';
import { decodeText } from '../http/media-type.js';
import { REQUEST_BEAN } from '../names.js';
import { endStreams } from '../results/streams.js';
import { assembleParts, assembleServices } from './assemble.js';
import { createFastify } from './create-fastify.js';
import { Dispatch, type Parts } from './dispatch.js';
import { type MappedFilter, filtersOf, runFilters } from './filters.js';
import { PROBLEM_TYPE, problemDetails, startOver } from './problems.js';
import type { Toolkit } from './toolkit.js';

export type Observer = (outcome: Outcome & { readonly request: WebRequest }) => void;

interface Observed {
  readonly observer: Observer | undefined;
}

const FORM = /^\s*application\/x-www-form-urlencoded\b/i;

/** An open web application: it takes requests from Fastify, and sees each through to its end. */
export class Site {
  fastify!: FastifyInstance;
  readonly #owner: Observed;
  readonly #services: WebServices;
  readonly #filters: readonly MappedFilter[];
  readonly #dispatch: Dispatch;
  readonly #followsRequests: boolean;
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
    this.#followsRequests = [...parts.toolkit.context.container.blueprint.plans.values()].some(
      (plan) =>
        ![REQUEST_BEAN, SCOPED_TARGET + REQUEST_BEAN].includes(plan.name) &&
        (['request', 'session'].includes(plan.scope) ||
          dependenciesOf(plan).some(({ name }) => name === REQUEST_BEAN)),
    );
  }

  /** The requests whose handlers or callbacks are still at work, whether or not their clients are waiting. */
  get running(): number {
    return this.#running;
  }

  /** Asks clients not to send more, and ends the event streams. */
  drain(): void {
    this.#isDraining = true;
    endStreams(this.#services);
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
    void (this.#followsRequests
      ? currentRequest.run(request, () => this.#serve(request))
      : this.#serve(request));
  }

  /** Never fails. */
  async #serve(request: WebRequest): Promise<void> {
    const { response } = request;
    try {
      const loading = this.#services.sessions.load(request);
      if (loading) await loading;
      if (request.hasBody && FORM.test(request.headers['content-type'] ?? ''))
        request.form = new URLSearchParams(`?${decodeText(await request.readBody(), undefined)}`);
      await (this.#filters.length > 0
        ? runFilters(this.#filters, request, () => this.#dispatch.run(request))
        : this.#dispatch.run(request));
    } catch (error) {
      await this.#fail(error, request);
    }
    for (let prepare = response.preparations?.pop(); prepare; prepare = response.preparations?.pop()) {
      try {
        await prepare();
      } catch (error) {
        await this.#fail(error, request);
      }
    }

    if (request.outcome) this.#owner.observer?.({ ...request.outcome, request });
    const isStream = typeof response.body === 'object' && 'pipe' in response.body;
    this.#send(request);
    if (request.hasEndings || isStream) {
      if (!response.isOver) await new Promise((resolve) => finished(response.fastify.raw, resolve));
      await request.end();
    }
    request.hasEnded = true;
    this.#running--;
  }

  async #fail(error: unknown, request: WebRequest): Promise<void> {
    const { responder } = this.#dispatch;
    if (request.outcome) request.outcome.error = error;
    try {
      await responder.refuse(error, request);
    } catch (unhandled) {
      // A handler that gave up because its client did has not failed.
      if (!(request.response.isOver && (unhandled as Error)?.name === 'AbortError'))
        this.#services.report(unhandled, request);
      await responder.refuse(new ResponseStatusError(500), request).catch(() => bareFailure(request));
    }
  }

  #send(request: WebRequest): void {
    const { response } = request;
    const reply = response.fastify;
    if (reply.sent) return;
    if (this.#isDraining) reply.header('connection', 'close');
    try {
      void reply.code(response.status).send(sendable(request));
    } catch (error) {
      this.#services.report(error, request);
      bareFailure(request);
      void reply.code(500).send(response.body);
    }
  }
}

function sendable({ response, fastify }: WebRequest): unknown {
  const { body } = response;
  // Node sends no body for HEAD, but Fastify would read a stream to its end all the same.
  if (fastify.method !== 'HEAD' || typeof body !== 'object' || !('pipe' in body)) return body;
  body.destroy();
  return undefined;
}

/** For when not even the error could be told in the usual way. */
function bareFailure(request: WebRequest): void {
  startOver(request);
  request.response.send(
    500,
    JSON.stringify(problemDetails(new ResponseStatusError(500), request.path)),
    PROBLEM_TYPE,
  );
}
