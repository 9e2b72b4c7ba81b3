import { reportIncident } from '../../../context/incidents.js';
import type { RunningContext } from '../../../context/running-context.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import { methodOf } from '../../../factory/methods.js';
import { acceptance } from '../converters/negotiation.js';
import { Cors } from '../cors/cors.js';
import { Csrf } from '../csrf/csrf.js';
import type { WebDeclaration } from '../declarations.js';
import type { WebRequest } from '../exchange/request.js';
import type { WebServices } from '../exchange/services.js';
import { pathTest } from '../http/path-pattern.js';
import { AcceptHeaderLocaleResolver } from '../locales/locale-resolvers.js';
import { StaticResources } from '../resources/static-resources.js';
import type { View, ViewResolver } from '../roles.js';
import { Sessions } from '../sessions/sessions.js';
import type { ServedFiles, ViewSettings } from '../settings.js';
import { EtaViewResolver } from '../views/eta-view-resolver.js';
import { Views } from '../views/views.js';
import { Advice, adviserOf } from './advice.js';
import type { Parts } from './dispatch.js';
import { Router } from './router.js';
import { routeOf } from './routes.js';
import type { Toolkit } from './toolkit.js';

const DEFAULT_MAX_BODY_SIZE = 1024 * 1024;

/** Builds what the documents ask for, and loads the libraries that it needs. */
export async function assembleParts(declaration: WebDeclaration, toolkit: Toolkit): Promise<Parts> {
  const { settings, context } = toolkit;
  const advisers = await Promise.all(declaration.advice.map((each) => adviserOf(each, toolkit)));
  const routes = await Promise.all(declaration.routes.map((each) => routeOf(each, advisers, toolkit)));
  const hasCors = settings.cors || routes.some(({ declared }) => declared.cors);
  if (settings.multipart) await toolkit.multipart.open();
  return {
    toolkit,
    router: new Router(routes),
    views: await viewsOf(settings.views, declaration.viewResolvers, context),
    advice: new Advice(advisers),
    interceptors: (settings.interceptors ?? []).map(({ interceptor, paths, excludes }) => ({
      interceptor,
      sees: pathTest(paths, excludes),
    })),
    cors: hasCors ? new Cors(settings.cors ?? []) : undefined,
    files: settings.resources && (await filesOf(settings.resources)),
  };
}

export async function assembleServices(
  { routes }: WebDeclaration,
  { toolkit, files }: Parts,
): Promise<WebServices> {
  const { settings, context } = toolkit;
  const named = async <Bean>(name: string): Promise<Bean | undefined> =>
    context.containsBean(name) ? context.getBeanAsync<Bean>(name) : undefined;
  const patterns = new Map(
    routes
      .toReversed()
      .flatMap(({ handler, path }) => (handler ? [[`${handler.bean}.${handler.method}`, path]] : [])),
  );

  function report(error: unknown, request?: WebRequest): void {
    // The query is left out, since it may hold a token.
    const subject = request ? `${request.method} ${request.path}` : 'the web server';
    const remedy = 'Mend the cause, or give it an exception handler. The client was told nothing of it.';
    reportIncident(context, { code: 'request-failed', message: `${subject} failed`, remedy }, error);
  }
  return {
    maxBodySize: settings.fastify?.maxBodySize ?? DEFAULT_MAX_BODY_SIZE,
    messages: context,
    localeResolver: (await named('localeResolver')) ?? new AcceptHeaderLocaleResolver(),
    themeResolver: await named('themeResolver'),
    themeSource: await named('themeSource'),
    sessions: new Sessions(settings.sessions ?? {}, report),
    csrf: settings.csrf && (await opened(new Csrf(settings.csrf))),
    acceptedBy: acceptance(settings.negotiation),
    resourcePath: (path) => files?.resources.pathFor(path) ?? path,
    patternOf(handler) {
      if (patterns.has(handler)) return patterns.get(handler)!;
      throw new Error(
        `No route leads to '${handler}'. ${didYouMean(handler, patterns.keys(), "'ioc routes' lists them.")}`,
      );
    },
    report,
  };
}

async function opened<Part extends { open(): Promise<void> }>(part: Part): Promise<Part> {
  await part.open();
  return part;
}

async function filesOf(served: readonly ServedFiles[]): Promise<Parts['files']> {
  const settings = served.map((each) => ({
    ...each,
    location: each.location.map((folder) => folder.getFile()),
  }));
  const mappings = served.map(({ mapping }) => mapping);
  return { resources: await opened(new StaticResources(settings)), mayHave: pathTest(mappings, []) };
}

async function viewsOf(
  settings: ViewSettings | undefined,
  beans: readonly string[],
  context: RunningContext,
): Promise<Views> {
  const resolvers = new Set<ViewResolver>();
  for (const { eta, resolver } of settings?.resolvers ?? []) {
    const templates = eta && new EtaViewResolver({ ...eta, location: eta.location.getFile() });
    await templates?.afterPropertiesSet();
    resolvers.add(templates ?? resolver!);
  }
  for (const name of beans) resolvers.add(await context.getBeanAsync<ViewResolver>(name));

  async function beanView(name: string): Promise<View | undefined> {
    // The name may come from a path, which must not get to build just any bean.
    const type = !name.startsWith('&') && context.container.find(name) ? context.getType(name) : undefined;
    return type && methodOf(type.prototype, 'render') ? context.getBeanAsync<View>(name) : undefined;
  }
  return new Views([...resolvers], {
    beanViews: settings?.beanNames ? beanView : undefined,
    negotiation: settings?.negotiation,
  });
}
