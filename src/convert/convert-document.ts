import { resolve } from 'node:path';
import { errorOf } from '../diagnostics/errors.js';
import { Source } from '../diagnostics/position.js';
import { Problems } from '../diagnostics/problem.js';
import { readDocument } from '../readers/read-document.js';
import { formatOf } from '../readers/recognise.js';
import type { Format } from '../readers/report.js';
import { checkDefinitions } from './check-definitions.js';
import type { Spellings } from './literals/spell-literals.js';
import { type LiteralOptions, withLiterals } from './literals/with-literals.js';
import { yamlToXml } from './to-xml/yaml-to-xml.js';
import { xmlToYaml } from './to-yaml/xml-to-yaml.js';

/**
 * The text of a bean document in a format, with its comments. Throws a `BeansError` if the document has
 * mistakes or would not mean the same. The options are for finding the types that YAML literals go to.
 */
export function convertDocument(given: Source, to: Format, options: LiteralOptions = {}): string {
  const source = new Source(resolve(given.file), given.text);
  const problems = new Problems();
  const original = readDocument(source, problems);
  if (problems.errors.length > 0) throw errorOf(problems.errors);
  if (formatOf(source) === to) return source.text;

  const checked = (text: string, spellings?: Spellings): string => {
    checkDefinitions({ source, original, to, text, spellings });
    return text;
  };
  if (to === 'yaml') return checked(xmlToYaml(source));
  return withLiterals(source, original, options, (spellings) =>
    checked(yamlToXml(source, spellings), spellings),
  );
}
