import type { Word } from '../../../definitions/value.js';
import { findMethod } from '../../../planning/members.js';
import {
  findInheritedAnnotation,
  itemsOf,
  lineageOf,
  mayBeDecorated,
} from '../../../reflection/annotations.js';
import type { Annotation, Member, ObjectType } from '../../../reflection/type.js';
import { combinePatterns } from '../../web/http/path-pattern.js';
import { errorName } from '../../web/planning/controllers.js';
import { type HandlerMethod, decoratorOf } from '../../web/planning/handler-method.js';
import type { TypedBean, Wiring } from '../../web/planning/wiring.js';
import { OURS, type Roles, type WrittenReplies, isOurs, messageMethod } from './methods.js';

const COMMANDS = new Map<string, 'SEND' | 'SUBSCRIBE'>([
  ['MessageMapping', 'SEND'],
  ['SubscribeMapping', 'SUBSCRIBE'],
]);

/** Adds the roles that decorators declare to those of the documents. */
export function readDecoratedRoles(roles: Roles, wiring: Wiring): void {
  for (const bean of wiring.beans) {
    const { name, type } = bean;
    if (!mayBeDecorated(type)) continue;
    checkUnreachable(bean, type, wiring);
    const methods = [...type.members.values()]
      .map((member) => messageMethod(name, type, member.name, member.position ?? type.position!))
      .filter(({ decorators }) => decorators.some(isOurs));
    for (const method of methods) addMappings(method, type, roles, wiring);
    const isShared = !roles.mappings.some(({ method }) => method.bean === name);
    for (const method of methods) {
      const decorator = decoratorOf(method, 'MessageExceptionHandler');
      if (!decorator) continue;
      const errors = itemsOf(decorator.args[0]).flatMap((error) => errorName(error, decorator, wiring) ?? []);
      // The @SendTo of its class would tell everybody of the error.
      const replies = decoratedReplies(method, undefined, wiring);
      roles.exceptionHandlers.push({
        method: { ...method, position: decorator.position },
        errors,
        isShared,
        replies,
      });
    }
    for (const method of methods) checkUsed(method, type, roles, wiring);
  }
}

function addMappings(method: HandlerMethod, owner: ObjectType, { mappings }: Roles, wiring: Wiring): void {
  const outer = findInheritedAnnotation(owner, `${OURS}MessageMapping`);
  for (const decorator of method.decorators) {
    const command = COMMANDS.get(decorator.name);
    if (!command) continue;
    const starts = outer ? destinationsOf(outer, wiring).map(({ text }) => text) : ['/'];
    const role = {
      method: { ...method, position: decorator.position },
      replies: decoratedReplies(method, owner, wiring),
    };
    for (const { text, position } of destinationsOf(decorator, wiring)) {
      for (const start of starts)
        mappings.push({ ...role, command, destination: { text: combinePatterns(start, text), position } });
    }
  }
}

function destinationsOf(decorator: Annotation, wiring: Wiring): Word[] {
  const { reader } = wiring;
  return reader.texts(decorator, [reader.required(decorator)]).flatMap((word) => wiring.resolved(word) ?? []);
}

/** Those of the method, or if it has none those of its class. */
export function decoratedReplies(
  method: HandlerMethod,
  owner: ObjectType | undefined,
  wiring: Wiring,
): WrittenReplies {
  const names = ['SendTo', 'SendToUser'];
  const own = names.map((name) => decoratorOf(method, name));
  const [toAll, toUser] =
    own.some(Boolean) || !owner ? own : names.map((name) => findInheritedAnnotation(owner, OURS + name));
  const sendTo = toAll ? destinationsOf(toAll, wiring) : [];
  if (!toUser) return { sendTo, sendToUser: [], broadcast: true };
  const isBare = (toUser.args[0]?.kind ?? 'object') === 'object';
  const { broadcast } = wiring.reader.options(toUser, isBare ? 0 : 1, ['broadcast']);
  const sendToUser = isBare ? [{ text: '', position: toUser.position }] : destinationsOf(toUser, wiring);
  return { sendTo, sendToUser, broadcast: wiring.reader.flag(toUser, broadcast) ?? true };
}

function checkUsed(
  { bean, name, decorators }: HandlerMethod,
  owner: ObjectType,
  roles: Roles,
  wiring: Wiring,
): void {
  const decorator = decorators.find(isOurs)!;
  if (!findMethod(owner, name))
    return wiring.reader.refuse(
      decorator,
      `cannot stand on '${name}', which is no method`,
      'Put it on a method.',
    );
  const isUsed = [...roles.mappings, ...roles.exceptionHandlers].some(
    ({ method }) => method.bean === bean && method.name === name,
  );
  if (isUsed || decorators.some((each) => COMMANDS.has(each.name))) return;
  wiring.planning.report({
    code: 'ignored-decorator',
    severity: 'warning',
    message: `@${decorator.name} has no effect, because ${bean}.${name}() handles no messages`,
    remedy: 'Add @MessageMapping, or a <websocket:message-mapping>.',
    position: decorator.position,
  });
}

/** Refuses those on `#private` and static members. */
function checkUnreachable({ definition }: TypedBean, type: ObjectType, { reader, planning }: Wiring): void {
  const members: Member[] = [
    ...lineageOf(type).flatMap(({ hiddenMembers = [] }) => hiddenMembers),
    ...planning.catalog.types.staticsOf(definition),
  ];
  for (const { name, annotations = [] } of members) {
    for (const decorator of annotations.filter(isOurs))
      reader.refuse(
        decorator,
        `cannot stand on '${name}', which is static or #private`,
        'Make it a plain method.',
      );
  }
}
