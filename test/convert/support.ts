import { convertDocument } from '../../src/convert/convert-document.js';
import { Source } from '../../src/diagnostics/position.js';

const ROOT = /^<\?xml.*\n<beans[^>]*>\n|<\/beans>\n$/g;

export const toYaml = (xml: string): string => convertDocument(new Source('beans.xml', xml), 'yaml');
export const toXml = (yaml: string): string => convertDocument(new Source('beans.yaml', yaml), 'xml');

/** What stands in the root element, without its indentation. */
export const inRoot = (xml: string): string => xml.replace(ROOT, '').replace(/^ {2}/gm, '');

/** Takes off the first line end of a template, and the indentation that its lines share. */
export function lines([text]: TemplateStringsArray): string {
  const [, indent] = /^\n( *)/.exec(text!)!;
  return `${text!.replaceAll(`\n${indent}`, '\n').slice(1).trimEnd()}\n`;
}
