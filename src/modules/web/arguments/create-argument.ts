import type { ArgumentDeclaration, GivenSource, KeyedArgument } from '../declarations.js';
import type { Toolkit } from '../dispatch/toolkit.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { decodeText } from '../http/media-type.js';
import { UriBuilder } from '../http/uri-builder.js';
import { RedirectAttributes, SessionStatus } from '../views/model.js';
import type { Argument, Call } from './call.js';
import { dataArgument } from './data-argument.js';
import { textArgument } from './text-argument.js';

const GIVEN: Readonly<Record<Exclude<GivenSource, 'body-stream'>, Argument['resolve']>> = {
  request: ({ request }) => request,
  response: ({ request }) => request.response,
  session: ({ request }) => request.getSession(),
  model: ({ model }) => model,
  errors: ({ errors }) => errors,
  'redirect-attributes': (call) => (call.redirectAttributes ??= new RedirectAttributes()),
  'session-status': (call) => (call.sessionStatus ??= new SessionStatus()),
  locale: ({ request }) => request.locale,
  'uri-builder': ({ request }) => UriBuilder.fromOrigin(request),
  signal: ({ request }) => request.signal,
  subject: ({ subject }) => subject,
  nothing: () => undefined,
};

/** Works out once how an argument is had from a request. */
export async function createArgument(declared: ArgumentDeclaration, toolkit: Toolkit): Promise<Argument> {
  switch (declared.from) {
    case 'path':
    case 'query':
    case 'header':
    case 'cookie':
    case 'matrix':
      return textArgument(declared, toolkit);
    case 'body':
    case 'model-attribute':
    case 'data':
    case 'part':
      if (declared.from === 'part') await toolkit.multipart.open();
      return dataArgument(declared, toolkit);
    case 'file':
    case 'files':
      await toolkit.multipart.open();
      return keyedArgument(declared);
    case 'session-attribute':
    case 'request-attribute':
      return keyedArgument(declared);
    case 'body-text':
    case 'body-bytes':
      return { isAsync: true, resolve: ({ request }) => wholeBody(declared, request) };
    case 'body-stream':
      return { isAsync: true, resolve: ({ request }) => withoutUpload(request).openBody() };
    case 'pageable':
    case 'sort':
      return toolkit.paging.argument(declared);
    case 'resolver': {
      const resolver = toolkit.settings.argumentResolvers![declared.resolver]!;
      return { isAsync: true, resolve: ({ request }) => resolver.resolveArgument(request, declared.key) };
    }
    default:
      return { resolve: GIVEN[declared.from] };
  }
}

function keyedArgument({ from, key, required }: KeyedArgument): Argument {
  const noun = from === 'files' ? 'file' : from.replace('-', ' ');
  function find({ request }: Call): unknown {
    if (from === 'session-attribute') return request.getSession(false)?.getAttribute(key);
    if (from === 'request-attribute') return request.attributes.get(key);
    const files = request.getFiles(key);
    return from === 'files' && files.length > 0 ? files : files[0];
  }
  return {
    resolve(call) {
      const value = find(call);
      if (value === undefined && required)
        throw new ResponseStatusError(400, `The ${noun} '${key}' is required.`);
      return value;
    },
  };
}

async function wholeBody({ from, required }: KeyedArgument, request: WebRequest): Promise<unknown> {
  const body = withoutUpload(request).hasBody ? await request.readBody() : undefined;
  if (body?.length) return from === 'body-bytes' ? body : decodeText(body, request.headers['content-type']);
  if (required) throw new ResponseStatusError(400, 'A body is required.');
  return undefined;
}

/** An upload is taken apart as it arrives, so its bytes are gone. */
function withoutUpload(request: WebRequest): WebRequest {
  if (request.files) throw new ResponseStatusError(415, 'The body must not be an upload.');
  return request;
}
