import type { Source } from '../../diagnostics/position.js';
import { wordAt } from '../../readers/document.js';
import { BEANS_NAMESPACE } from '../../readers/namespaces.js';
import { Report } from '../../readers/report.js';
import { XSI_NAMESPACE } from '../../readers/xml/prefixes.js';
import { parseYaml } from '../../readers/yaml/parse-yaml.js';
import { SCHEMA_COMMENT, yamlLayout } from '../comments/yaml-layout.js';
import type { Spellings } from '../literals/spell-literals.js';
import { schemaFolderIn, xmlSchemaLocation } from '../schema-hints.js';
import { printXml } from './print-xml.js';
import type { Attribute, Tag } from './tag.js';
import { outermostWriting } from './writing.js';
import { xmlBlock } from './xml-block.js';

/** For a file that reads without problems. If it has several documents, they become nested blocks. */
export function yamlToXml(source: Source, spellings: Spellings): string {
  const documents = parseYaml(source, new Report('yaml', false));
  const writing = outermostWriting(spellings);
  const blocks = documents.map((document) => xmlBlock(document, writing));
  const root: Tag = blocks.length === 1 ? blocks[0]! : { name: 'beans', children: blocks };

  const layout = yamlLayout(source);
  const hints = layout.comments.map(({ lines }) => SCHEMA_COMMENT.exec(lines[0]!)?.[1]);
  const comments = layout.comments.filter((_, index) => hints[index] === undefined);
  const folder = schemaFolderIn(hints.find(Boolean) ?? wordAt(documents[0], '$schema')?.text);

  const fixed = (name: string, text: string): Attribute => [name, { text, position: source.span(0) }];
  const attributes = [
    fixed('xmlns', BEANS_NAMESPACE),
    ...Array.from(writing.declared, ([prefix, uri]): Attribute => [`xmlns:${prefix}`, uri]),
    ...(folder === undefined
      ? []
      : [fixed('xmlns:xsi', XSI_NAMESPACE), fixed('xsi:schemaLocation', xmlSchemaLocation(folder))]),
    ...(root.attributes ?? []),
  ];
  return `${printXml({ ...root, attributes }, { ...layout, comments }).join('\n')}\n`;
}
