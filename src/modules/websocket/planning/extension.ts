import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import { exportValue, jsonValue, listValue } from '../../../planning/module-values.js';
import type { Planning } from '../../../planning/planning.js';
import { UPGRADER } from '../../web/dispatch/upgrades.js';
import { DISPATCHER } from '../../web/names.js';
import type { ListedRoute } from '../../web/planning/list-routes.js';
import { Wiring } from '../../web/planning/wiring.js';
import { checkElement } from './check-elements.js';
import { checkEndpoints } from './check-endpoints.js';
import { declareMessaging } from './declare.js';
import { STOMP_HANDLER, registerBeans } from './definitions.js';
import { listEndpoints } from './list-endpoints.js';

export function socketsOf({ extensions }: DefinitionRegistry): Sockets {
  if (!extensions.has('websocket')) extensions.set('websocket', new Sockets());
  return extensions.get('websocket') as Sockets;
}

/** Makes beans of all `websocket` elements, and gives the STOMP handler its mappings. */
export class Sockets implements Extension {
  readonly #elements: NamespaceElement[] = [];

  addElement(element: NamespaceElement, site: ModuleSite): void {
    checkElement(element, site);
    const earlier = element.name === 'message-broker' && this.#broker;
    if (!earlier) return void this.#elements.push(element);
    site.problems.add({
      code: 'schema',
      message: "'websocket:message-broker' is given twice",
      remedy: 'Keep one, with all the endpoints, or put each under its own profile.',
      position: element.position,
      related: [{ message: 'The first', position: earlier.position }],
    });
  }

  read(site: ModuleSite): void {
    registerBeans(this.#elements, site);
  }

  merged(planning: Planning): void {
    const sockets = planning.definitions.get(UPGRADER);
    if (!sockets || sockets.broken) return;
    if (!planning.definitions.has(DISPATCHER) && !planning.incomplete) {
      planning.report({
        code: 'invalid-route',
        message: 'WebSockets share the port of the web server, and this context has none',
        remedy: 'Add <mvc:server/> to a document, or in YAML mvc:server: {}.',
        position: sockets.position,
      });
    }
    checkEndpoints(this.#elements, new Wiring(planning, [], sockets));

    const handler = planning.definitions.get(STOMP_HANDLER);
    if (!handler || !this.#broker) return;
    planning.switchedOn.add('websocket');
    const wiring = new Wiring(planning, this.#broker.children, handler);
    const declaration = declareMessaging(this.#broker, wiring);
    const { position } = handler;
    const added = [jsonValue(declaration, position), listValue(wiring.exports.map(exportValue), position)];
    planning.definitions.set(STOMP_HANDLER, {
      ...handler,
      constructorArgs: [...handler.constructorArgs, ...added.map((value) => ({ value, position }))],
    });
  }

  routesOf(planning: Planning): ListedRoute[] {
    return listEndpoints(planning);
  }

  get #broker(): NamespaceElement | undefined {
    return this.#elements.find(({ name }) => name === 'message-broker');
  }
}
