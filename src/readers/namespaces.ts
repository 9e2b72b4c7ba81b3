const SPRING_SCHEMAS = 'http://www.springframework.org/schema/';

/** Each is a folder of `modules/`, loaded when a document first uses it. That of `mvc` is `web`. */
export const OWN_MODULES = [
  'aop',
  'cache',
  'context',
  'http',
  'jdbc',
  'jms',
  'jpa',
  'mail',
  'management',
  'mvc',
  'oxm',
  'task',
  'tx',
  'util',
  'websocket',
];

/** The namespace that a prefix stands for unless a document says otherwise. */
export function springNamespace(prefix: string): string {
  return SPRING_SCHEMAS + prefix;
}

/** The prefix that people know a namespace by: the last word of its URI. */
export function usualPrefix(namespace: string): string {
  return namespace.split(/[^\w-]+/).findLast((word) => /^[a-z]/i.test(word)) ?? 'ns';
}

export const BEANS_NAMESPACE = springNamespace('beans');

/** The keys of an element's mapping that are not attributes or children. `@text` is an attribute again. */
export const ELEMENT_KEYS = new Set(['values', 'entries', 'props', 'properties', 'children', 'text']);
