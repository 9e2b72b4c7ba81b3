import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { HandlerDeclaration, RouteDeclaration } from '../declarations.js';
import { planArguments } from './arguments.js';
import { decoratedBindings } from './decorated-bindings.js';
import { corsOf, statusOf } from './decorated-mappings.js';
import { errorsOf } from './error-classes.js';
import { type HandlerMethod, decoratorOf, findHandler } from './handler-method.js';
import { ANY_GET, type Mapping, conditionsOf, patternsOf } from './mappings.js';
import { addRoutes } from './routes.js';
import { wordsIn } from './settings.js';
import type { Wiring } from './wiring.js';
import { writtenBindings } from './written-bindings.js';

/** The routes and exception handlers that documents declare. */
export function readWrittenRoutes(wiring: Wiring): void {
  addExceptionHandlers(wiring);
  for (const element of wiring.elements('route')) addRoute(element, wiring);
  for (const name of ['view-controller', 'redirect-view-controller', 'status-controller'])
    for (const element of wiring.elements(name)) addFixedRoute(element, wiring);
}

/** For our other modules: a route that takes JSON by POST, to a method that is given the request alone. */
export function addJsonRoute(path: Word, bean: string, method: string, wiring: Wiring): void {
  const { position } = path;
  const pattern = wiring.pattern({ text: path.text.replace(/^\/?/, '/'), position });
  if (!pattern) return;
  const conditions = { ...ANY_GET, methods: ['POST'], consumes: ['application/json'] };
  const handler: HandlerDeclaration = { bean, method, args: [{ from: 'request' }], returnsView: false };
  wiring.uses.push({ role: 'controller', bean, method, position });
  wiring.routes.push({ declaration: { ...conditions, path: pattern.text, handler }, pattern, position });
}

function addExceptionHandlers(wiring: Wiring): void {
  const exceptionHandlers = wiring.elements('exception-handler').flatMap((element) => {
    const method = methodOf(element, 'an exception handler', wiring);
    if (!method) return [];
    wiring.uses.push({
      role: 'exception-handler',
      bean: method.bean,
      method: method.name,
      position: element.position,
    });
    const args = planArguments(method, decoratedBindings(method, wiring), { hasSubject: true }, wiring);
    const named = wordsIn(wiring.resolved(element.attributes.get('error')));
    return { ...handlerOf(element, method, wiring), args, errors: errorsOf(named, method, wiring) };
  });
  if (exceptionHandlers.length > 0)
    wiring.advice.push({
      isOwn: false,
      exceptionHandlers,
      modelMethods: [],
      binderMethods: [],
      sessionAttributes: [],
    });
}

function addRoute(element: NamespaceElement, wiring: Wiring): void {
  const method = methodOf(element, 'a route', wiring);
  const mapping = mappingOf(element, wiring);
  // Without a handler, its other mistakes are still worth reporting.
  if (!method) return void conditionsOf(mapping, wiring);
  const bindings = writtenBindings(element, method, wiring);
  const cors = corsOf([decoratorOf(method, 'CrossOrigin')], wiring);
  addRoutes({ mapping, method, bindings, handler: handlerOf(element, method, wiring), cors }, wiring);
}

function methodOf({ attributes }: NamespaceElement, role: string, wiring: Wiring): HandlerMethod | undefined {
  const bean = wiring.bean(attributes.get('ref')!, role);
  const name = wiring.resolved(attributes.get('handler'));
  return bean && name && findHandler(bean, name, role, wiring);
}

function handlerOf(
  { attributes }: NamespaceElement,
  method: HandlerMethod,
  wiring: Wiring,
): Omit<HandlerDeclaration, 'args'> {
  const view = wiring.resolved(attributes.get('view'))?.text;
  const returnsView = view !== undefined || attributes.get('returns')?.text === 'view';
  const status = wiring.status(wiring.resolved(attributes.get('status')));
  const answer = status === undefined ? statusOf(decoratorOf(method, 'ResponseStatus'), wiring) : { status };
  return { bean: method.bean, method: method.name, returnsView, view, ...answer };
}

function mappingOf({ attributes, position }: NamespaceElement, wiring: Wiring): Mapping {
  // Only commas part them: a media type has semicolons of its own.
  const list = (name: string): Word[] => {
    const word = wiring.resolved(attributes.get(name));
    return word?.text.split(',').flatMap((text) => (text.trim() ? { ...word, text: text.trim() } : [])) ?? [];
  };
  return {
    paths: [attributes.get('path')!],
    methods: list('method'),
    consumes: list('consumes'),
    produces: list('produces'),
    params: list('params'),
    headers: list('headers'),
    position,
  };
}

function addFixedRoute(element: NamespaceElement, wiring: Wiring): void {
  const setting = (name: string): Word | undefined => wiring.resolved(element.attributes.get(name));
  const redirect = setting('redirect-url')?.text;
  const status = redirect
    ? wiring.status(setting('status-code'), 300, 399)
    : wiring.status(setting('status-code'));
  const fixed: RouteDeclaration['fixed'] = {
    view: element.name === 'view-controller' ? (setting('view-name')?.text ?? '') : undefined,
    redirect,
    keepsQuery: setting('keep-query-params')?.text === 'true',
    status,
  };
  const methods =
    element.name === 'status-controller' || status === 307 || status === 308 ? [] : ANY_GET.methods;
  for (const { pattern, position } of patternsOf(mappingOf(element, wiring), wiring))
    wiring.routes.push({
      declaration: { ...ANY_GET, methods, path: pattern.text, fixed },
      pattern,
      position,
    });
}
