export interface ElementRule {
  readonly attributes: readonly string[];
  /** Child elements of the `beans` namespace. */
  readonly children: readonly string[];
  /** Whether elements of other namespaces may stand in it. */
  readonly isOpen: boolean;
  readonly hasText: boolean;
}

export const VALUE_ELEMENTS = 'value ref idref null bean list set array map props object qualifier'.split(
  ' ',
);

const VALUES = `description ${VALUE_ELEMENTS.join(' ')} *`;

/** In `content`, `*` stands for the elements of other namespaces and `#text` for text. */
function rule(attributes: string, content = ''): ElementRule {
  const words = (text: string): string[] => text.match(/(?<![#\w-])[\w-]+/g) ?? [];
  return {
    attributes: words(attributes),
    children: words(content),
    isOpen: content.includes('*'),
    hasText: content.includes('#text'),
  };
}

/** What each element of the `beans` namespace may have. */
export const VOCABULARY: ReadonlyMap<string, ElementRule> = new Map(
  Object.entries({
    beans: rule(
      `profile default-lazy-init default-merge default-autowire default-autowire-candidates
       default-init-method default-destroy-method default-dependency-check`,
      'description import alias bean beans *',
    ),
    import: rule('resource'),
    alias: rule('name alias'),
    description: rule('', '#text'),
    bean: rule(
      `id name class parent scope singleton abstract lazy-init depends-on autowire autowire-candidate primary
       factory-bean factory-method init-method destroy-method run-method dependency-check`,
      'description meta constructor-arg property qualifier lookup-method replaced-method *',
    ),
    meta: rule('key value'),
    'constructor-arg': rule('index name type value ref lazy', `meta ${VALUES}`),
    property: rule('name type value ref lazy', `meta ${VALUES}`),
    qualifier: rule('type value', 'attribute'),
    attribute: rule('key value'),
    'lookup-method': rule('name bean'),
    'replaced-method': rule('name replacer', 'arg-type'),
    'arg-type': rule('match', '#text'),
    value: rule('type', '#text'),
    null: rule(''),
    ref: rule('bean local parent lazy'),
    idref: rule('bean local'),
    list: rule('merge value-type', VALUES),
    set: rule('merge value-type', VALUES),
    array: rule('merge value-type', VALUES),
    map: rule('merge key-type value-type', 'description entry'),
    entry: rule('key key-ref value value-ref value-type', `key ${VALUES}`),
    key: rule('', VALUES),
    props: rule('merge value-type', 'description prop'),
    prop: rule('key type', '#text'),
    object: rule('merge', 'description property'),
  }),
);
