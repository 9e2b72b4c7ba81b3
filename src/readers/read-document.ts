import type { Block } from '../definitions/block.js';
import type { Source } from '../diagnostics/position.js';
import type { Problems } from '../diagnostics/problem.js';
import { buildBlock } from './build/build-block.js';
import { outermostScope } from './build/scope.js';
import type { Node } from './document.js';
import { formatOf } from './recognise.js';
import { Report, Unreadable, type Format } from './report.js';
import { validateDocument } from './schema/validate-document.js';
import { parseXml } from './xml/parse-xml.js';
import { translateInParts } from './xml/translate-beans.js';
import { parseYaml } from './yaml/parse-yaml.js';

export { isBeanDocument } from './recognise.js';
export { validateElement } from './schema/validate-element.js';
export type { Validator } from './schema/violations.js';

/** A long XML file is translated, validated and built in parts, so that its plain document is never all in memory. */
const STATEMENTS_AT_ONCE = 100;

export interface ReadOptions {
  /** Reads XML as Spring does with validation off: what it does not know is passed over. */
  readonly raw?: boolean;
  /** By default from the extension, else from the content. */
  readonly format?: Format;
  /** Leaves out the XML `<beans>` elements, and the mistakes in them, whose profile this refuses. */
  readonly readsProfile?: (expression: string) => boolean;
}

/** Reads a bean document. Every mistake becomes a problem, and what could be read is returned. */
export function readDocument(source: Source, problems: Problems, options: ReadOptions = {}): Block {
  const report = new Report(options.format ?? formatOf(source), options.raw ?? false);
  let block: Block = { kind: 'block', statements: [] };
  try {
    block = read(source, report, options);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    report.addFinding(error.finding);
    report.incomplete = true;
  }
  for (const finding of report.findings) problems.add(finding);
  return report.incomplete ? { ...block, broken: true } : block;
}

function read(source: Source, report: Report, { readsProfile }: ReadOptions): Block {
  const scope = outermostScope(report);
  if (report.format === 'xml') {
    const root = parseXml(source, report);
    const parts = validated(translateInParts(root, STATEMENTS_AT_ONCE, report, readsProfile), report);
    return buildBlock(parts.next().value!, scope, parts);
  }
  const documents = validated(parseYaml(source, report), report);
  const blocks = Array.from(documents, (document) => buildBlock(document, scope));
  return blocks.length === 1 ? blocks[0]! : { kind: 'block', statements: blocks };
}

function* validated(documents: Iterable<Node>, report: Report): Generator<Node, undefined> {
  for (const document of documents) {
    if (!report.lenient) validateDocument(document, report);
    yield document;
  }
}
