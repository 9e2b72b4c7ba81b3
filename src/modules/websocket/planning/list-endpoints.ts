import type { Value } from '../../../definitions/value.js';
import { maskSecrets } from '../../../diagnostics/secrets.js';
import type { Planning } from '../../../planning/planning.js';
import { UPGRADER } from '../../web/dispatch/upgrades.js';
import type { ListedRoute } from '../../web/planning/list-routes.js';
import { ANY_GET } from '../../web/planning/mappings.js';
import { fieldOf, itemsIn } from '../../web/planning/settings.js';
import { pathsIn } from '../sockets/endpoints.js';
import { STOMP_HANDLER } from './definitions.js';

/** The WebSocket paths, with their placeholders filled and their secrets masked. */
export function listEndpoints({ definitions, secrets }: Planning): ListedRoute[] {
  const textOf = (value: Value | undefined): string =>
    value?.kind === 'text' ? maskSecrets(value.text, secrets) : '';
  const endpoints = itemsIn(definitions.get(UPGRADER)?.constructorArgs[0]?.value);
  const mappings = endpoints.flatMap((endpoint) => itemsIn(fieldOf(endpoint, 'mappings')));
  return mappings.flatMap((mapping) => {
    const handler = textOf(fieldOf(mapping, 'handler'));
    return pathsIn(textOf(fieldOf(mapping, 'path'))).map((path) => ({
      ...ANY_GET,
      methods: ['WS'],
      path: path.replace(/^\/?/, '/'),
      handler: handler === STOMP_HANDLER ? 'STOMP' : handler,
      conditions: [],
      position: mapping.position,
    }));
  });
}
