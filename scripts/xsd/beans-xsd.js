// The XSD of the beans namespace: its structure from the reader's vocabulary, and its words from the JSON Schema.
import { SPRING, attribute, documentation, element, schemaFile, xsd } from './markup.js';

/**
 * For each element: the part of the JSON Schema that it stands for, or else its description; the parts whose
 * keys describe its attributes; the attributes that YAML has under other names; and those that it needs.
 */
const ELEMENTS = {
  beans: { like: 'document' },
  import: {
    description: 'Another document to read here, in XML or YAML.',
    own: { resource: 'A path, a glob, or a classpath: or file: location.' },
    required: ['resource'],
  },
  alias: { like: 'alias' },
  description: { like: 'bean.description' },
  bean: {
    like: 'bean',
    own: {
      id: 'The name of the bean.',
      singleton: { description: 'The old way to give the scope: false is prototype.', enum: [true, false] },
    },
  },
  meta: {
    description: 'A key and a value for tools and post-processors.',
    own: { key: 'The key.', value: 'The value.' },
    required: ['key'],
  },
  'constructor-arg': {
    description: 'An argument of the constructor or factory method.',
    keys: ['argument', 'valueKeys'],
    own: {
      value: 'A literal.',
      index: { description: 'The place of the parameter, from 0.', pattern: '\\+?\\d+' },
    },
  },
  property: {
    description: 'A value to set after construction, or a key of an object.',
    keys: ['property', 'valueKeys'],
    own: { value: 'A literal.', type: 'The type to convert a literal to.' },
    required: ['name'],
  },
  qualifier: {
    description:
      'In a bean: a word that picks it. As a value: the bean that fits the target and has that word.',
    keys: ['qualifier'],
  },
  attribute: {
    description: 'Its value is a word of the qualifier, when that has no value itself.',
    own: { key: 'The name of the attribute.', value: 'The word.' },
  },
  'lookup-method': {
    description: 'Makes a method return a bean on each call.',
    like: 'bean.lookup-methods.items',
  },
  'replaced-method': {
    description: 'Lets another bean implement a method.',
    like: 'bean.replaced-methods.items',
  },
  'arg-type': {
    description: 'Accepted and ignored, since JavaScript has no overloads.',
    own: { match: 'Accepted and ignored.' },
  },
  value: { description: 'A literal, with its white space.', keys: ['props.items'] },
  null: { description: 'The value null.' },
  ref: {
    description: 'Another bean.',
    own: {
      bean: 'The name of the bean.',
      local: 'The old spelling of bean.',
      parent: 'The name of a bean of the parent context.',
    },
  },
  idref: {
    description: 'A name as text, checked to be that of a bean.',
    own: { bean: 'The name of the bean.', local: 'The old spelling of bean.' },
  },
  list: { like: 'valueKeys.list' },
  set: { like: 'valueKeys.set' },
  array: { like: 'valueKeys.array' },
  map: { like: 'valueKeys.map' },
  entry: {
    like: 'entry',
    own: {
      key: 'A literal key.',
      value: 'A literal value.',
      'value-type': 'The type of that literal value.',
    },
  },
  key: { description: 'A key that is any value.' },
  props: { like: 'valueKeys.props' },
  prop: {
    description: 'A literal with its key. The white space around it is dropped.',
    keys: ['props.items'],
    required: ['key'],
  },
  object: { like: 'valueKeys.object' },
};

export function beansXsd({ schema, vocabulary, values, prefixes }, hasNamespace) {
  const partAt = (path) => {
    const [name, ...steps] = path.split('.');
    return steps.reduce((part, step) => part.properties?.[step] ?? part[step], schema.definitions[name]);
  };

  function elementFor(name, rule) {
    if (!ELEMENTS[name]) throw new Error(`Describe the element '${name}' in scripts/xsd/beans-xsd.js.`);
    const { like, description, keys = [like, 'valueKeys'], own = {}, required } = ELEMENTS[name];
    const model = like ? partAt(like) : {};
    const valueOf = (key) => {
      if (typeof own[key] === 'string') return { description: own[key] };
      const parts = keys.filter(Boolean).map((path) => partAt(path).properties?.[key]);
      return own[key] ?? parts.find((part) => part?.description) ?? {};
    };
    const takesValues = values.every((value) => rule.children.includes(value));
    return element(name, {
      description: description ?? model.description,
      hasText: rule.hasText,
      children: [
        ...rule.children.flatMap((ref) =>
          takesValues && values.includes(ref) ? [] : xsd('element', { ref }),
        ),
        ...(takesValues ? xsd('group', { ref: 'value' }) : []),
        ...(rule.isOpen ? xsd('any', { namespace: '##other' }) : []),
      ],
      attributes: [
        ...rule.attributes.map((key) =>
          attribute(key, valueOf(key), (required ?? model.required)?.includes(key)),
        ),
        ...(name === 'bean'
          ? xsd('anyAttribute', { namespace: `${SPRING}p ${SPRING}c`, processContents: 'skip' })
          : []),
      ],
    });
  }

  return schemaFile(
    hasNamespace ? { xmlns: `${SPRING}beans`, targetNamespace: `${SPRING}beans` } : {},
    documentation('The beans schema', 'Beans and their wiring.'),
    // So that one schemaLocation is enough for a document.
    prefixes.map((prefix) => xsd('import', { namespace: SPRING + prefix, schemaLocation: `${prefix}.xsd` })),
    xsd(
      'group',
      { name: 'value' },
      xsd(
        'choice',
        {},
        values.map((ref) => xsd('element', { ref })),
      ),
    ),
    Array.from(vocabulary, ([name, rule]) => elementFor(name, rule)),
  );
}
