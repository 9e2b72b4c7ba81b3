import { type Node, fieldsOf, get, wordOf } from '../../readers/document.js';
import { springNamespace, usualPrefix } from '../../readers/namespaces.js';
import type { XmlElement } from '../../readers/xml/element.js';
import { offsetOf } from '../written-value.js';

/** Prefixes whose keys YAML would take for something else. */
const RESERVED = /^(?:context$|x-|default-)/;

/** What an XML file says that its plain document does not: the elements, and the prefixes as written. */
export class Origin {
  /** The prefixes that YAML must be told about, with their URIs. */
  readonly declared = new Map<string, string>();
  readonly #elements = new Map<number, XmlElement>();
  readonly #prefixes = new Map<string, string>();

  constructor(root: XmlElement, document: Node) {
    const written = new Map<string, string>();
    const visit = (element: XmlElement): void => {
      this.#elements.set(element.position.start, element);
      if (element.name.includes(':')) written.set(element.namespace, element.name.split(':')[0]!);
      element.children.forEach(visit);
    };
    visit(root);

    const uris = Array.from(fieldsOf(get(document, 'namespaces')), ({ value }) => wordOf(value)!.text);
    const isUsual = (uri: string): boolean => springNamespace(usualPrefix(uri)) === uri;
    for (const uri of uris.filter(isUsual)) this.#prefixes.set(uri, usualPrefix(uri));
    for (const uri of uris.filter((each) => !isUsual(each))) {
      let prefix = written.get(uri) ?? usualPrefix(uri);
      const taken = new Set(this.#prefixes.values());
      for (let count = 1; taken.has(prefix) || RESERVED.test(prefix); count++) prefix = `ns${count}`;
      this.#prefixes.set(uri, prefix);
      this.declared.set(prefix, uri);
    }
  }

  /** For a node that stands for a whole element. */
  elementOf(node: Node): XmlElement {
    return this.#elements.get(offsetOf(node))!;
  }

  /** `util:list`. */
  keyOf(node: Node): string {
    const { namespace, localName } = this.elementOf(node);
    return `${this.#prefixes.get(namespace)}:${localName}`;
  }
}
