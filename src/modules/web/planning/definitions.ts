import { type BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import {
  objectValue,
  ownBean,
  refTo,
  registerDefaults,
  scopeRegistrar,
  settingsOf,
  textValue,
} from '../../../planning/module-values.js';
import { DISPATCHER, REQUEST_BEAN } from '../names.js';
import { FASTIFY_ATTRIBUTES, serverName, settingsValue } from './settings.js';

const DISPATCHER_CLASS = 'beanwire/web#Dispatcher';

/** Registers the dispatcher, its scopes and its server. A later document may add to them, so they may be there already. */
export function registerBeans(
  elements: readonly NamespaceElement[],
  plugins: readonly Value[],
  position: Position,
  site: ModuleSite,
): void {
  const word = (text: string): { text: string; position: Position } => ({ text, position });
  const scope = (name: string): BeanDefinition =>
    ownBean(DISPATCHER_CLASS, [textValue(word(name))], { factoryMethod: word('scope'), position });
  const server = elements.find(({ name }) => name === 'server');
  const definitions = [
    scopeRegistrar('beanwire.webScopes', { request: scope('request'), session: scope('session') }, position),
    ownBean(DISPATCHER_CLASS, [], {
      name: REQUEST_BEAN,
      factoryMethod: word('currentRequest'),
      scope: word('request'),
      scopedProxy: true,
      position,
    }),
    ownBean(DISPATCHER_CLASS, [settingsValue(elements, plugins, position, site)], {
      name: DISPATCHER,
      position,
    }),
    ...(server ? [serverOf(server)] : []),
  ];
  registerDefaults(definitions, site);
}

function serverOf(server: NamespaceElement): BeanDefinition {
  const { position } = server;
  const options = objectValue(settingsOf(server, 'id', ...FASTIFY_ATTRIBUTES), position);
  return ownBean('beanwire/web#WebServer', [refTo({ text: DISPATCHER, position }), options], {
    name: serverName(server),
    position,
  });
}
