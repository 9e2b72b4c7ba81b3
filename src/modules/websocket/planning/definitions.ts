import { type BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import {
  listValue,
  objectValue,
  ownBean,
  refTo,
  registerDefaults,
  scopeRegistrar,
  settingsOf,
  textValue,
} from '../../../planning/module-values.js';
import { UPGRADER } from '../../web/dispatch/upgrades.js';
import { childrenOf } from '../../web/planning/settings.js';

export const STOMP_HANDLER = 'beanwire.stomp';
const BROKER = 'beanwire.messageBroker';
const WEB_SOCKETS = 'beanwire/websocket#WebSockets';
const STOMP_PROTOCOLS = 'v12.stomp,v11.stomp,v10.stomp';

/** A `<websocket:handlers>` or a `<websocket:stomp-endpoint>`, and the element that has its limits. */
interface Endpoint {
  readonly element: NamespaceElement;
  readonly owner: NamespaceElement;
  readonly mappings: readonly { readonly path: Word; readonly handler: Word; readonly protocols?: Word }[];
}

export function endpointsOf(elements: readonly NamespaceElement[]): Endpoint[] {
  return elements.flatMap((owner): Endpoint[] => {
    if (owner.name === 'handlers') return [{ element: owner, owner, mappings: handlerMappingsOf(owner) }];
    return childrenOf([owner], 'stomp-endpoint').map((element) => {
      const word = (text: string): Word => ({ text, position: element.position });
      const stomp = { handler: word(STOMP_HANDLER), protocols: word(STOMP_PROTOCOLS) };
      return { element, owner, mappings: [{ path: element.attributes.get('path')!, ...stomp }] };
    });
  });
}

function handlerMappingsOf(handlers: NamespaceElement): Endpoint['mappings'] {
  return childrenOf([handlers], 'mapping').map(({ attributes }) => ({
    path: attributes.get('path')!,
    handler: attributes.get('handler')!,
    protocols: attributes.get('sub-protocols'),
  }));
}

export function brokersOf({ children }: NamespaceElement): NamespaceElement[] {
  return children.filter(({ name }) => name === 'simple-broker' || name === 'stomp-broker-relay');
}

export function handshakeInterceptorsOf(endpoint: NamespaceElement): Value[] {
  return childrenOf([endpoint], 'handshake-interceptors').flatMap(({ values }) => values);
}

/** A later document may add to them, so they may be there already. */
export function registerBeans(elements: readonly NamespaceElement[], site: ModuleSite): void {
  const { position } = elements[0]!;
  const endpoints = listValue(endpointsOf(elements).map(endpointValue), position);
  const websocket = ownBean(WEB_SOCKETS, [], { factoryMethod: { text: 'scope', position }, position });
  const definitions = [
    scopeRegistrar('beanwire.websocketScope', { websocket }, position),
    ownBean(WEB_SOCKETS, [endpoints], { name: UPGRADER, autowireCandidate: false, position }),
    ...elements.filter(({ name }) => name === 'message-broker').flatMap(brokerBeans),
  ];
  registerDefaults(definitions, site);
}

function endpointValue({ element, owner, mappings }: Endpoint): Value {
  const { position } = element;
  const mapped = mappings.map(({ path, handler, protocols }) =>
    objectValue(
      { path: textValue(path), handler: textValue(handler), subProtocols: protocols && textValue(protocols) },
      path.position,
    ),
  );
  const fields = {
    ...settingsOf(element, 'order', 'path'),
    mappings: listValue(mapped, position),
    interceptors: listValue(handshakeInterceptorsOf(element), position),
    transport: transportOf(owner),
  };
  return objectValue(fields, position);
}

function transportOf(owner: NamespaceElement): Value | undefined {
  const [transport] = childrenOf([owner], 'transport');
  return transport && objectValue(settingsOf(transport, 'send-timeout'), transport.position);
}

/** The broker takes no bean of the application's, so that any of them may take the template. */
function brokerBeans(element: NamespaceElement): BeanDefinition[] {
  const { position, attributes } = element;
  const [broker] = brokersOf(element);
  const { prefix, heartbeat, ...relay } = broker
    ? settingsOf(broker, 'user-destination-broadcast', 'user-registry-broadcast')
    : {};
  const { applicationDestinationPrefix, userDestinationPrefix } = settingsOf(element);
  const brokerSettings = {
    applicationDestinationPrefix,
    userDestinationPrefix,
    prefix,
    relay: broker?.name === 'stomp-broker-relay' ? objectValue(relay, broker.position) : undefined,
  };
  const interceptors = childrenOf(childrenOf([element], 'client-inbound-channel'), 'interceptors');
  const validator = attributes.get('validator');
  const stompSettings = {
    interceptors: listValue(
      interceptors.flatMap(({ values }) => values),
      position,
    ),
    validator: validator && refTo(validator),
    transport: transportOf(element),
    heartbeat,
  };
  const toBroker = refTo({ text: BROKER, position });
  const hidden = { autowireCandidate: false, position };
  return [
    ownBean('beanwire/websocket#MessageBroker', [objectValue(brokerSettings, position)], {
      name: BROKER,
      ...hidden,
    }),
    ownBean('beanwire/websocket#SimpMessagingTemplate', [toBroker], {
      name: 'brokerMessagingTemplate',
      position,
    }),
    ownBean('beanwire/websocket#StompHandler', [objectValue(stompSettings, position), toBroker], {
      name: STOMP_HANDLER,
      ...hidden,
    }),
  ];
}
