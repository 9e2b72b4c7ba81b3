import { append, get, mapping, put, scalar, take, type Mapping, type Node } from '../document.js';
import { BEANS_NAMESPACE } from '../namespaces.js';
import { Unreadable, type Report } from '../report.js';
import type { XmlElement } from './element.js';
import { translateBean } from './translate-bean.js';
import { translateForeign } from './translate-foreign.js';
import { Translation, isForeign } from './translation.js';

type ProfileFilter = (expression: string) => boolean;

/** The plain document that an XML file stands for, in the long forms that keep order and repeats. */
export function translateRoot(root: XmlElement, report: Report, readsProfile?: ProfileFilter): Mapping {
  if (!report.lenient) checkRoot(root);
  if (isForeign(root)) return mapping(root.position);

  const translation = new Translation(report);
  const document = translateBeans({ ...root, localName: 'beans' }, translation, readsProfile);
  const namespaces = mapping(root.position);
  for (const [uri, prefix] of translation.prefixes) put(namespaces, prefix, scalar(uri, root.position));
  return put(document, 'namespaces', namespaces);
}

function checkRoot(root: XmlElement): void {
  const { name, localName, namespace, position } = root;
  if (localName !== 'beans') {
    const message = `the root element is <${name}>, so this is not a bean document`;
    throw new Unreadable({ code: 'schema', message, remedy: 'Put the beans inside <beans>.', position });
  }
  if (isForeign(root)) {
    const message = `<${name}> is in the namespace '${namespace}'`;
    const remedy = `Make it '${BEANS_NAMESPACE}', or leave the namespace off.`;
    throw new Unreadable({ code: 'schema', message, remedy, position });
  }
}

function translateBeans(
  element: XmlElement,
  translation: Translation,
  readsProfile?: ProfileFilter,
): Mapping {
  const block = translation.open(element);
  // Even an empty `beans` is needed, to tell a nested block from a bean.
  put(block, 'beans', scalar('', element.position, null));
  const profile = get(block, 'profile');
  if (profile?.kind === 'scalar' && profile.text.trim() !== '' && readsProfile?.(profile.text) === false)
    return block;

  for (const child of translation.childrenOf(element, block)) {
    const statement = translateStatement(child, translation, readsProfile);
    if (statement) append(block, 'beans', statement);
  }
  return block;
}

function translateStatement(
  element: XmlElement,
  translation: Translation,
  readsProfile?: ProfileFilter,
): Node | undefined {
  if (isForeign(element)) return translateForeign(element, translation);
  const blank = scalar('', element.position);
  switch (element.localName) {
    case 'bean':
      return translateBean(element, translation);
    case 'beans':
      return translateBeans(element, translation, readsProfile);
    case 'import': {
      const attributes = translation.open(element);
      return put(attributes, 'import', take(attributes, 'resource') ?? blank);
    }
    case 'alias': {
      const attributes = translation.open(element);
      return put(attributes, 'alias', get(attributes, 'alias') ?? blank);
    }
    default:
      return undefined;
  }
}
