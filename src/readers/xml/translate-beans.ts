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
  const [document] = translateInParts(root, Infinity, report, readsProfile);
  return document!;
}

/** The same in parts of `size` statements. The first has the settings, which hold for the others too. */
export function* translateInParts(
  root: XmlElement,
  size: number,
  report: Report,
  readsProfile?: ProfileFilter,
): Generator<Mapping, void> {
  if (!report.lenient) checkRoot(root);
  if (isForeign(root)) return yield mapping(root.position);

  const translation = new Translation(report);
  const { block, children } = openBeans({ ...root, localName: 'beans' }, translation, readsProfile);
  for (let start = 0; start === 0 || start < children.length; start += size) {
    const part = start === 0 ? block : mapping(root.position);
    addStatements(part, children.slice(start, start + size), translation, readsProfile);
    const namespaces = mapping(root.position);
    for (const [uri, prefix] of translation.prefixes) put(namespaces, prefix, scalar(uri, root.position));
    yield put(part, 'namespaces', namespaces);
  }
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

/** The settings of a `<beans>` element, and those of its children that are to be read. */
function openBeans(
  element: XmlElement,
  translation: Translation,
  readsProfile?: ProfileFilter,
): { block: Mapping; children: readonly XmlElement[] } {
  const block = translation.open(element);
  // Even an empty `beans` is needed, to tell a nested block from a bean.
  put(block, 'beans', scalar('', element.position, null));
  const profile = get(block, 'profile');
  const isLeftOut =
    profile?.kind === 'scalar' && profile.text.trim() !== '' && readsProfile?.(profile.text) === false;
  return { block, children: isLeftOut ? [] : translation.childrenOf(element, block) };
}

function addStatements(
  block: Mapping,
  elements: readonly XmlElement[],
  translation: Translation,
  readsProfile?: ProfileFilter,
): Mapping {
  for (const element of elements) {
    const statement = translateStatement(element, translation, readsProfile);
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
    case 'beans': {
      const { block, children } = openBeans(element, translation, readsProfile);
      return addStatements(block, children, translation, readsProfile);
    }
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
