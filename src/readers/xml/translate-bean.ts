import { append, flagAt, get, mapping, put, scalar, take, wordAt, type Mapping } from '../document.js';
import { splitNames, trim } from '../names.js';
import { attributeOf, contentOf, type XmlAttribute, type XmlElement } from './element.js';
import { translateForeign } from './translate-foreign.js';
import { translateHolder } from './translate-value.js';
import { C_NAMESPACE, P_NAMESPACE, isForeign, type Translation } from './translation.js';

export function translateBean(element: XmlElement, translation: Translation): Mapping {
  const { report } = translation;
  const name = attributeOf(element, 'id')?.text || splitNames(attributeOf(element, 'name')?.text ?? '')[0];
  return report.within(name, () => {
    const mistakes = report.count;
    const bean = translation.open(element);
    if (bean.fields.has('singleton')) translateSingleton(bean, translation);
    for (const child of translation.childrenOf(element, bean)) translateMember(child, bean, translation);
    // By name, as Spring's XML parser hands them over. It decides which of their beans is built first.
    const shortcuts = element.attributes.filter(
      ({ namespace }) => namespace === P_NAMESPACE || namespace === C_NAMESPACE,
    );
    for (const attribute of shortcuts.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      append(
        bean,
        attribute.namespace === P_NAMESPACE ? 'properties' : 'constructor-args',
        translateShortcut(attribute),
      );
    }
    if (report.count > mistakes) report.faulty.add(bean);
    return bean;
  });
}

/** `singleton="false"` is how Spring 1 said `scope="prototype"`. */
function translateSingleton(bean: Mapping, { report }: Translation): void {
  const scope = flagAt(bean, 'singleton') ? 'singleton' : 'prototype';
  const text = wordAt(bean, 'singleton')?.text;
  const { position } = take(bean, 'singleton')!;
  const remedy = 'Say it with scope="singleton" or scope="prototype" alone.';
  if (bean.fields.has('scope')) report.add({ does: "has both 'scope' and 'singleton'", remedy, position });
  else if (text !== 'true' && text !== 'false') {
    report.addUnlessLenient({ does: "has a 'singleton' that is neither true nor false", remedy, position });
  }
  put(bean, 'scope', scalar(scope, position));
}

function translateMember(child: XmlElement, bean: Mapping, translation: Translation): void {
  if (isForeign(child)) return append(bean, 'decorations', translateForeign(child, translation));
  switch (child.localName) {
    case 'property':
      return append(bean, 'properties', translateHolder(child, translation));
    case 'constructor-arg':
      return append(bean, 'constructor-args', translateHolder(child, translation));
    case 'qualifier':
      return append(bean, 'qualifiers', translateQualifier(child, translation));
    case 'lookup-method':
      return append(bean, 'lookup-methods', translation.open(child));
    case 'replaced-method': {
      const method = translation.open(child);
      // Each `<arg-type>` picks among overloads, which JavaScript does not have.
      translation.childrenOf(child, method);
      return append(bean, 'replaced-methods', method);
    }
    case 'meta':
      return putPair(bean, 'meta', child, translation);
    default:
      put(bean, 'description', scalar(trim(child.text), contentOf(child)));
  }
}

function translateQualifier(element: XmlElement, translation: Translation): Mapping {
  const qualifier = translation.open(element);
  for (const child of translation.childrenOf(element, qualifier))
    putPair(qualifier, 'attributes', child, translation);
  return qualifier;
}

/** Adds the `key` and `value` of an element to the mapping under `group`. */
function putPair(owner: Mapping, group: string, element: XmlElement, translation: Translation): void {
  const pair = translation.open(element);
  const existing = get(owner, group);
  const pairs = existing?.kind === 'mapping' ? existing : mapping(element.position);
  put(pairs, wordAt(pair, 'key')?.text ?? '', get(pair, 'value') ?? scalar('', element.position));
  put(owner, group, pairs);
}

/** `p:max-size="3"`, `p:pool-ref="pool"`, `c:host="…"` or `c:_0="…"`. */
function translateShortcut({ namespace, localName, text, position }: XmlAttribute): Mapping {
  const isArgument = namespace === C_NAMESPACE;
  const isRef = localName.endsWith('-ref');
  const name = isRef ? localName.slice(0, -'-ref'.length) : localName;
  const holder = put(
    mapping(position),
    isRef ? 'ref' : 'value',
    scalar(isArgument ? trim(text) : text, position),
  );
  if (isArgument && name.startsWith('_')) return put(holder, 'index', scalar(name.slice(1), position));
  const camelCase = name.replace(/-+(.?)/g, (_, letter: string) => letter.toUpperCase());
  return put(holder, 'name', scalar(camelCase, position));
}
