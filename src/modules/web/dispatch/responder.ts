import { Call } from '../arguments/call.js';
import type { RouteDeclaration } from '../declarations.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { defaultViewName, viewResult } from '../results/view-result.js';
import { discard, writeBody } from '../results/write-body.js';
import { takeFlash } from '../sessions/flash.js';
import { type Attributes, ModelAndView } from '../views/model.js';
import { redirect } from '../views/redirect.js';
import type { Views } from '../views/views.js';
import type { Advice, Handler } from './advice.js';
import { startOver, statusErrorOf, writeProblem } from './problems.js';
import type { Toolkit } from './toolkit.js';

const MAX_FORWARDS = 10;
const REDIRECT = 'redirect:';
const FORWARD = 'forward:';

/** Turns what handlers return or throw into the response. */
export class Responder {
  readonly #toolkit: Toolkit;
  readonly #views: Views;
  readonly #dispatch: (request: WebRequest) => unknown;
  readonly #forwards = new WeakMap<WebRequest, number>();

  constructor(toolkit: Toolkit, views: Views, dispatch: (request: WebRequest) => unknown) {
    this.#toolkit = toolkit;
    this.#views = views;
    this.#dispatch = dispatch;
  }

  /** Writes a result that is a body. For any other, it gives the view that is yet to be rendered. */
  take(
    result: unknown,
    { declared }: Handler,
    call: Call,
    produces: readonly string[],
  ): ModelAndView | Promise<void> | void {
    const { request, advice } = call;
    const { response } = request;
    const { status, reason } = declared;
    const isAnswered = response.isComplete || response.isTakenOver;
    const modelAndView = isAnswered ? undefined : viewResult(result, declared, call);
    if (advice.fillsModel) advice.keepModel(call, modelAndView?.model ?? call.model.asObject());
    if (isAnswered) return discard(result, request);
    if (reason !== undefined && status! >= 400) {
      discard(result, request);
      return this.refuse(new ResponseStatusError(status!, reason), request);
    }
    if (status !== undefined) response.status = status;
    return modelAndView ?? writeBody(result, request, produces, this.#toolkit);
  }

  /** For a route without a handler. */
  takeFixed(
    { view, redirect: target, keepsQuery, status }: NonNullable<RouteDeclaration['fixed']>,
    call: Call,
  ): ModelAndView | void {
    const { request } = call;
    if (view !== undefined)
      return new ModelAndView(view || defaultViewName(request), call.model.asObject(), status);
    if (target === undefined) return request.response.send(status!);
    redirect(target, undefined, request, status);
    if (!keepsQuery || request.queryString === '') return;
    const { response, queryString } = request;
    response.redirect(withQuery(response.getHeader('location')!, queryString), status);
  }

  async render({ view, model, status }: ModelAndView, { request, redirectAttributes }: Call): Promise<void> {
    const { response } = request;
    if (status !== undefined) response.status = status;
    const name = typeof view === 'string' ? view : '';
    if (name.startsWith(FORWARD)) return this.#forward(name.slice(FORWARD.length), model, request);
    if (name.startsWith(REDIRECT)) {
      const redirectStatus = response.status >= 300 && response.status < 400 ? response.status : 302;
      return redirect(name.slice(REDIRECT.length), redirectAttributes, request, redirectStatus);
    }
    await this.#views.render(view, { ...takeFlash(request), ...model }, request);
  }

  /** Answers with an exception handler, or by the status that the error has. Throws any other error on. */
  async recover(thrown: unknown, request: WebRequest, advice: Advice): Promise<void> {
    const failure = this.#toolkit.paging.blamed(thrown, request);
    const { handler, error } = advice.handlerOf(failure) ?? {};
    if (!handler) return this.refuse(failure, request);
    startOver(request);
    const call = new Call(request, advice, undefined, error);
    try {
      const taken = await this.take(await handler.method.invoke(call), handler, call, []);
      if (taken) await this.render(taken, call);
    } catch (another) {
      await this.refuse(another, request);
    }
  }

  /** Answers by the status that an error has, or else throws it. */
  async refuse(error: unknown, request: WebRequest): Promise<void> {
    const known = statusErrorOf(error);
    if (!known) throw error;
    if (known.status >= 500 && known.cause !== undefined) request.services.report(known.cause, request);
    await writeProblem(known, request, this.#views);
  }

  async #forward(target: string, model: Attributes, request: WebRequest): Promise<void> {
    const count = (this.#forwards.get(request) ?? 0) + 1;
    if (count > MAX_FORWARDS)
      throw new Error(`The request was forwarded more than ${MAX_FORWARDS} times. Look for a loop.`);
    this.#forwards.set(request, count);
    const { path, pathVariables } = request;
    const { pathname, searchParams } = new URL(target, `http://localhost${path}`);
    for (const [name, value] of Object.entries(model)) request.attributes.set(name, value);
    request.path = pathname;
    request.overrideQuery(searchParams);
    try {
      await this.#dispatch(request);
    } finally {
      // The filters and interceptors around it are to see what the client asked for.
      request.path = path;
      request.pathVariables = pathVariables;
    }
  }
}

function withQuery(location: string, query: string): string {
  const [, start, fragment] = /^([^#]*)(.*)$/.exec(location)!;
  return `${start}${start!.includes('?') ? '&' : '?'}${query}${fragment}`;
}
