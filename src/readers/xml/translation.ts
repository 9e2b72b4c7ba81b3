import type { Span } from '../../diagnostics/position.js';
import { closest, didYouMean, listOf } from '../../diagnostics/suggest.js';
import { mapping, put, scalar, type Mapping } from '../document.js';
import { BEANS_NAMESPACE, springNamespace, usualPrefix } from '../namespaces.js';
import type { Report } from '../report.js';
import { contentOf, type XmlAttribute, type XmlElement } from './element.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from './prefixes.js';
import { VOCABULARY } from './vocabulary.js';

export const P_NAMESPACE = springNamespace('p');
export const C_NAMESPACE = springNamespace('c');

export function isForeign({ namespace }: XmlElement): boolean {
  return namespace !== '' && namespace !== BEANS_NAMESPACE;
}

/** Attributes such as `xsi:schemaLocation`, which speak to XML tools and not to us. */
export function isForTools({ namespace }: XmlAttribute): boolean {
  return namespace === XSI_NAMESPACE || namespace === XML_NAMESPACE;
}

/** What is shared while the elements of one file become a plain document. */
export class Translation {
  readonly report: Report;
  /** XML can bind one prefix to several namespaces; the plain document has one prefix for each. */
  readonly prefixes = new Map<string, string>();

  constructor(report: Report) {
    this.report = report;
  }

  /** `util:list`, the key of an element of another namespace. */
  keyOf({ namespace, localName }: XmlElement): string {
    const prefix = this.prefixes.get(namespace) ?? `${usualPrefix(namespace)}.${this.prefixes.size}`;
    this.prefixes.set(namespace, prefix);
    return `${prefix}:${localName}`;
  }

  /** Checks an element of the `beans` namespace, and gives its attributes as a mapping. */
  open(element: XmlElement): Mapping {
    const rule = VOCABULARY.get(element.localName)!;
    const node = mapping(element.position);
    element.attributes.forEach((attribute) => {
      const { name, text, position, namespace } = attribute;
      const isShortcut =
        element.localName === 'bean' && (namespace === P_NAMESPACE || namespace === C_NAMESPACE);
      if (rule.attributes.includes(name)) put(node, name, scalar(text, position));
      else if (!isShortcut && !isForTools(attribute)) this.#refuseAttribute(attribute, element, node);
    });
    if (!rule.hasText && /[^ \t\n\r]/.test(element.text)) this.#refuseText(element, node);
    if (rule.children.length === 0) this.childrenOf(element, node);
    return node;
  }

  /** The children that may stand in an element. The others are reported, and spoil `node`. */
  childrenOf(element: XmlElement, node: Mapping): readonly XmlElement[] {
    if (element.children.length === 0) return element.children;
    const { children, isOpen } = VOCABULARY.get(element.localName)!;
    return element.children.filter((child) => {
      const belongs = isForeign(child) ? isOpen : children.includes(child.localName);
      if (!belongs) this.refuseChild(child, element, node, children);
      return belongs;
    });
  }

  refuseChild(child: XmlElement, parent: XmlElement, node: Mapping, allowed: readonly string[]): void {
    // Even without validation, Spring refuses what it does not know where a value belongs.
    if (this.report.lenient && !allowed.includes('value')) return;
    const match = closest(child.localName, allowed);
    const otherwise = allowed.length > 0 ? `It can hold ${listOf(allowed, 'or')}.` : 'Remove it.';
    this.report.add({
      does: `has <${child.name}> inside <${parent.name}>, where it does not belong`,
      remedy: match ? `Did you mean <${match}>?` : otherwise,
      position: child.position,
    });
    this.report.faulty.add(node);
    if (parent.localName === 'beans') this.report.incomplete = true;
  }

  #refuseAttribute({ name, position }: XmlAttribute, element: XmlElement, node: Mapping): void {
    if (this.report.lenient) return;
    const { attributes } = VOCABULARY.get(element.localName)!;
    const otherwise = attributes.length > 0 ? `It takes ${listOf(attributes)}.` : 'Remove it.';
    this.report.add({
      does: `has the unknown attribute '${name}' on <${element.name}>`,
      remedy: didYouMean(name, attributes, otherwise),
      position,
    });
    this.report.faulty.add(node);
  }

  #refuseText(element: XmlElement, node: Mapping): void {
    if (this.report.lenient) return;
    const takesValues = VOCABULARY.get(element.localName)!.children.includes('value');
    this.report.add({
      does: `has stray text inside <${element.name}>`,
      remedy: takesValues ? 'Put it in a <value> element.' : 'Remove it, or make it a comment.',
      position: strayTextOf(element),
    });
    this.report.faulty.add(node);
  }
}

/** The first text between the children of an element. */
function strayTextOf(element: XmlElement): Span {
  const { source } = element.position;
  let start = element.position.end;
  for (const child of [...element.children, undefined]) {
    const gap = source.text.slice(start, child?.position.start ?? element.contentEnd);
    const stray = /[^ \t\n].*/.exec(gap.replace(/<!--[^]*?-->/g, (comment) => ' '.repeat(comment.length)));
    if (stray) return source.span(start + stray.index, start + stray.index + stray[0].trimEnd().length);
    if (child) start = child.end;
  }
  return contentOf(element);
}
