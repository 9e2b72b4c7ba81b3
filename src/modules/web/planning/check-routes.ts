import { groupBy } from '../../../definitions/group-by.js';
import type { Conditions, RouteDeclaration } from '../declarations.js';
import { type PathPattern, comparePatterns } from '../http/path-pattern.js';
import { describeHandler } from './list-routes.js';
import type { PlannedRoute, Wiring } from './wiring.js';

/** Finds the routes between which no request could decide. */
export function checkRoutes(wiring: Wiring): void {
  const equallySpecific = groupBy(
    wiring.routes,
    ({ pattern }) => `${pattern.rank} ${partsOf(pattern).length}`,
  );
  for (const peers of equallySpecific.values()) {
    peers.forEach((route, index) => {
      const rivals = peers
        .slice(0, index)
        .filter(({ pattern }) => mayOverlap(pattern, route.pattern))
        .filter(({ declaration }) => areAlike(declaration, route.declaration));
      const twin = rivals.find(({ pattern }) => pattern.key === route.pattern.key);
      if (twin) reportTwin(route, twin, wiring);
      else reportTie(route, rivals, wiring);
    });
  }
}

function reportTwin(route: PlannedRoute, twin: PlannedRoute, { planning }: Wiring): void {
  planning.report({
    code: 'ambiguous-route',
    message: `the route ${describeRoute(route)} takes the same requests as ${describeRoute(twin)}`,
    remedy: 'Change the path or method of one, or tell them apart by params, headers, consumes or produces.',
    position: route.position,
    related: [{ message: 'The other route', position: twin.position }],
  });
}

/** Warns of the first rival with which it shares a path that no more specific route takes. */
function reportTie(route: PlannedRoute, rivals: readonly PlannedRoute[], { routes, planning }: Wiring): void {
  const settles = ({ pattern, declaration }: PlannedRoute, segments: readonly string[]): boolean =>
    pattern.match(segments) !== undefined &&
    comparePatterns(pattern, route.pattern) < 0 &&
    takesMethodOf(declaration, route.declaration);
  for (const rival of rivals) {
    const segments = pathOfBoth(rival.pattern, route.pattern);
    if (!segments || routes.some((other) => settles(other, segments))) continue;
    return planning.report({
      code: 'ambiguous-route',
      severity: 'warning',
      message: `the route ${describeRoute(route)} matches /${segments.join('/')} as well as ${describeRoute(rival)} does, which comes first and wins`,
      remedy: 'Add a route for that path, or narrow a variable, as in {id:\\d+}.',
      position: route.position,
      related: [{ message: 'The other route', position: rival.position }],
    });
  }
}

function describeRoute({ declaration }: PlannedRoute): string {
  return `${declaration.methods.join(',')} ${declaration.path} (${describeHandler(declaration)})`.trim();
}

/** A quick test that rules out nearly all pairs: no segment is one text here and another there. */
function mayOverlap({ literals: own }: PathPattern, { literals: others }: PathPattern): boolean {
  return own.every((text, index) => text === undefined || text === (others[index] ?? text));
}

function takesMethodOf({ methods }: RouteDeclaration, other: RouteDeclaration): boolean {
  return methods.length === 0 || methods.some((method) => other.methods.includes(method));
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
function pathOfBoth(a: PathPattern, b: PathPattern): string[] | undefined {
  const isLiteral = (part: string): boolean => !/[{*?]/.test(part);
  const others = partsOf(b);
  const segments = partsOf(a).map((part, index) => [part, others[index]!].find(isLiteral) ?? '1');
  return a.match(segments) && b.match(segments) ? segments : undefined;
}

function partsOf({ text }: PathPattern): string[] {
  return text.split('/').slice(1);
}
