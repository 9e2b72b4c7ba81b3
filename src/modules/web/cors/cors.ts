import type { WebRequest } from '../exchange/request.js';
import { PathPattern } from '../http/path-pattern.js';
import { PatternIndex } from '../http/pattern-index.js';
import { normalOrigin } from './origins.js';
import { CorsPolicy, refusal } from './policy.js';
import { type CorsRule, combineRules, mistakeInCors } from './rule.js';

export { type CorsRule, mistakeInCors };

const NO_RULE: CorsRule = {};

export function isPreflight({ method, headers }: WebRequest): boolean {
  return (
    method === 'OPTIONS' &&
    headers.origin !== undefined &&
    headers['access-control-request-method'] !== undefined
  );
}

/** Applies the mapping with the most specific path, together with the rule of the route. */
export class Cors {
  readonly #mappings: PatternIndex<CorsRule> | undefined;
  /** By the rule of the route, and then by the mapping. */
  readonly #policies = new WeakMap<CorsRule, Map<CorsRule, CorsPolicy>>();

  constructor(mappings: readonly CorsRule[]) {
    for (const rule of mappings) {
      const { path = '/**' } = rule;
      const mistake = mistakeInCors(rule);
      if (mistake) throw new Error(`In the CORS mapping '${path}', ${mistake.message}. ${mistake.remedy}`);
      (this.#mappings ??= new PatternIndex()).add(new PathPattern(path, { midWildcards: true }), rule);
    }
  }

  /** True if it has answered a preflight request. Throws a 403 for what the rules do not allow. */
  apply(request: WebRequest, segments: readonly string[], routeRule: CorsRule | undefined): boolean {
    const mapping = this.#mappings?.find(segments)[0]?.value;
    const policy = (mapping ?? routeRule) && this.#policyOf(mapping, routeRule);
    const { headers, response } = request;
    if (isPreflight(request)) {
      response.vary('Origin', 'Access-Control-Request-Method', 'Access-Control-Request-Headers');
      if (!policy) throw refusal('for this path');
      const { 'access-control-request-method': method, 'access-control-request-headers': names } = headers;
      response.setHeaders(policy.forPreflight(headers.origin!, method!, names));
      response.send(200);
      return true;
    }
    if (!policy) return false;
    // Also without an Origin, or a cache would give this answer to a request that has one.
    response.vary('Origin');
    if (headers.origin !== undefined && !isSameOrigin(request, headers.origin))
      response.setHeaders(policy.forRequest(headers.origin, request.method));
    return false;
  }

  #policyOf(mapping: CorsRule = NO_RULE, routeRule: CorsRule = NO_RULE): CorsPolicy {
    if (!this.#policies.has(routeRule)) this.#policies.set(routeRule, new Map());
    const policies = this.#policies.get(routeRule)!;
    if (!policies.has(mapping)) policies.set(mapping, new CorsPolicy(combineRules(mapping, routeRule)));
    return policies.get(mapping)!;
  }
}

/** Behind a proxy we may not know our own origin, but a browser does, and no page can forge its word. */
function isSameOrigin(request: WebRequest, origin: string): boolean {
  return (
    request.headers['sec-fetch-site'] === 'same-origin' ||
    normalOrigin(origin) === normalOrigin(request.origin)
  );
}
