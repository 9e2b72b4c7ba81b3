import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import { findHandler } from '../../web/planning/handler-method.js';
import { wordsIn } from '../../web/planning/settings.js';
import type { Wiring } from '../../web/planning/wiring.js';
import { decoratedReplies } from './decorated-roles.js';
import { type MappingRole, type Role, type Roles, messageMethod } from './methods.js';

/** The mappings and exception handlers that a document declares. */
export function readWrittenRoles(wiring: Wiring): Roles {
  const mappingsOf = (name: string, command: MappingRole['command']): MappingRole[] =>
    wiring.elements(name).flatMap((element) => {
      const role = roleOf(element, 'a mapping', wiring);
      const destination = wiring.resolved(element.attributes.get('destination'));
      return role && destination ? { ...role, command, destination } : [];
    });
  return {
    mappings: [...mappingsOf('message-mapping', 'SEND'), ...mappingsOf('subscribe-mapping', 'SUBSCRIBE')],
    exceptionHandlers: wiring.elements('exception-handler').flatMap((element) => {
      const role = roleOf(element, 'an exception handler', wiring);
      const errors = wordsIn(wiring.resolved(element.attributes.get('error')));
      return role ? { ...role, errors, isShared: true } : [];
    }),
  };
}

function roleOf(element: NamespaceElement, what: string, wiring: Wiring): Role | undefined {
  const setting = (name: string): Word | undefined => wiring.resolved(element.attributes.get(name));
  const [bean, name] = [wiring.bean(element.attributes.get('ref')!, what), setting('handler')];
  if (!bean || !name || !findHandler(bean, name, what, wiring)) return undefined;
  const method = messageMethod(
    bean.name,
    bean.home.types.productOf(bean.definition).type,
    name.text,
    name.position,
  );
  const [sendTo, sendToUser] = [wordsIn(setting('send-to')), wordsIn(setting('send-to-user'))];
  const replies =
    sendTo.length + sendToUser.length > 0
      ? { sendTo, sendToUser, broadcast: true }
      : decoratedReplies(method, undefined, wiring);
  const broadcast = replies.broadcast && setting('broadcast')?.text !== 'false';
  return { method, element, replies: { ...replies, broadcast } };
}
