import type { BeanSpec, ValueSpec } from '../../definitions/bean-spec.js';
import type {
  NamespaceHandler,
  ParsedElement,
  ParserContext,
} from '../../planning/documents/namespace-handler.js';
import validate from './validate.generated.js';

const CONFIG = 'org.springframework.beans.factory.config.';

type Parser = (element: ParsedElement, context: ParserContext) => BeanSpec;

const PARSERS: Readonly<Record<string, Parser>> = {
  list: ({ attributes, values }) => ({
    class: `${CONFIG}ListFactoryBean`,
    properties: {
      sourceList: {
        list: values.map(typed(attributes['value-type'])),
        merge: attributes['merge'] === 'true',
      },
      targetListClass: attributes['list-class'],
    },
  }),
  set: ({ attributes, values }) => ({
    class: `${CONFIG}SetFactoryBean`,
    properties: {
      sourceSet: { set: values.map(typed(attributes['value-type'])), merge: attributes['merge'] === 'true' },
      targetSetClass: attributes['set-class'],
    },
  }),
  map: ({ attributes, entries }) => ({
    class: `${CONFIG}MapFactoryBean`,
    properties: {
      sourceMap: {
        map: entries.map(({ key, value }) => ({
          key: typed(attributes['key-type'])(key),
          value: typed(attributes['value-type'])(value),
        })),
        merge: attributes['merge'] === 'true',
      },
      targetMapClass: attributes['map-class'],
    },
  }),
  properties: ({ attributes, entries }) => ({
    class: `${CONFIG}PropertiesFactoryBean`,
    properties: {
      properties: { map: entries },
      location: attributes['location'],
      ignoreResourceNotFound: attributes['ignore-resource-not-found'],
      localOverride: attributes['local-override'],
    },
  }),
  constant: ({ attributes }) => ({
    name: attributes['id'] ?? attributes['static-field'],
    class: `${CONFIG}FieldRetrievingFactoryBean`,
    properties: { staticField: attributes['static-field'] },
  }),
  'property-path'({ attributes: { id, path = '' } }, context) {
    const dot = path.indexOf('.');
    if (dot < 0)
      context.error(`has the path '${path}', which names no property`, 'Write it as bean.property.', 'path');
    return {
      name: id ?? path,
      class: `${CONFIG}PropertyPathFactoryBean`,
      properties: { targetBeanName: path.slice(0, dot), propertyPath: path.slice(dot + 1) },
    };
  },
};

/** Gives a literal the collection's type, unless it has one of its own. */
function typed(type: string | undefined): (value: ValueSpec) => ValueSpec {
  return (value) => ({ value, type });
}

export default {
  validate,
  parse: (element, context) => ({
    ...PARSERS[element.name]!(element, context),
    scope: element.attributes['scope'],
    lazyInit: context.lazyByDefault,
  }),
} satisfies NamespaceHandler;
