import { unescape } from 'node:querystring';
import type { WebRequest } from '../exchange/request.js';
import {
  type UriParts,
  type UriVariables,
  asData,
  checkedSegment,
  encodeStrictly,
  formatUri,
  parseUri,
  simplify,
  templateOfRoute,
  withoutBraces,
} from './uri-template.js';

/** Fills in the variables of a template, each encoded for its place. Throws a URIError if one has no usable value. */
export function expandUri(template: string, variables: UriVariables): string {
  return formatUri(parseUri(template), variables);
}

/**
 * Builds a URI. It is immutable: each method gives a changed copy.
 *
 * ```ts
 * UriBuilder.from('https://example.com/pets/{name}').queryParam('tag', 'a&b').build({ name: 'Mr Tibbs' });
 * // https://example.com/pets/Mr%20Tibbs?tag=a%26b
 * ```
 */
export class UriBuilder {
  readonly #parts: UriParts;

  private constructor(parts: UriParts) {
    this.#parts = parts;
  }

  /** The template may be relative, and what it has percent-encoded stays as it is. */
  static from(template: string | URL = ''): UriBuilder {
    return new UriBuilder(parseUri(typeof template === 'string' ? template : withoutBraces(template.href)));
  }

  /** @internal The scheme, host and port of a request. */
  static fromOrigin(request: WebRequest): UriBuilder {
    const { origin } = request;
    // The client writes the Host header. If that names no host, links are relative.
    return UriBuilder.from(/^https?:\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?$/i.test(origin) ? origin : '');
  }

  /** The URL of a request, with its path and query. */
  static fromRequest(request: WebRequest): UriBuilder {
    const query = withoutBraces(request.queryString).split('&').filter(Boolean);
    return UriBuilder.fromOrigin(request).#with({ path: withoutBraces(request.path), query });
  }

  /** The URL of the route to a handler such as `pets.show`. Its path variables are left for `build`. */
  static fromHandler(request: WebRequest, handler: string): UriBuilder {
    const path = templateOfRoute(request.services.patternOf(handler));
    return UriBuilder.fromOrigin(request).#with({ path });
  }

  scheme(scheme: string | undefined): UriBuilder {
    return this.#with({ scheme: scheme && simplify(scheme) });
  }

  host(host: string | undefined): UriBuilder {
    return this.#with({ host: host && simplify(host) });
  }

  port(port: number | string | undefined): UriBuilder {
    return this.#with({ port: port === undefined ? undefined : simplify(String(port)) });
  }

  /** Appends a template to the path as it is, without adding a slash. */
  path(template: string): UriBuilder {
    const path = this.#parts.path + simplify(template).replaceAll('?', '%3F');
    return this.#with({ path: path.replace(/\/{2,}/g, '/') });
  }

  replacePath(template: string = ''): UriBuilder {
    return this.#with({ path: '' }).path(template);
  }

  /** Appends one segment for each value, whatever it holds. */
  pathSegment(...values: unknown[]): UriBuilder {
    const added = values.map((value) => `/${checkedSegment(asData(value), 'pathSegment')}`).join('');
    return added ? this.#with({ path: this.#parts.path.replace(/\/$/, '') + added }) : this;
  }

  /** Adds a pair for each value that is not null or undefined. With no values at all, it adds the name alone. */
  queryParam(name: string, ...values: unknown[]): UriBuilder {
    const key = encodeStrictly(name);
    const given = values.flat().filter((value) => value !== undefined && value !== null);
    const pairs = values.length === 0 ? [key] : given.map((value) => `${key}=${asData(value)}`);
    return this.#with({ query: [...this.#parts.query, ...pairs] });
  }

  /** With no values, it removes the parameter. */
  replaceQueryParam(name: string, ...values: unknown[]): UriBuilder {
    const nameOf = (pair: string): string => unescape(pair.split('=', 1)[0]!.replaceAll('+', ' '));
    const query = this.#parts.query.filter((pair) => nameOf(pair) !== name);
    return this.#with({ query }).queryParam(name, values.flat());
  }

  fragment(fragment: string | undefined): UriBuilder {
    return this.#with({ fragment: fragment === undefined ? undefined : asData(fragment) });
  }

  /** Throws a URIError if a variable has no value, or one that would make the URI lead elsewhere, as `..` would. */
  build(variables: UriVariables = {}): string {
    return formatUri(this.#parts, variables);
  }

  toString(): string {
    return this.build();
  }

  #with(changes: Partial<UriParts>): UriBuilder {
    return new UriBuilder({ ...this.#parts, ...changes });
  }
}
