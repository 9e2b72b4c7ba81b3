import { checkedMediaType } from '../converters/converters.js';
import type { Conditions } from '../declarations.js';
import type { WebRequest } from '../exchange/request.js';
import { type MediaType, includes, negotiate, parseMediaType, qualityOf } from '../http/media-type.js';

type Test = (request: WebRequest) => boolean;

/** What a route asks of a request beside its path, in the order that it is tested. */
export const STAGES = ['methods', 'consumes', 'produces', 'params', 'headers'] as const;
export type Stage = (typeof STAGES)[number];

/** The conditions of one route, ready to be tested. */
export class RouteConditions {
  readonly declared: Conditions;
  /** What its responses may be, without the types that it only rules out. */
  readonly produces: readonly string[];
  readonly #tests: (readonly [Stage, Test])[] = [];

  constructor(declared: Conditions) {
    const { consumes, produces, params, headers } = declared;
    this.declared = declared;
    this.produces = produces.filter((type) => !type.startsWith('!'));
    if (consumes.length > 0) this.#tests.push(['consumes', consumesTest(consumes)]);
    if (produces.length > 0) this.#tests.push(['produces', producesTest(produces)]);
    for (const text of params) this.#tests.push(['params', expressionTest(text, parameterValues)]);
    for (const text of headers) this.#tests.push(['headers', expressionTest(text, headerValues)]);
  }

  /** A route for any method leaves OPTIONS to be answered for it. */
  takes(method: string): boolean {
    const { methods } = this.declared;
    if (methods.length === 0) return method !== 'OPTIONS';
    return methods.includes(method) || (method === 'HEAD' && methods.includes('GET'));
  }

  failedStage(request: WebRequest): Stage | undefined {
    if (!this.takes(request.method)) return 'methods';
    for (const [stage, passes] of this.#tests) if (!passes(request)) return stage;
    return undefined;
  }

  /** Between routes that both match, the first figure that differs decides, and the higher wins. */
  rank(request: WebRequest): number[] {
    const { params, headers, consumes, methods } = this.declared;
    return [
      params.length,
      headers.length,
      exactnessOf(consumes, contentTypeOf(request)),
      desirabilityOf(this.produces, request.services.acceptedBy(request)),
      methods.includes(request.method) ? 2 : Math.min(methods.length, 1),
    ];
  }
}

/** 3 for the type itself, one less for each wildcard, and 0 for none. */
function exactnessOf(consumes: readonly string[], contentType: MediaType): number {
  const fitting = consumes.filter(
    (type) => !type.startsWith('!') && includes(checkedMediaType(type), contentType),
  );
  return Math.max(0, ...fitting.map((type) => 4 - type.split('*').length));
}

/** A route that names no type comes after one whose type the client names, and before one that a wildcard lets in. */
function desirabilityOf(produces: readonly string[], accept: string | undefined): number {
  const produced = negotiate(accept, produces);
  if (!produced) return 2;
  const named = (accept ?? '').split(',').map((range) => parseMediaType(range.trim())?.essence);
  return qualityOf(accept, produced) + (named.includes(checkedMediaType(produced).essence) ? 2 : 0);
}

const UNTYPED = checkedMediaType('application/octet-stream');

function contentTypeOf({ headers }: WebRequest): MediaType {
  return parseMediaType(headers['content-type'] ?? '') ?? UNTYPED;
}

function consumesTest(types: readonly string[]): Test {
  const ranges = types.map((text) => ({
    isRefused: text.startsWith('!'),
    range: checkedMediaType(text.replace(/^!/, '')),
  }));
  return (request) => {
    const type = contentTypeOf(request);
    const matching = ranges.filter(({ range }) => includes(range, type));
    if (matching.some(({ isRefused }) => isRefused)) return false;
    return matching.length > 0 || ranges.every(({ isRefused }) => isRefused);
  };
}

function producesTest(types: readonly string[]): Test {
  const offered = types.filter((type) => !type.startsWith('!'));
  const refused = types.flatMap((type) => (type.startsWith('!') ? type.slice(1) : []));
  return (request) => {
    const accept = request.services.acceptedBy(request);
    if (offered.length > 0) return negotiate(accept, offered) !== undefined;
    return accept === undefined || accept.includes('*/*') || negotiate(accept, refused) === undefined;
  };
}

function expressionTest(text: string, valuesOf: (request: WebRequest, name: string) => string[]): Test {
  const [, not, name, unequal, value] = /^(!?)([^=!]+)(?:(!?)=(.*))?$/.exec(text)!;
  const isNegated = Boolean(not || unequal);
  return (request) => {
    const values = valuesOf(request, name!.trim());
    const isPresent = value === undefined ? values.length > 0 : values.includes(value.trim());
    return isPresent !== isNegated;
  };
}

function parameterValues(request: WebRequest, name: string): string[] {
  return request.parameters.getAll(name);
}

function headerValues(request: WebRequest, name: string): string[] {
  const value = request.getHeader(name);
  return value === undefined ? [] : [value];
}
