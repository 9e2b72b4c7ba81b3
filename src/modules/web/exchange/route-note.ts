import type { WebRequest } from './request.js';

/** A plug-in that decorates Fastify's requests with null under this key finds the pattern of the route there. */
export const ROUTE_NOTE: unique symbol = Symbol.for('beanwire.route');

export interface Noted {
  [ROUTE_NOTE]?: string | null;
}

/** The first route stays, so that a forward does not hide what the client asked for. */
export function noteRoute(request: WebRequest, pattern: string): void {
  const noted = request.fastify as Noted;
  if (noted[ROUTE_NOTE] === null) noted[ROUTE_NOTE] = pattern;
}
