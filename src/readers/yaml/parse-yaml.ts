import type { Source } from '../../diagnostics/position.js';
import { refuseControlCharacters } from '../control-characters.js';
import { isNull, type Node } from '../document.js';
import { Unreadable, type Report } from '../report.js';
import { compose } from './compose.js';
import { Converter } from './convert.js';
import { parseEveryday } from './parse-everyday.js';

/** The documents of a YAML or JSON file, without the empty ones. */
export function parseYaml(source: Source, report: Report): Node[] {
  refuseControlCharacters(source);
  const everyday = parseEveryday(source);
  const documents = (everyday ? [everyday] : parseInFull(source, report)).filter((node) => !isNull(node));
  if (documents.length > 0) return documents;
  throw new Unreadable({
    code: 'schema',
    message: 'the file is empty',
    remedy: "Add some beans, or write 'beans: {}'.",
    position: source.span(0),
  });
}

export function parseInFull(source: Source, report: Report): Node[] {
  const converter = new Converter(source, report);
  return compose(source, report).map((document) => converter.convertDocument(document));
}
