import { maskSecrets } from '../../diagnostics/secrets.js';
import { checkOptions } from '../../modules/http/client/check-options.js';
import type { HttpClient } from '../../modules/http/client/http-client.js';
import type { ClientRequest } from '../../modules/http/client/options.js';
import { urlOf } from '../../modules/http/client/urls.js';
import { parsed } from './bodies.js';
import { Expectation, type ExpectedRequest, type ReceivedRequest } from './expectation.js';

const EXPECTED = ['variables', 'query', 'headers', 'body', 'match', 'times'];

export interface MockServerOptions {
  /** Whether requests must come in the order of their expectations, as they must by default. */
  readonly ordered?: boolean;
}

/**
 * Takes the place of the network for a client, whose headers, converters and interceptors work as ever.
 * It replaces any earlier mock of that client.
 *
 * ```ts
 * const server = mockServer(context.getBean('petApi'));
 * server.expect('GET', '/pets/1').andRespond({ name: 'Rex' });
 * await context.getBean('pets').show(1);
 * server.verify();
 * ```
 */
export function mockServer(client: HttpClient, options: MockServerOptions = {}): MockServer {
  if (typeof client?.useTransport !== 'function')
    throw new TypeError('mockServer needs an HttpClient. Give it one, as in context.getBean(HttpClient).');
  checkOptions('mockServer()', options, ['ordered']);
  return new MockServer(client, options);
}

export class MockServer {
  readonly #client: HttpClient;
  readonly #baseUrl: URL | undefined;
  readonly #isOrdered: boolean;
  #expectations: Expectation[] = [];
  #requests: ReceivedRequest[] = [];
  #surprises: string[] = [];

  /** @internal */
  constructor(client: HttpClient, { ordered = true }: MockServerOptions) {
    this.#client = client;
    this.#isOrdered = ordered;
    this.#baseUrl = client.useTransport((request) => this.#answer(request)).baseUrl;
  }

  /** All that have come, oldest first. */
  get requests(): readonly ReceivedRequest[] {
    return this.#requests;
  }

  /** The URI is read as the client would read it. The whole query must match, in any order. */
  expect(method: string, uri: string | URL, expected: ExpectedRequest = {}): Expectation {
    checkOptions('expect()', expected, EXPECTED);
    const { variables, query } = expected;
    const expectation = new Expectation(method, urlOf(uri, this.#baseUrl, { variables, query }), expected);
    this.#expectations.push(expectation);
    return expectation;
  }

  /** Throws if a request has not come, or if one came unexpected, even though its error was caught. */
  verify(): void {
    const owed = this.#expectations.filter(({ isOwed }) => isOwed);
    const faults = [...this.#surprises, ...owed.map(({ title }) => `Expected ${title}, which did not come.`)];
    if (faults.length > 0) throw new Error(maskSecrets(faults.join('\n')));
  }

  /** Forgets all expectations and requests. */
  reset(): void {
    [this.#expectations, this.#requests, this.#surprises] = [[], [], []];
  }

  /** Gives the client the network back. */
  restore(): void {
    this.#client.useTransport(undefined);
  }

  async #answer(sent: ClientRequest): Promise<Response> {
    const request = await received(sent);
    this.#requests.push(request);
    const reasons: string[] = [];
    for (const expectation of this.#expectations.filter(({ isOpen }) => isOpen)) {
      const difference = expectation.differenceFrom(request);
      if (difference === undefined) return expectation.answer(request);
      reasons.push(`  Expected ${expectation.title}, but ${difference}.`);
      if (this.#isOrdered && expectation.isOwed) break;
    }
    if (reasons.length === 0) reasons.push('  No further request is expected. Add one with expect().');
    const message = maskSecrets([`Unexpected ${request.method} ${request.url.href}`, ...reasons].join('\n'));
    this.#surprises.push(message);
    throw new Error(message);
  }
}

async function received({ method, url, headers, body }: ClientRequest): Promise<ReceivedRequest> {
  const request = { method, url, headers };
  if (body === undefined || body instanceof FormData) return { ...request, body };
  const bytes = Buffer.from(await new Response(body).arrayBuffer());
  return { ...request, body: parsed(bytes, headers.get('content-type') ?? '') };
}
