import { BeansError } from '../../diagnostics/errors.js';
import { Source } from '../../diagnostics/position.js';
import type { Finding } from '../../diagnostics/problem.js';
import { Report, Unreadable } from '../../readers/report.js';
import type { XmlElement } from '../../readers/xml/element.js';
import { parseXml } from '../../readers/xml/parse-xml.js';
import { decodeSource } from '../../resources/decode-source.js';
import { UnmarshallingError } from './errors.js';

const PROLOG_ITEM = /\s+|<\?[^]*?\?>|<!--[^]*?-->/y;
/** The reader's remedies that suit only a document of beans. */
const ABOUT_BEANS = /beans|placeholders/;

interface ParseOptions {
  readonly maxSize: number;
  readonly supportDtd: boolean;
  /** As a Content-Type names it. */
  readonly encoding: string | undefined;
}

/** Stops at the first mistake, so that a document of nothing but mistakes costs little. */
class FirstMistake extends Report {
  override addFinding(finding: Finding): never {
    throw new Unreadable(finding);
  }
}

export function parseDocument(xml: string | Uint8Array, options: ParseOptions): XmlElement {
  const { maxSize, supportDtd, encoding } = options;
  if (Buffer.byteLength(xml) > maxSize)
    throw new UnmarshallingError(`it has more than ${maxSize} bytes. If that is expected, raise 'max-size'.`);
  try {
    const source =
      typeof xml === 'string'
        ? new Source('xml', xml.replace(/^\ufeff+/, ''))
        : decodeSource('xml', xml, { encoding });
    if (!supportDtd) refuseDoctype(source);
    return parseXml(source, new FirstMistake('xml', false));
  } catch (error) {
    if (error instanceof Unreadable) throw errorOf(error.finding);
    throw error instanceof BeansError ? errorOf(error.problems[0]!) : error;
  }
}

function refuseDoctype(source: Source): void {
  let offset = (PROLOG_ITEM.lastIndex = 0);
  while (PROLOG_ITEM.test(source.text)) offset = PROLOG_ITEM.lastIndex;
  if (source.text.startsWith('<!DOCTYPE', offset))
    throw new UnmarshallingError("it has a DOCTYPE. Remove it, or set 'support-dtd'.", source.span(offset));
}

function errorOf({ message, remedy, position }: Finding): UnmarshallingError {
  return new UnmarshallingError(ABOUT_BEANS.test(remedy) ? `${message}.` : `${message}. ${remedy}`, position);
}
