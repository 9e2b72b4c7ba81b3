import fc from 'fast-check';

/** One thing written both ways. The YAML side is data, for the library to print in any style. */
export interface Twin {
  readonly xml: string;
  readonly yaml: unknown;
}

type Attributes = Readonly<Record<string, string | undefined>>;

const escape = (text: string): string => text.replace(/[&<>"\t\n\r]/g, (c) => `&#${c.charCodeAt(0)};`);
const xmlOf = (twins: readonly Twin[]): string => twins.map(({ xml }) => xml).join('\n');
const yamlOf = (twins: readonly Twin[]): unknown[] => twins.map(({ yaml }) => yaml);

function tag(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, text]) =>
    text === undefined ? '' : ` ${key}="${escape(text)}"`,
  );
  return `<${name}${written.join('')}>${content}</${name}>`;
}

const awkward = fc.constantFrom(
  '__proto__',
  'constructor',
  'toString',
  '10',
  '2',
  'true',
  'null',
  'value',
  'é/~1',
);
const name = fc.oneof(awkward, fc.stringMatching(/^[a-z][\w.]{0,5}$/));
const text = fc.oneof(
  name,
  fc.constantFrom('1.10', '0123', '${a:b}', '#{1 + 2}', ']]>', ''),
  fc.string({ unit: fc.constantFrom(...'ab1 \t\n<>&"\':#-{}[],\\é漢😀'), maxLength: 8 }),
);
const flag = fc.constantFrom('true', 'false');
const autowire = fc.constantFrom('no', 'byName', 'byType', 'constructor', 'default');
const some = <Item>(item: fc.Arbitrary<Item>): fc.Arbitrary<Item[]> => fc.array(item, { maxLength: 3 });
const optional = (model: Record<string, fc.Arbitrary<string>>): fc.Arbitrary<Attributes> =>
  fc.record(model, { requiredKeys: [], noNullPrototype: true });
const named = (value: fc.Arbitrary<Twin>): fc.Arbitrary<[string, Twin][]> =>
  fc.uniqueArray(fc.tuple(name, value), { maxLength: 3, selector: ([key]) => key });

function properties(pairs: readonly [string, Twin][]): Twin {
  return {
    xml: pairs.map(([key, value]) => tag('property', { name: key }, value.xml)).join(''),
    yaml: new Map(pairs.map(([key, value]) => [key, value.yaml])),
  };
}

function entries(pairs: readonly [Twin, Twin][]): Twin {
  return {
    xml: pairs.map(([key, value]) => tag('entry', {}, tag('key', {}, key.xml) + value.xml)).join(''),
    yaml: pairs.map(([key, value]) => ({ key: key.yaml, value: value.yaml })),
  };
}

function collection(kind: string, attributes: Attributes, content: Twin): Twin {
  return { xml: tag(kind, attributes, content.xml), yaml: { [kind]: content.yaml, ...attributes } };
}

const { bean, element } = fc.letrec<Record<'value' | 'bean' | 'element', Twin>>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: 'small' },
    text.map((value) => ({ xml: tag('value', {}, escape(value)), yaml: value })),
    fc
      .tuple(text, name)
      .map(([value, type]) => ({ xml: tag('value', { type }, escape(value)), yaml: { value, type } })),
    fc.constant({ xml: '<null/>', yaml: null }),
    fc
      .tuple(name, optional({ lazy: flag }))
      .map(([ref, rest]) => ({ xml: tag('ref', { bean: ref, ...rest }), yaml: { ref, ...rest } })),
    name.map((ref) => ({ xml: tag('ref', { parent: ref }), yaml: { ref, parent: true } })),
    name.map((idref) => ({ xml: tag('idref', { bean: idref }), yaml: { idref } })),
    name.map((qualifier) => ({ xml: tag('qualifier', { value: qualifier }), yaml: { qualifier } })),
    tie('bean').map(({ xml, yaml }) => ({ xml, yaml: { bean: yaml } })),
    tie('element'),
    some(tie('value')).map((items) => ({ xml: tag('list', {}, xmlOf(items)), yaml: yamlOf(items) })),
    fc
      .tuple(
        fc.constantFrom('list', 'set', 'array'),
        optional({ merge: flag, 'value-type': name }),
        some(tie('value')),
      )
      .map(([kind, rest, items]) => collection(kind, rest, { xml: xmlOf(items), yaml: yamlOf(items) })),
    fc
      .tuple(
        optional({ merge: flag, 'key-type': name, 'value-type': name }),
        some(fc.tuple(tie('value'), tie('value'))),
      )
      .map(([rest, pairs]) => collection('map', rest, entries(pairs))),
    named(tie('value')).map((pairs) => collection('object', {}, properties(pairs))),
    some(fc.tuple(name, name)).map((pairs) =>
      collection(
        'props',
        {},
        {
          xml: pairs.map(([key, value]) => tag('prop', { key }, value)).join(''),
          yaml: pairs.map(([key, value]) => ({ key, value })),
        },
      ),
    ),
  ),
  element: fc
    .tuple(
      optional({ id: name, text, values: text }),
      some(tie('value')),
      some(name.filter((word) => /^[a-z_]\w*$/i.test(word))),
    )
    .map(([{ id, text: caption, values }, items, children]) => {
      const members = items.filter(({ xml }) => !xml.startsWith('<acme:'));
      return {
        xml: tag(
          'acme:box',
          { id, text: caption, values },
          xmlOf(members) + children.map((child) => `<acme:${child}/>`).join(''),
        ),
        yaml: {
          'acme:box': {
            id,
            '@text': caption,
            '@values': values,
            values: yamlOf(members),
            children: children.map((child) => new Map([[child, {}]])),
          },
        },
      };
    }),
  bean: fc
    .tuple(
      optional({
        class: name,
        parent: name,
        scope: name,
        abstract: flag,
        primary: flag,
        autowire,
        'lazy-init': flag,
        'autowire-candidate': flag,
        'depends-on': name,
        'factory-method': name,
        'init-method': text,
        'run-method': name,
      }),
      some(fc.tuple(optional({ type: name }), tie('value'))),
      named(tie('value')).map(properties),
    )
    .map(([attributes, args, members]) => ({
      xml: tag(
        'bean',
        attributes,
        args.map(([rest, { xml }]) => tag('constructor-arg', rest, xml)).join('') + members.xml,
      ),
      yaml: {
        ...attributes,
        'constructor-args': args.map(([rest, { yaml }]) => ({ ...rest, value: yaml })),
        properties: members.yaml,
      },
    })),
}));

function blockOf(statement: fc.Arbitrary<Twin>, declarations: Attributes = {}): fc.Arbitrary<Twin> {
  const settings = optional({
    profile: name,
    'default-lazy-init': flag,
    'default-merge': flag,
    'default-autowire': autowire,
    'default-init-method': name,
  });
  return fc.tuple(settings, fc.array(statement, { maxLength: 4 })).map(([attributes, statements]) => {
    const withIds = statements.map(({ xml, yaml }, index) =>
      xml.startsWith('<bean ')
        ? {
            xml: xml.replace('<bean', `<bean id="b${index}"`),
            yaml: { id: `b${index}`, ...(yaml as object) },
          }
        : { xml, yaml },
    );
    return {
      xml: tag('beans', { ...declarations, ...attributes }, xmlOf(withIds)),
      yaml: { ...attributes, beans: yamlOf(withIds) },
    };
  });
}

const statement = fc.oneof(
  { arbitrary: bean, weight: 4 },
  element,
  name.map((resource) => ({ xml: tag('import', { resource }), yaml: { import: resource } })),
  fc
    .record({ name, alias: name }, { noNullPrototype: true })
    .map((alias) => ({ xml: tag('alias', alias), yaml: alias })),
);

export const arbitraryDocument = blockOf(fc.oneof({ arbitrary: statement, weight: 5 }, blockOf(statement)), {
  'xmlns:acme': 'urn:acme',
}).map(({ xml, yaml }): Twin => ({ xml, yaml: { ...(yaml as object), namespaces: { acme: 'urn:acme' } } }));
