import type { Source } from '../../diagnostics/position.js';
import { Report } from '../../readers/report.js';
import { parseXml } from '../../readers/xml/parse-xml.js';
import { XSI_NAMESPACE } from '../../readers/xml/prefixes.js';
import { translateRoot } from '../../readers/xml/translate-beans.js';
import { xmlLayout } from '../comments/xml-layout.js';
import { schemaFolderIn, yamlSchemaComment } from '../schema-hints.js';
import { Origin } from './origin.js';
import { printYaml } from './print-yaml.js';
import { yamlDocument } from './yaml-block.js';

/** For a document that reads without problems. */
export function xmlToYaml(source: Source): string {
  const report = new Report('xml', false);
  const root = parseXml(source, report);
  const document = translateRoot(root, report);
  const lines = printYaml(yamlDocument(document, new Origin(root, document)), xmlLayout(root));

  const locations = root.attributes.filter(({ namespace }) => namespace === XSI_NAMESPACE);
  const folder = schemaFolderIn(locations.map(({ text }) => text).join(' '));
  return `${[...(folder === undefined ? [] : [yamlSchemaComment(folder)]), ...lines].join('\n')}\n`;
}
