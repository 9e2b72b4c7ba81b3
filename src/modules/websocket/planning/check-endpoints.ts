import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { listOf } from '../../../diagnostics/suggest.js';
import type { Typed } from '../../../planning/bean-types.js';
import { findMethod, isClosed } from '../../../planning/members.js';
import { partsOf } from '../../../planning/module-values.js';
import { describeType } from '../../../reflection/relations.js';
import { isLiteral } from '../../web/planning/settings.js';
import type { Wiring } from '../../web/planning/wiring.js';
import { pathsIn } from '../sockets/endpoints.js';
import { originCheck } from '../sockets/origins.js';
import { type Claim, checkClaims } from './check-claims.js';
import { endpointsOf, handshakeInterceptorsOf } from './definitions.js';

const HANDLER = [
  'afterConnectionEstablished',
  'handleMessage',
  'handleTextMessage',
  'handleBinaryMessage',
  'afterConnectionClosed',
];
const INTERCEPTOR = ['beforeHandshake', 'afterHandshake'];

/** Finds the mistakes that declared types do not show. What has a placeholder waits for the start. */
export function checkEndpoints(elements: readonly NamespaceElement[], wiring: Wiring): void {
  const claims: Claim[] = [];
  for (const { element, mappings } of endpointsOf(elements)) {
    checkOrigins(element, wiring);
    for (const value of handshakeInterceptorsOf(element))
      checkRole(
        wiring.planning.catalog.types.ofValue(value),
        'a handshake interceptor',
        INTERCEPTOR,
        value.position,
        wiring,
      );
    for (const { path, handler } of mappings) {
      if (element.name === 'handlers' && isLiteral(handler)) checkHandler(handler, wiring);
      const { position } = path;
      for (const text of isLiteral(path) ? pathsIn(path.text) : []) {
        const pattern = wiring.pattern({ text, position });
        if (pattern)
          claims.push({ pattern, owner: element.name === 'handlers' ? handler.text : 'STOMP', position });
      }
    }
  }
  checkClaims(claims, 'WebSocket path', wiring);
}

function checkHandler(name: Word, wiring: Wiring): void {
  const bean = wiring.bean(name, 'a WebSocket mapping');
  if (bean)
    checkRole(
      bean.home.types.productOf(bean.definition),
      'a WebSocket handler',
      HANDLER,
      name.position,
      wiring,
    );
}

/** Each method of these roles is optional, so any bean has the declared type. */
function checkRole(
  typed: Typed,
  role: string,
  methods: readonly string[],
  position: Position,
  { planning }: Wiring,
): void {
  if (!isClosed(typed) || methods.some((name) => findMethod(typed.type, name))) return;
  planning.report({
    code: 'type-mismatch',
    message: `${describeType(typed.type)} is given as ${role}, but has none of its methods`,
    remedy: `Give it some of ${listOf(methods)}.`,
    position,
  });
}

function checkOrigins({ attributes }: NamespaceElement, { planning }: Wiring): void {
  const settings = {
    'allowed-origins': 'allowedOrigins',
    'allowed-origin-patterns': 'allowedOriginPatterns',
  };
  for (const [attribute, setting] of Object.entries(settings)) {
    const word = attributes.get(attribute);
    if (!word || !isLiteral(word)) continue;
    try {
      originCheck({ [setting]: partsOf(word.text) });
    } catch (error) {
      const [, message = '', remedy = ''] = /^(.*)\. (Write .*)$/s.exec((error as Error).message) ?? [];
      planning.report({ code: 'invalid-value', message, remedy, position: word.position });
    }
  }
}
