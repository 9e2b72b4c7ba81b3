import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { isLiteral } from '../../web/planning/settings.js';
import { paceOf } from '../stomp/heartbeats.js';
import { brokersOf } from './definitions.js';

/** The remedies for what Spring's namespace has and this has not. The schema lets it get this far. */
const UNSUPPORTED = new Map([
  [
    'sockjs',
    'Remove it, and have clients open a WebSocket: give @stomp/stompjs a brokerURL such as ws://host/path.',
  ],
  ['handshake-handler', 'Set the user in a handshake interceptor, and name protocols in sub-protocols.'],
  ['path-matcher', 'Remove it. A variable may stand within a segment, as in /rooms.{room}.'],
]);

/** Finds what an element and its children show without the other beans. */
export function checkElement(element: NamespaceElement, site: ModuleSite): void {
  const { name, attributes, children, position } = element;
  const refuse = (message: string, remedy: string, at: Position): void =>
    site.problems.add({ code: 'schema', message, remedy, position: at });
  for (const [part, { position: at }] of [[name, { position }] as const, ...attributes]) {
    const remedy = UNSUPPORTED.get(part);
    if (remedy) refuse(`'${part}' is not supported`, remedy, at);
  }
  const [, second] = brokersOf(element);
  if (second) refuse('there is both a simple broker and a relay', 'Keep one of them.', second.position);

  const heartbeat = attributes.get('heartbeat');
  if (heartbeat && isLiteral(heartbeat) && !paceOf(heartbeat.text)) {
    site.problems.add({
      code: 'invalid-value',
      message: `'${heartbeat.text}' is no heartbeat`,
      remedy: 'Give two numbers of milliseconds, as in 10000,10000.',
      position: heartbeat.position,
    });
  }
  for (const child of children) checkElement(child, site);
}
