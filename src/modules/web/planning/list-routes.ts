import type { Position } from '../../../diagnostics/position.js';
import type { Conditions, RouteDeclaration } from '../declarations.js';
import type { Wiring } from './wiring.js';

export interface ListedRoute extends Conditions {
  readonly path: string;
  readonly handler: string;
  readonly position: Position;
}

/** The routes and the mappings of files, for `ioc routes`. */
export function listRoutes(wiring: Wiring): ListedRoute[] {
  const routes = wiring.routes.map(({ declaration, position }) => {
    const { methods, path, consumes, produces, params, headers } = declaration;
    return {
      methods,
      path,
      handler: describeHandler(declaration),
      consumes,
      produces,
      params,
      headers,
      position,
    };
  });
  const files = wiring.elements('resources').map(({ attributes, position }) => ({
    methods: ['GET'],
    path: attributes.get('mapping')!.text,
    handler: `files in ${attributes.get('location')!.text}`,
    consumes: [],
    produces: [],
    params: [],
    headers: [],
    position,
  }));
  return [...routes, ...files];
}

export function describeHandler({ handler, fixed }: RouteDeclaration): string {
  if (handler) return `${handler.bean}.${handler.method}`;
  if (fixed?.redirect !== undefined) return `redirect to ${fixed.redirect}`;
  return fixed?.view === undefined ? `status ${fixed?.status}` : `view ${fixed.view}`.trim();
}
