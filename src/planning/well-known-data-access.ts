import type { Rewrite } from './well-known-classes.js';
import { incomplete } from './well-known-rewrites.js';

/** The properties of Java's data sources, and the options of ours that they stand for. */
const OPTIONS = new Map([
  ['maximumPoolSize', 'poolSize'],
  ['maxTotal', 'poolSize'],
  ['maxActive', 'poolSize'],
]);

/** For a class that has the same constructor and properties as one of ours. */
export function sameAs(text: string): Rewrite {
  return (definition) => ({ ...definition, class: { text, position: definition.class!.position } });
}

/** Java sets a data source up through properties, and names a driver, which here the URL picks. */
export const dataSource: Rewrite = (definition, context) => {
  const given = definition.properties.filter(({ name }) => name.text !== 'driverClassName');
  const url = given.find(({ name }) => name.text === 'url' || name.text === 'jdbcUrl');
  if (!url) return incomplete(definition, "'url'", context);
  const { position } = definition;
  const entries = given
    .filter((property) => property !== url)
    .map(({ name, value }) => ({
      key: { kind: 'text', text: OPTIONS.get(name.text) ?? name.text, position: name.position } as const,
      value,
    }));
  const values = [url.value, { kind: 'object', entries, merge: false, position } as const];
  const constructorArgs = values.map((value) => ({ value, position: value.position }));
  return sameAs('beanwire/jdbc#DataSource')({ ...definition, properties: [], constructorArgs }, context);
};
