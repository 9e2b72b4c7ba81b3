import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { ApplicationContext } from '../../context/application-context.js';
import { errorOf } from '../../diagnostics/errors.js';
import type { Dispatcher } from '../../modules/web/dispatcher.js';
import type { Outcome, WebRequest } from '../../modules/web/exchange/request.js';
import { DISPATCHER } from '../../modules/web/names.js';
import { connect } from './connection.js';
import { CookieJar } from './cookie-jar.js';
import type { Draft } from './mock-request.js';
import { MockResult, eventsIn } from './mock-result.js';

type Observation = Outcome & { readonly request: WebRequest };

/** A request with this header is given a CSRF token. No real client can know its name. */
const WANTS_TOKEN = `x-mock-mvc-${randomUUID()}`;
const MAX_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

const observations = new WeakMap<IncomingMessage, Observation>();

/** Sends the requests of one visitor to a context's dispatcher. */
export class Browser {
  readonly #context: ApplicationContext;
  readonly #jar = new CookieJar();

  constructor(context: ApplicationContext) {
    this.#context = context;
  }

  async send(draft: Draft): Promise<MockResult> {
    let next = draft.hasCsrfToken
      ? { ...draft, headers: { ...draft.headers, [WANTS_TOKEN]: 'true' } }
      : draft;
    for (let count = 0; count <= MAX_REDIRECTS; count++) {
      const result = await this.#exchange(next);
      const following = draft.followsRedirects && redirectOf(next, result);
      if (!following) return result;
      next = following;
    }
    throw new Error(`${draft.method} ${draft.url.pathname} was redirected more than ${MAX_REDIRECTS} times.`);
  }

  async #exchange(draft: Draft): Promise<MockResult> {
    const { method, url } = draft;
    const server = await this.#open();
    const cookie = [draft.headers.cookie ?? [], draft.cookies, this.#jar.pairsFor(url)].flat().join('; ');
    const [payload, contentType] = await encoded(draft.body);
    const headers = {
      host: url.host,
      ...draft.headers,
      ...(cookie && { cookie }),
      ...(contentType && { 'content-type': contentType }),
    };
    const path = url.pathname + url.search;
    const { incoming, response, hangUp } = await connect(server, { method, path, headers }, payload);
    const observation = incoming && observations.get(incoming);
    const received = { ...response.headers } as MockResult['headers'];
    this.#jar.store(received['set-cookie'] ?? [], url);
    const bytes = await read(response, draft).finally(async () => {
      hangUp();
      // A test may look at what the request's destruction callbacks did.
      while (observation?.request.hasEnded === false) await sleep(1);
    });
    return new MockResult({
      ...observation,
      method,
      url: path,
      status: response.statusCode!,
      headers: received,
      bytes,
    });
  }

  async #open(): Promise<FastifyInstance> {
    if (!this.#context.containsBean(DISPATCHER)) {
      const remedy = 'Add <mvc:annotation-driven/> or an <mvc:route> to the document.';
      throw errorOf({
        code: 'unknown-bean',
        message: 'the context has no web module to send requests to',
        remedy,
      });
    }
    const dispatcher = await this.#context.getBeanAsync<Dispatcher>(DISPATCHER);
    dispatcher.observer = { begin: giveToken, end: observe };
    return dispatcher.open();
  }
}

function giveToken(request: WebRequest): void {
  if (!(WANTS_TOKEN in request.headers)) return;
  delete request.headers[WANTS_TOKEN];
  const issued = request.services.csrf?.tokenFor(request);
  if (issued) request.headers[issued.headerName.toLowerCase()] = issued.token;
}

function observe(observation: Observation): void {
  observations.set(observation.request.fastify.raw, observation);
}

async function encoded(body: Draft['body']): Promise<[payload?: Buffer, contentType?: string]> {
  if (body === undefined) return [];
  if (typeof body === 'string' || !('append' in body)) return [Buffer.from(body)];
  const response = new Response(body);
  return [Buffer.from(await response.arrayBuffer()), response.headers.get('content-type')!];
}

async function read(body: Readable, { method, url, eventCount }: Draft): Promise<Buffer> {
  const chunks: Buffer[] = [];
  if (eventCount === 0) return Buffer.alloc(0);
  try {
    for await (const chunk of body) {
      chunks.push(chunk as Buffer);
      const taken = eventCount && firstEvents(Buffer.concat(chunks).toString(), eventCount);
      if (taken) return Buffer.from(taken);
    }
  } catch (cause) {
    throw new Error(
      `The response to ${method} ${url.pathname} broke off. The context's onError was told why.`,
      { cause },
    );
  }
  return Buffer.concat(chunks);
}

/** The text of so many events, if there are as many. */
function firstEvents(text: string, count: number): string | undefined {
  const blocks = text.split(/(?<=\n\r?\n)/);
  let seen = 0;
  const last = blocks.findIndex((block) => (seen += eventsIn(block).length) >= count);
  return last < 0 ? undefined : blocks.slice(0, last + 1).join('');
}

function redirectOf(draft: Draft, { status, redirectedUrl }: MockResult): Draft | undefined {
  if (!REDIRECTS.has(status) || redirectedUrl === undefined) return undefined;
  const url = new URL(redirectedUrl, draft.url);
  if (url.host !== (draft.headers.host ?? draft.url.host)) return undefined;
  const becomesGet = status === 303 ? draft.method !== 'HEAD' : status < 303 && draft.method === 'POST';
  return becomesGet ? withoutBody({ ...draft, url, method: 'GET' }) : { ...draft, url };
}

function withoutBody(draft: Draft): Draft {
  const headers = Object.entries(draft.headers).filter(
    ([name]) => !name.startsWith('content-') && name !== WANTS_TOKEN,
  );
  return { ...draft, body: undefined, headers: Object.fromEntries(headers) };
}
