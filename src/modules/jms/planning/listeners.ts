import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean, listOf } from '../../../diagnostics/suggest.js';
import type { KnownBean } from '../../../planning/catalog.js';
import { findMethod, isClosed, isGenerator, methodNames } from '../../../planning/members.js';
import { exportValue, jsonValue, listValue, ownBean, settingsOf } from '../../../planning/module-values.js';
import { resolveInText, resolveInWord } from '../../../planning/passes/resolve-placeholders.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation } from '../../../reflection/annotations.js';
import { describeType } from '../../../reflection/relations.js';
import type { Member, Type } from '../../../reflection/type.js';
import { ASYNC } from '../../task/planning/wiring.js';
import { checkSettings } from './check-settings.js';
import { type Settings, argumentsOf } from './definitions.js';
import { planHandler } from './parameters.js';

/** A listener, from an element or a decorator. */
export interface Listener {
  readonly id: Word | undefined;
  readonly bean: KnownBean;
  readonly method: Word;
  /** Its own over those of its container. */
  readonly settings: Settings;
  readonly position: Position;
}

/** They tune Spring's threads and sessions, or choose among ways to acknowledge of which ours is the safest. */
const IGNORED = [
  'container-type',
  'cache',
  'acknowledge',
  'task-executor',
  'receive-timeout',
  'recovery-interval',
];

export function containerSettingsOf(container: NamespaceElement): Settings {
  return settingsOf(container, 'factory-id', ...IGNORED);
}

export function writtenListeners(container: NamespaceElement, planning: Planning): Listener[] {
  return container.children.flatMap((element): Listener | [] => {
    const { attributes, position } = element;
    const ref = resolveInWord(attributes.get('ref')!, { subject: 'a listener' }, planning);
    const bean = ref && planning.requireBean(ref, 'a listener');
    const method = resolveInWord(
      attributes.get('method') ?? { text: 'onMessage', position },
      { subject: 'a listener' },
      planning,
    );
    if (!bean || !method) return [];
    const settings = { ...containerSettingsOf(container), ...settingsOf(element, 'id', 'ref', 'method') };
    return { id: attributes.get('id'), bean, method, settings, position };
  });
}

/** Defines the container of a listener. */
export function addListener(listener: Listener, planning: Planning): void {
  const { bean, method, position } = listener;
  const typed = bean.home.types.productOf(bean.definition);
  const member = findMethod(typed.type, method.text);
  if (!member && isClosed(typed)) {
    const methods = methodNames(typed.type);
    return planning.report({
      code: 'unknown-method',
      message: `a listener has the method '${method.text}', which ${describeType(typed.type)} lacks`,
      remedy: didYouMean(method.text, methods, methods.length > 0 ? `It has ${listOf(methods)}.` : 'Add it.'),
      position: method.position,
    });
  }
  const name = nameOf(listener, planning);
  const [connection, options] = argumentsOf(listener.settings, position).map((value) =>
    resolved(value, name, planning),
  ) as [Value, Value];
  checkListener(listener, planning);
  if (member) checkAwaitable(typed.type, member, method.position, planning);
  checkSettings(options, 'invalid-listener', planning);

  const { declaration, classes } = planHandler(bean.name, method, member, planning);
  const args = [
    connection,
    options,
    jsonValue(declaration, position),
    listValue(classes.map(exportValue), position),
  ];
  planning.definitions.set(name, ownBean('beanwire/jms#MessageListenerContainer', args, { name, position }));
}

function nameOf({ id, bean, method }: Listener, planning: Planning): string {
  const isTaken = (name: string): boolean => planning.definitions.has(name) || planning.aliases.has(name);
  if (id && !isTaken(id.text)) return id.text;
  if (id)
    refuse(`has the id '${id.text}', which another bean has`, 'Give it another.', id.position, planning);
  const usual = `beanwire.listener.${bean.name}.${method.text}`;
  let name = usual;
  for (let count = 2; isTaken(name); count++) name = `${usual}.${count}`;
  return name;
}

/** Placeholders have been replaced in all other definitions by now. */
function resolved(value: Value, bean: string, planning: Planning): Value {
  if (value.kind === 'text') return resolveInText(value, bean, planning);
  if (value.kind === 'ref') {
    const word = resolveInWord({ text: value.name, position: value.position }, bean, planning);
    return { ...value, name: word?.text ?? value.name };
  }
  if (value.kind !== 'object') return value;
  const entries = value.entries.map((entry) => ({ ...entry, value: resolved(entry.value, bean, planning) }));
  return { ...value, entries };
}

function checkListener({ bean, settings, position }: Listener, planning: Planning): void {
  const { destinationType, subscription } = settings;
  const type = destinationType?.kind === 'text' ? destinationType.text : '';
  if (/durable/i.test(type) && !subscription) {
    const remedy = 'Add subscription="…", a name that stays the same in every release.';
    refuse('on a durable topic has no subscription', remedy, position, planning);
  }
  if (subscription && (type === 'queue' || type === 'topic')) {
    const remedy = 'Remove it, or set destination-type="durableTopic".';
    refuse(`on a ${type} cannot have a subscription`, remedy, subscription.position, planning);
  }
  const scope = bean.definition.scope?.text ?? '';
  if (['request', 'session', 'websocket'].includes(scope)) {
    const message = `is a method of '${bean.name}', whose scope '${scope}' no message has`;
    refuse(message, 'Make it a singleton or a prototype.', position, planning);
  }
}

/** A method that returns before its work is done would have its message acknowledged too early. */
function checkAwaitable(owner: Type, member: Member, position: Position, planning: Planning): void {
  if (isGenerator(member)) refuse('cannot be a generator', 'Make it an async method.', position, planning);
  if (owner.kind !== 'object') return;
  if (findInheritedAnnotation(owner, ASYNC, member.name) ?? findInheritedAnnotation(owner, ASYNC)) {
    const remedy = 'Remove @Async from the method or its class, and give the listener a concurrency.';
    refuse('cannot be @Async, since a message waits for its outcome', remedy, position, planning);
  }
}

function refuse(message: string, remedy: string, position: Position, planning: Planning): void {
  planning.report({ code: 'invalid-listener', message: `a listener ${message}`, remedy, position });
}
