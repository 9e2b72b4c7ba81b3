import { type BeanDefinition, beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { objectValue, ownBean, refTo, settingsOf, textValue } from '../../../planning/module-values.js';
import { DISPATCHER, REQUEST_BEAN } from '../names.js';
import { FASTIFY_ATTRIBUTES, serverName, settingsValue } from './settings.js';

const DISPATCHER_CLASS = 'beanwire/web#Dispatcher';
const SCOPE_CONFIGURER = 'org.springframework.beans.factory.config.CustomScopeConfigurer';

/** Registers the dispatcher, its scopes and its server. A later document may add to them, so they may be there already. */
export function registerBeans(
  elements: readonly NamespaceElement[],
  plugins: readonly Value[],
  position: Position,
  site: ModuleSite,
): void {
  const word = (text: string): { text: string; position: Position } => ({ text, position });
  const scope = (name: string): Value => ({
    kind: 'bean',
    definition: ownBean(DISPATCHER_CLASS, [textValue(word(name))], {
      factoryMethod: word('scope'),
      position,
    }),
    position,
  });
  const scopes = objectValue({ request: scope('request'), session: scope('session') }, position);
  const server = elements.find(({ name }) => name === 'server');
  const definitions = [
    beanDefinition({
      name: 'beanwire.webScopes',
      class: word(SCOPE_CONFIGURER),
      properties: [{ name: word('scopes'), value: scopes }],
      autowireCandidate: false,
      position,
    }),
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
  // Like scanned beans, these give way to a document's bean of the same name.
  for (const definition of definitions) {
    if (site.registry.definitions.get(definition.name!)?.scanned ?? true)
      site.register({ ...definition, scanned: true });
  }
}

function serverOf(server: NamespaceElement): BeanDefinition {
  const { position } = server;
  const options = objectValue(settingsOf(server, 'id', ...FASTIFY_ATTRIBUTES), position);
  return ownBean('beanwire/web#WebServer', [refTo({ text: DISPATCHER, position }), options], {
    name: serverName(server),
    position,
  });
}
