import { notAcceptable, unsupportedType } from '../converters/negotiation.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { type PathPattern, comparePatterns } from '../http/path-pattern.js';
import { PatternIndex } from '../http/pattern-index.js';
import { type RouteConditions, STAGES } from './conditions.js';

export interface Routed {
  readonly pattern: PathPattern;
  readonly conditions: RouteConditions;
}

export interface Match<Route> {
  readonly value: Route;
  readonly variables: Readonly<Record<string, string>>;
}

const USUAL_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** Picks the route for a request: by the most specific path, then by its other conditions, then the first. */
export class Router<Route extends Routed> {
  readonly #index = new PatternIndex<Route>();

  constructor(routes: readonly Route[]) {
    for (const route of routes) this.#index.add(route.pattern, route);
  }

  /** The routes of a path, whatever else they ask for. */
  matchesOf(segments: readonly string[]): readonly Match<Route>[] {
    return this.#index.find(segments);
  }

  choose(matches: readonly Match<Route>[], request: WebRequest): Match<Route> | undefined {
    let best: Match<Route> | undefined;
    for (const match of matches) {
      const { pattern, conditions } = match.value;
      if (best && comparePatterns(best.value.pattern, pattern) < 0) break;
      if (conditions.failedStage(request)) continue;
      if (!best || outranks(conditions, best.value.conditions, request)) best = match;
    }
    return best;
  }

  allowedMethods(matches: readonly Match<Route>[]): string {
    const named = matches.flatMap(({ value }) => value.conditions.declared.methods);
    const isAllowed = (method: string): boolean =>
      method === 'OPTIONS' || matches.some(({ value }) => value.conditions.takes(method));
    return [...new Set([...USUAL_METHODS, ...named])].filter(isAllowed).join(', ');
  }

  /** Why none of the routes of a path takes a request, told by those that came nearest. */
  refusal(matches: readonly Match<Route>[], request: WebRequest): ResponseStatusError {
    const failed = matches.map(({ value: { conditions } }) => ({
      conditions,
      stage: conditions.failedStage(request),
    }));
    const stage = STAGES.findLast((each) => failed.some((failure) => failure.stage === each));
    const nearest = failed.filter((failure) => failure.stage === stage).map(({ conditions }) => conditions);
    switch (stage) {
      case undefined:
        return new ResponseStatusError(404);
      case 'methods':
        return new ResponseStatusError(405, undefined, { headers: { allow: this.allowedMethods(matches) } });
      case 'consumes':
        return unsupportedType(
          nearest.flatMap(({ declared }) => declared.consumes).filter((type) => !type.startsWith('!')),
        );
      case 'produces':
        return notAcceptable(nearest.flatMap(({ produces }) => produces));
      case 'params': {
        const options = nearest.map(({ declared }) => declared.params.join(' and '));
        return new ResponseStatusError(
          400,
          `The parameters must meet the condition ${options.join(', or ')}.`,
        );
      }
      // A header's condition may be a shared secret, so it is not told.
      case 'headers':
        return new ResponseStatusError(404);
    }
  }
}

function outranks(challenger: RouteConditions, holder: RouteConditions, request: WebRequest): boolean {
  const [ours, theirs] = [challenger.rank(request), holder.rank(request)];
  const index = ours.findIndex((figure, place) => figure !== theirs[place]);
  return index >= 0 && ours[index]! > theirs[index]!;
}
