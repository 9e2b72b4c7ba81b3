import type {
  FastifyInstance,
  FastifyPluginAsync,
  FastifyReply,
  FastifyRequest,
  FastifyServerOptions,
} from 'fastify';
import { methodOf } from '../../../factory/methods.js';
import { loadPeer } from '../../../resources/peers.js';
import { ResponseStatusError } from '../errors.js';
import { WebRequest } from '../exchange/request.js';
import type { WebServices } from '../exchange/services.js';
import type { PluginSettings, WebSettings } from '../settings.js';
import { type HttpError, clientErrorOf, writeBareProblem } from './problems.js';

type Serve = (request: FastifyRequest, reply: FastifyReply) => void;

const DEFAULT_REQUEST_TIMEOUT = 300_000;

/** A Fastify with the users' plug-ins, which gives `serve` every request that none of them has a route for. */
export async function createFastify(
  settings: WebSettings,
  services: WebServices,
  serve: Serve,
): Promise<FastifyInstance> {
  const create = await loadPeer<(options: FastifyServerOptions) => FastifyInstance>(
    'fastify',
    'A web application',
  );
  const { trustProxy = 'false', requestTimeout = DEFAULT_REQUEST_TIMEOUT, options } = settings.fastify ?? {};

  /** For the errors of Fastify itself and of plug-ins. */
  function fail(error: unknown, incoming: FastifyRequest, reply: FastifyReply): void {
    const request = new WebRequest(incoming, reply, services);
    const known = error instanceof ResponseStatusError ? error : clientErrorOf(error);
    if (!known) services.report(error, request);
    const problem = known ?? new ResponseStatusError(serverStatusOf(error));
    writeBareProblem(problem, request);
    void reply.code(problem.status).send(request.response.body);
  }

  const fastify = create({
    trustProxy: /^(?:true|false)$/.test(trustProxy) ? trustProxy === 'true' : trustProxy,
    requestTimeout,
    bodyLimit: services.maxBodySize,
    frameworkErrors: fail,
    ...options,
  });
  try {
    fastify.setErrorHandler(fail);
    for (const plugin of settings.plugins ?? []) await register(plugin, fastify);
    await fastify.register(async (scope) => takeTheRest(scope, serve));
    await fastify.ready();
    return fastify;
  } catch (error) {
    await fastify.close().catch(() => {});
    throw error;
  }
}

/** A plug-in that sheds load, or a time-out of Fastify, means its 503. */
function serverStatusOf(error: unknown): number {
  const { statusCode, code } = Object(error) as HttpError;
  return statusCode === 503 && String(code).startsWith('FST_') ? 503 : 500;
}

async function register({ plugin, options = {} }: PluginSettings, fastify: FastifyInstance): Promise<void> {
  if (typeof plugin === 'function')
    return void (await fastify.register(plugin as FastifyPluginAsync, options));
  const method = methodOf(plugin, 'register');
  if (!method)
    throw new TypeError(
      'A plug-in is neither a function nor an object with a method register(fastify, options).',
    );
  await method.call(plugin, fastify, options);
}

/** Bodies are left unread, since it depends on the route whether and how they are read. */
function takeTheRest(scope: FastifyInstance, serve: Serve): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, payload, done) => done(null, payload));
  const isFree = (method: string): boolean => !['/*', '*'].some((url) => scope.hasRoute({ method, url }));
  scope.route({
    method: scope.supportedMethods.filter(isFree),
    url: '/*',
    handler: serve,
    exposeHeadRoute: false,
  });
  try {
    // A plug-in with a wildcard of its own ends up here when it has nothing.
    scope.setNotFoundHandler(serve);
  } catch (error) {
    // Fastify cannot be asked whether a plug-in has set one.
    if (!/already set/.test((error as Error).message)) throw error;
  }
}
