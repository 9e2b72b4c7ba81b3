import { type HeaderValues, ResponseStatusError } from '../errors.js';
import { isAnybody, normalOrigin, originTest, wholePatterns } from './origins.js';
import type { CorsRule } from './rule.js';

/** A rule with its defaults. Its methods give the headers of an answer, or throw a 403. */
export class CorsPolicy {
  readonly #origins: readonly { readonly test: (origin: string) => boolean; readonly isNamed: boolean }[];
  readonly #allowsAnyOrigin: boolean;
  readonly #methods: readonly string[];
  readonly #headers: readonly string[];
  readonly #exposed: string | undefined;
  readonly #allowsCredentials: boolean;
  readonly #maxAge: number;

  constructor(rule: CorsRule) {
    const origins = (rule.allowedOrigins ?? (rule.allowedOriginPatterns ? [] : ['*'])).map(normalOrigin);
    const methods = (rule.allowedMethods ?? ['GET', 'HEAD', 'POST']).map((name) => name.toUpperCase());
    this.#origins = [
      ...origins.map((text) => ({ test: (origin: string) => origin === text, isNamed: !isAnybody(text) })),
      ...wholePatterns(rule.allowedOriginPatterns).map((text) => ({
        test: originTest(text) ?? (() => false),
        isNamed: !isAnybody(text),
      })),
    ];
    this.#allowsAnyOrigin = origins.includes('*');
    this.#methods = [...new Set(methods)];
    this.#headers = (rule.allowedHeaders ?? ['*']).map((name) => name.toLowerCase());
    this.#exposed = [...new Set(rule.exposedHeaders)].join(', ') || undefined;
    this.#allowsCredentials = rule.allowCredentials ?? false;
    this.#maxAge = rule.maxAge ?? 1800;
  }

  forRequest(origin: string, method: string): HeaderValues {
    const normal = normalOrigin(origin);
    const matches = this.#origins.filter(({ test }) => test(normal));
    if (matches.length === 0 && !this.#allowsAnyOrigin) throw refusal('from this origin');
    if (
      !this.#methods.some((each) => each === '*' || each === method || (each === 'GET' && method === 'HEAD'))
    )
      throw refusal('with this method');
    // Two sound rules may add up to credentials and any origin. Only the named origins get both.
    const hasCredentials = this.#allowsCredentials && matches.some(({ isNamed }) => isNamed);
    return {
      'access-control-allow-origin': this.#allowsAnyOrigin && !hasCredentials ? '*' : origin,
      'access-control-allow-credentials': hasCredentials ? 'true' : undefined,
      'access-control-expose-headers': this.#exposed,
    };
  }

  /** Of the headers that are asked for it lists the allowed ones, and the browser holds the page to that. */
  forPreflight(origin: string, method: string, headers: string = ''): HeaderValues {
    const common = this.forRequest(origin, method);
    const asked = headers.match(/[^\s,]+/g) ?? [];
    const allowed = asked.filter(
      (name) => this.#headers.includes('*') || this.#headers.includes(name.toLowerCase()),
    );
    if (asked.length > 0 && allowed.length === 0) throw refusal('with these headers');
    return {
      ...common,
      'access-control-allow-methods': this.#methods.includes('*') ? method : this.#methods.join(', '),
      'access-control-allow-headers': allowed.join(', ') || undefined,
      'access-control-max-age': this.#maxAge,
    };
  }
}

export function refusal(which: string): ResponseStatusError {
  return new ResponseStatusError(403, `Cross-origin requests ${which} are not allowed.`);
}
