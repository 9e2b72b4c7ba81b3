import { isThenable } from '../../../conversion/values.js';
import { Call } from '../arguments/call.js';
import { type Cors, isPreflight } from '../cors/cors.js';
import type { WebRequest } from '../exchange/request.js';
import { noteRoute } from '../exchange/route-note.js';
import type { StaticResources } from '../resources/static-resources.js';
import type { HandlerInterceptor, HandlerMethod } from '../roles.js';
import type { ModelAndView } from '../views/model.js';
import type { Views } from '../views/views.js';
import type { Advice } from './advice.js';
import { Responder } from './responder.js';
import type { Match, Router } from './router.js';
import type { Route } from './routes.js';
import type { Toolkit } from './toolkit.js';

type PathTest = (segments: readonly string[]) => boolean;
type Handled = ModelAndView | void | PromiseLike<ModelAndView | void>;

export interface Parts {
  readonly toolkit: Toolkit;
  readonly router: Router<Route>;
  readonly views: Views;
  /** That of requests which reach no controller. */
  readonly advice: Advice;
  readonly interceptors: readonly { readonly interceptor: HandlerInterceptor; readonly sees: PathTest }[];
  readonly cors: Cors | undefined;
  readonly files: { readonly resources: StaticResources; readonly mayHave: PathTest } | undefined;
}

const FILE: HandlerMethod = Object.freeze({ beanName: undefined, methodName: undefined, pattern: '' });
const MULTIPART = /^\s*multipart\/form-data\b/i;

/** What happens to a request within the filters. */
export class Dispatch {
  readonly responder: Responder;
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.responder = new Responder(parts.toolkit, parts.views, (request) => this.run(request));
  }

  /** Fails only with an error that no exception handler takes. */
  run(request: WebRequest): Promise<void> | void {
    const { router, cors, interceptors } = this.#parts;
    if (cors || interceptors.length > 0 || request.outcome) return this.#runWithAll(request);
    const matches = router.matchesOf(request.segments);
    const match = hasUploadFor(matches, request) ? undefined : router.choose(matches, request);
    return match ? this.#runAlone(match, matches, request) : this.#runWithAll(request);
  }

  /** With nothing around it, a handler that makes no promise is served without one, which is a twentieth faster. */
  #runAlone(
    match: Match<Route>,
    matches: readonly Match<Route>[],
    request: WebRequest,
  ): Promise<void> | void {
    const { advice, pattern } = match.value;
    const call = new Call(request, advice, pattern);
    try {
      enter(match, matches, request);
      const pending = this.#handle(match.value, call);
      if (pending) return this.#renderAlone(pending, call);
    } catch (error) {
      return this.responder.recover(error, request, advice);
    }
  }

  async #renderAlone(pending: Handled, call: Call): Promise<void> {
    try {
      const modelAndView = await pending;
      if (modelAndView) await this.responder.render(modelAndView, call);
    } catch (error) {
      await this.responder.recover(error, call.request, call.advice);
    }
  }

  async #runWithAll(request: WebRequest): Promise<void> {
    const { router, toolkit, cors, interceptors } = this.#parts;
    const { response, segments, outcome } = request;
    let { advice } = this.#parts;
    let face = FILE;
    const passed: HandlerInterceptor[] = [];
    try {
      const matches = router.matchesOf(segments);
      if (cors && this.#answersCors(cors, matches, request)) return;
      // Its fields are parameters, which a route may have conditions on.
      if (hasUploadFor(matches, request)) await toolkit.multipart.read(request);
      const match = router.choose(matches, request);
      if (!match && !this.#mayBeFile(matches, request)) return this.#answerWithoutRoute(matches, request);

      if (match) {
        ({ advice, face } = match.value);
        enter(match, matches, request);
      }
      for (const { interceptor, sees } of interceptors) {
        if (!sees(segments)) continue;
        if ((await interceptor.preHandle?.(request, response, face)) === false || response.isComplete) return;
        passed.unshift(interceptor);
      }

      const call = new Call(request, advice, match?.value.pattern);
      const pending = match ? this.#handle(match.value, call) : this.#serveFile(matches, request);
      const modelAndView = (isThenable(pending) ? await pending : pending) || undefined;
      for (const interceptor of passed) await interceptor.postHandle?.(request, response, face, modelAndView);
      if (outcome && modelAndView) outcome.modelAndView = modelAndView;
      if (modelAndView && !response.isComplete) await this.responder.render(modelAndView, call);
    } catch (error) {
      if (outcome) outcome.error = error;
      const done = passed.splice(0);
      await this.responder
        .recover(error, request, advice)
        .finally(() => complete(done, request, face, error));
    } finally {
      if (passed.length > 0) await complete(passed, request, face, undefined);
    }
  }

  #handle(route: Route, call: Call): Handled {
    if (!route.usesModel) return this.#invoke(route, call);
    return route.advice.fillModel(call).then(() => this.#invoke(route, call));
  }

  #invoke({ handler, conditions, declared }: Route, call: Call): Handled {
    if (!handler) return this.responder.takeFixed(declared.fixed!, call);
    const result = handler.method.invoke(call);
    const { produces } = conditions;
    if (!isThenable(result)) return this.responder.take(result, handler, call, produces);
    // The `then` of Fastify's reply, for one, gives no promise.
    return Promise.resolve(result).then((value) => this.responder.take(value, handler, call, produces));
  }

  #mayBeFile(matches: readonly Match<Route>[], { segments, method }: WebRequest): boolean {
    return (method !== 'OPTIONS' || matches.length === 0) && (this.#parts.files?.mayHave(segments) ?? false);
  }

  async #serveFile(matches: readonly Match<Route>[], request: WebRequest): Promise<void> {
    const { files, router } = this.#parts;
    if (!(await files!.resources.serve(request, request.segments))) throw router.refusal(matches, request);
    noteRoute(request, '(file)');
  }

  #answerWithoutRoute(matches: readonly Match<Route>[], request: WebRequest): void {
    const { router } = this.#parts;
    if (request.method !== 'OPTIONS' || matches.length === 0) throw router.refusal(matches, request);
    request.response.setHeader('allow', router.allowedMethods(matches)).send(200);
  }

  #answersCors(cors: Cors, matches: readonly Match<Route>[], request: WebRequest): boolean {
    const asked = isPreflight(request) ? request.getHeader('access-control-request-method')! : undefined;
    const match = asked
      ? matches.find(({ value }) => value.conditions.takes(asked))
      : this.#parts.router.choose(matches, request);
    return cors.apply(request, request.segments, match?.value.cors);
  }
}

function hasUploadFor(matches: readonly Match<Route>[], request: WebRequest): boolean {
  const type = request.headers['content-type'];
  if (type === undefined || request.files || !MULTIPART.test(type)) return false;
  return matches.some(({ value }) => value.conditions.takes(request.method));
}

function enter(match: Match<Route>, matches: readonly Match<Route>[], request: WebRequest): void {
  request.pathVariables = match.variables;
  noteRoute(request, match.value.face.pattern);
  if (matches.length > 1 && matches.some(({ value }) => value.declared.produces.length > 0))
    request.response.vary('Accept');
  if (request.outcome) request.outcome.handler = match.value.face;
  request.services.csrf?.verify(request, request.segments);
}

async function complete(
  interceptors: readonly HandlerInterceptor[],
  request: WebRequest,
  face: HandlerMethod,
  error: unknown,
): Promise<void> {
  for (const interceptor of interceptors) {
    try {
      await interceptor.afterCompletion?.(request, request.response, face, error);
    } catch (failure) {
      request.services.report(failure, request);
    }
  }
}
