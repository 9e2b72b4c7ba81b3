import type * as FastXmlParser from 'fast-xml-parser';
import type { Source } from '../../diagnostics/position.js';
import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { lazyLibrary } from '../../resources/libraries.js';
import { refuseControlCharacters } from '../control-characters.js';
import type { Report } from '../report.js';
import { Cursor } from './cursor.js';
import type { XmlElement } from './element.js';
import { Entities } from './entities.js';
import { scanTags } from './scan-tags.js';

const library = lazyLibrary<typeof FastXmlParser>('fast-xml-parser');

/** A piece of text, a CDATA section, or an element. */
interface Content {
  readonly '#text'?: string;
  readonly '#cdata'?: readonly [Content];
  readonly element?: readonly Content[];
}

const OPTIONS: FastXmlParser.X2jOptions = {
  preserveOrder: true,
  ignoreAttributes: true,
  processEntities: false,
  trimValues: false,
  parseTagValue: false,
  cdataPropName: '#cdata',
  jPath: false,
  maxNestedTags: DOCUMENT_LIMITS.xmlNesting,
  // The scan has the names, and the library throws at `constructor` or `__proto__`. To it, `<null/>` is `null/`.
  transformTagName: (name) => (name.endsWith('/') ? 'element/' : 'element'),
};

/**
 * The root element of a file. fast-xml-parser gives the tree and its text. It accepts much that is not XML,
 * and knows neither namespaces nor where an attribute stands, so a scan of the tags goes first.
 */
export function parseXml(source: Source, report: Report): XmlElement {
  refuseControlCharacters(source);
  const cursor = new Cursor(source, report);
  const entities = new Entities(cursor);
  const { elements, markup } = scanTags(cursor, entities, report.lenient);

  const textOf = (content: Content): string =>
    content['#cdata']?.[0]['#text'] ?? entities.expand(content['#text'] ?? '', false);
  let next = 0;
  const assemble = (node: Content): XmlElement => {
    const element = elements[next++]!;
    const contents = node.element!;
    if (contents.length === 0) return element;
    element.text = contents.map(textOf).join('');
    element.children = contents.filter((content) => content.element).map(assemble);
    return element;
  };
  const { XMLParser } = library();
  return assemble((new XMLParser(OPTIONS).parse(markup) as Content[])[0]!);
}
