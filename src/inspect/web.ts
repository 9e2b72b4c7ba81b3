import type { Web, WebOutline } from '../modules/web/planning/extension.js';
import type { Planning } from '../planning/planning.js';

/** The routes of an application, and the beans that its dispatcher calls. It does not load the web module. */
export function webOutlineOf(planning: Planning): WebOutline {
  const web = planning.input.registry.extensions.get('mvc') as Web | undefined;
  return web?.outlineOf(planning) ?? { routes: [], uses: [] };
}
