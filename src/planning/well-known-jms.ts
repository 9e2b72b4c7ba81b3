import { objectValue } from './module-values.js';
import type { Rewrite } from './well-known-classes.js';
import { sameAs } from './well-known-data-access.js';
import { incomplete } from './well-known-rewrites.js';

const OPTIONS = new Map([
  ['defaultDestinationName', 'defaultDestination'],
  ['deliveryPersistent', 'persistent'],
]);
/** Here a priority and a time to live count without a switch. */
const NO_OPTIONS = ['connectionFactory', 'explicitQosEnabled'];

/** Spring sets a template up through properties. */
const template: Rewrite = (definition, context) => {
  const { properties, constructorArgs, position } = definition;
  const connection = properties.find(({ name }) => name.text === 'connectionFactory') ?? constructorArgs[0];
  if (!connection) return incomplete(definition, "'connectionFactory'", context);
  const options = properties
    .filter(({ name }) => !NO_OPTIONS.includes(name.text))
    .map(({ name, value }) => [OPTIONS.get(name.text) ?? name.text, value] as const);
  const values = [connection.value, objectValue(Object.fromEntries(options), position)];
  const args = values.map((value) => ({ value, position: value.position }));
  return sameAs('beanwire/jms#JmsTemplate')(
    { ...definition, properties: [], constructorArgs: args },
    context,
  );
};

export const JMS_EQUIVALENTS: readonly [string, Rewrite][] = [
  ['org.springframework.jms.core.JmsTemplate', template],
  [
    'org.springframework.jms.support.converter.SimpleMessageConverter',
    sameAs('beanwire/jms#SimpleMessageConverter'),
  ],
];
