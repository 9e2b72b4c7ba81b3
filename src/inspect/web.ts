import type { Web, WebOutline } from '../modules/web/planning/extension.js';
import type { Sockets } from '../modules/websocket/planning/extension.js';
import type { Planning } from '../planning/planning.js';

/** The routes of an application, and the beans that its dispatcher calls. It does not load the web module. */
export function webOutlineOf(planning: Planning): WebOutline {
  const web = planning.input.registry.extensions.get('mvc') as Web | undefined;
  return web?.outlineOf(planning) ?? { routes: [], uses: [] };
}

/** The paths of an application's WebSockets. It does not load their module. */
export function socketRoutesOf(planning: Planning): WebOutline['routes'] {
  const sockets = planning.input.registry.extensions.get('websocket') as Sockets | undefined;
  return sockets?.routesOf(planning) ?? [];
}
