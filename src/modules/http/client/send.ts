import { isStream } from './bodies.js';
import { HttpError, connectionError } from './errors.js';
import { harmlessOf } from './headers.js';
import type { ClientInterceptor, ClientRequest, SendRequest } from './options.js';
import { httpUrl, takeUserInfo } from './urls.js';

const REDIRECTS: readonly number[] = [301, 302, 303, 307, 308];
const sentStreams = new WeakSet<object>();

export function overNetwork({ url, method, headers, body, signal }: ClientRequest): Promise<Response> {
  // With any other setting, fetch keeps all of an upload in memory in case it must send it again.
  const redirect = isStream(body) ? 'error' : 'manual';
  return fetch(url, { method, headers, body, signal, redirect, window: null, duplex: 'half' });
}

/** Each interceptor passes on a copy, so that a repeated request starts out as the first did. */
export function intercepted(interceptors: readonly ClientInterceptor[], send: SendRequest): SendRequest {
  return interceptors.reduceRight<SendRequest>(
    (next, interceptor) => async (request) => {
      const response = await interceptor.intercept(request, (passed = request) => next(copyOf(passed)));
      if (typeof response?.status === 'number') return response;
      const remedy = 'Return what next(request) gives.';
      throw new HttpError(request, `got no response from ${interceptor.constructor.name}. ${remedy}`);
    },
    send,
  );
}

function copyOf(request: ClientRequest): ClientRequest {
  return { ...request, url: new URL(request.url), headers: new Headers(request.headers) };
}

/** Fetch would follow redirects too, but take all headers but three along to another origin. */
export async function sendFollowing(
  first: ClientRequest,
  maxRedirects: number,
  transport: SendRequest,
): Promise<Response> {
  for (let request = first, count = 0; ; count++) {
    const response = await sendOnce(request, transport);
    const location = REDIRECTS.includes(response.status) ? response.headers.get('location') : null;
    if (location === null || maxRedirects === 0) return response;
    response.body?.cancel().catch(() => {});
    if (count >= maxRedirects) throw new HttpError(first, `was redirected more than ${maxRedirects} times`);
    request = redirected(request, response.status, location);
  }
}

async function sendOnce(request: ClientRequest, transport: SendRequest): Promise<Response> {
  const { body, url, headers, signal } = request;
  signal.throwIfAborted();
  const authorization = takeUserInfo(url);
  if (authorization) headers.set('authorization', authorization);
  if (isStream(body)) {
    if (sentStreams.has(body))
      throw new HttpError(request, 'cannot be repeated, since its body is a stream. Send bytes or a Blob.');
    sentStreams.add(body);
  }
  try {
    return await transport(request);
  } catch (error) {
    throw signal.aborted ? signal.reason : connectionError(request, error);
  }
}

function redirected(request: ClientRequest, status: number, location: string): ClientRequest {
  // Headers are read as Latin-1, and servers write this one as UTF-8.
  const url = httpUrl(Buffer.from(location, 'latin1').toString(), request.url);
  if (!url) throw new HttpError(request, 'was redirected to what is no http or https URL');
  if (request.url.protocol === 'https:' && url.protocol === 'http:')
    throw new HttpError(request, 'was redirected from https to http');
  takeUserInfo(url);
  const isSameOrigin = url.origin === request.url.origin;
  const headers = isSameOrigin ? new Headers(request.headers) : harmlessOf(request.headers);
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  if (!becomesGet) return { ...request, url, headers };
  const kept = [...headers].filter(([name]) => !name.startsWith('content-'));
  return { ...request, method: 'GET', url, headers: new Headers(kept), body: undefined };
}
