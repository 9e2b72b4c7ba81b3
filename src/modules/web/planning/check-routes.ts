import { groupBy } from '../../../definitions/group-by.js';
import type { Conditions, RouteDeclaration } from '../declarations.js';
import { comparePatterns } from '../http/path-pattern.js';
import { describeHandler } from './list-routes.js';
import type { PlannedRoute, Wiring } from './wiring.js';

/** Finds the routes between which no request could decide. */
export function checkRoutes({ routes, planning }: Wiring): void {
  function report(earlier: PlannedRoute, later: PlannedRoute, example?: string): void {
    const [first, second] = [earlier, later].map(({ declaration }) => describeRoute(declaration));
    planning.report({
      code: 'ambiguous-route',
      severity: example ? 'warning' : 'error',
      message: example
        ? `the route ${second} matches ${example} as well as ${first} does, which comes first and wins`
        : `the route ${second} takes the same requests as ${first}`,
      remedy: example
        ? 'Add a route for that path, or narrow a variable, as in {id:\\d+}.'
        : 'Change the path or method of one, or tell them apart by params, headers, consumes or produces.',
      position: later.position,
      related: [{ message: 'The other route', position: earlier.position }],
    });
  }

  for (const peers of groupBy(routes, ({ pattern }) => pattern.text.split('/').length).values()) {
    peers.forEach((later, index) => {
      for (const earlier of peers.slice(0, index)) {
        if (
          comparePatterns(earlier.pattern, later.pattern) !== 0 ||
          !areAlike(earlier.declaration, later.declaration)
        )
          continue;
        if (earlier.pattern.key === later.pattern.key) return report(earlier, later);
        const segments = pathOfBoth(earlier, later);
        const isSettled = (other: PlannedRoute): boolean =>
          comparePatterns(other.pattern, later.pattern) < 0 && other.pattern.match(segments!) !== undefined;
        if (segments && !routes.some(isSettled)) return report(earlier, later, `/${segments.join('/')}`);
      }
    });
  }
}

function describeRoute(route: RouteDeclaration): string {
  return `${route.methods.join(',')} ${route.path} (${describeHandler(route)})`.trim();
}

function areAlike(a: Conditions, b: Conditions): boolean {
  const overlap = (key: keyof Conditions): boolean =>
    a[key].length + b[key].length === 0 || a[key].some((item) => b[key].includes(item));
  const same = (key: keyof Conditions): boolean =>
    a[key].length === b[key].length && a[key].every((item) => b[key].includes(item));
  return (
    overlap('methods') && overlap('consumes') && overlap('produces') && same('params') && same('headers')
  );
}

/** A path that two patterns match, if filling the wildcards of one from the other gives one. */
function pathOfBoth({ pattern: a }: PlannedRoute, { pattern: b }: PlannedRoute): string[] | undefined {
  const others = b.text.split('/').slice(1);
  const segments = a.text
    .split('/')
    .slice(1)
    .map((segment, index) => [segment, others[index]!].find((each) => !/[{*?]/.test(each)) ?? '1');
  return a.match(segments) && b.match(segments) ? segments : undefined;
}
