import type { Value } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { maskSecrets } from '../../../diagnostics/secrets.js';
import type { Conditions, RouteDeclaration } from '../declarations.js';
import { ANY_GET } from './mappings.js';
import { fieldOf, itemsIn } from './settings.js';
import type { Wiring } from './wiring.js';

export interface ListedRoute extends Conditions {
  readonly path: string;
  readonly handler: string;
  /** Each is like `produces text/csv, text/html`. */
  readonly conditions: readonly string[];
  readonly position: Position;
}

const CONDITIONS = ['consumes', 'produces', 'params', 'headers'] as const;

/** The routes and the mappings of files, with their secrets masked. */
export function listRoutes(wiring: Wiring): ListedRoute[] {
  const masked = (text: string): string => maskSecrets(text, wiring.planning.secrets);
  const textOf = (value: Value | undefined): string => (value?.kind === 'text' ? masked(value.text) : '');
  const routes = wiring.routes.map(({ declaration: route, position }) => ({
    methods: route.methods,
    path: masked(route.path),
    handler: masked(describeHandler(route)),
    consumes: route.consumes,
    produces: route.produces,
    params: route.params.map(masked),
    headers: route.headers.map(masked),
    position,
  }));
  const files = itemsIn(wiring.setting('resources')).map((resources) => ({
    ...ANY_GET,
    path: textOf(fieldOf(resources, 'mapping')),
    handler: `files in ${itemsIn(fieldOf(resources, 'location')).map(textOf).join(', ')}`,
    position: resources.position,
  }));
  return [...routes, ...files].map((route) => ({ ...route, conditions: describeConditions(route) }));
}

export function describeHandler({ handler, fixed }: RouteDeclaration): string {
  if (handler) return `${handler.bean}.${handler.method}`;
  if (fixed?.redirect !== undefined) return `redirect to ${fixed.redirect}`;
  return fixed?.view === undefined ? `status ${fixed?.status}` : `view ${fixed.view}`.trim();
}

function describeConditions(route: Conditions): string[] {
  return CONDITIONS.filter((name) => route[name].length > 0).map(
    (name) => `${name} ${route[name].join(', ')}`,
  );
}
