import { types } from 'node:util';
import type { ApplicationContext } from '../../context/application-context.js';
import { type UriVariables, formatUri, parseUri } from '../../modules/web/http/uri-template.js';
import { Browser } from './browser.js';
import { MockRequest } from './mock-request.js';

export interface MockMvcOptions {
  /** Sent with every request that does not set them itself. */
  readonly headers?: Readonly<Record<string, string>>;
}

const ORIGIN = 'http://localhost';

/**
 * Gives a visitor to a context's web application, who needs no port and keeps cookies.
 *
 * ```ts
 * const mvc = mockMvc(await testContext('beans.xml'));
 * await mvc.get('/pets/{id}', 7).expectStatus(200).expectJson({ name: 'Leo' });
 * ```
 */
export function mockMvc(context: ApplicationContext, options: MockMvcOptions = {}): MockMvc {
  if (types.isPromise(context))
    throw new TypeError('mockMvc was given a promise. Write mockMvc(await testContext(…)).');
  return new MockMvc(context, options);
}

/** The variables of a path follow it, in order or as one object. */
export class MockMvc {
  readonly #browser: Browser;
  readonly #headers: readonly [string, string][];

  /** @internal */
  constructor(context: ApplicationContext, { headers = {} }: MockMvcOptions) {
    this.#browser = new Browser(context);
    this.#headers = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  }

  get(path: string, ...variables: unknown[]): MockRequest {
    return this.request('GET', path, ...variables);
  }

  head(path: string, ...variables: unknown[]): MockRequest {
    return this.request('HEAD', path, ...variables);
  }

  post(path: string, ...variables: unknown[]): MockRequest {
    return this.request('POST', path, ...variables);
  }

  put(path: string, ...variables: unknown[]): MockRequest {
    return this.request('PUT', path, ...variables);
  }

  patch(path: string, ...variables: unknown[]): MockRequest {
    return this.request('PATCH', path, ...variables);
  }

  delete(path: string, ...variables: unknown[]): MockRequest {
    return this.request('DELETE', path, ...variables);
  }

  options(path: string, ...variables: unknown[]): MockRequest {
    return this.request('OPTIONS', path, ...variables);
  }

  request(method: string, path: string, ...variables: unknown[]): MockRequest {
    const [first] = variables;
    const areNamed =
      variables.length === 1 && typeof first === 'object' && first !== null && !types.isDate(first);
    const target = formatUri(parseUri(path), areNamed ? (first as UriVariables) : variables);
    const url = new URL(target.startsWith('/') ? ORIGIN + target : target, ORIGIN);
    const draft = {
      method: method.toUpperCase(),
      url,
      headers: Object.fromEntries(this.#headers),
      cookies: [],
    };
    return new MockRequest(draft, (finished) => this.#browser.send(finished));
  }
}
