import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { listValue, objectValue, ownBean, refTo, settingsOf } from '../../../planning/module-values.js';

export type Settings = Readonly<Record<string, Value>>;

/** Spring's default. */
const CONNECTION = 'connectionFactory';
const REFERENCES = new Set(['connectionFactory', 'messageConverter', 'transactionManager', 'errorHandler']);

export function connectionOf(element: NamespaceElement): BeanDefinition {
  const { attributes, children, position } = element;
  const queues = children.map((queue) => objectValue(settingsOf(queue), queue.position));
  const options = objectValue(
    { ...settingsOf(element, 'id'), queues: listValue(queues, position) },
    position,
  );
  const name = attributes.get('id')?.text ?? CONNECTION;
  return ownBean('beanwire/jms#JmsConnection', [options], { name, position });
}

export function templateOf(element: NamespaceElement): BeanDefinition {
  const { attributes, position } = element;
  const name = attributes.get('id')?.text ?? 'jmsTemplate';
  return ownBean('beanwire/jms#JmsTemplate', argumentsOf(settingsOf(element, 'id'), position), {
    name,
    position,
  });
}

/** The connection, and an object of the other settings, in which the names of beans are references. */
export function argumentsOf(settings: Settings, position: Position): [Value, Value] {
  const entries = Object.entries(settings).map(([name, value]): [string, Value] => [
    name,
    REFERENCES.has(name) && value.kind === 'text' ? refTo(value) : value,
  ]);
  const usual: Word = { text: CONNECTION, position };
  const { connectionFactory = refTo(usual), ...options } = Object.fromEntries(entries);
  return [connectionFactory, objectValue(options, position)];
}
