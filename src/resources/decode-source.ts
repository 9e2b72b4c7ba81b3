import { errorOf } from '../diagnostics/errors.js';
import { Source, type Position } from '../diagnostics/position.js';
import { encodingNamed, type Encoding } from './encodings.js';

export interface SourceOptions {
  /** The encoding of a file that does not show itself to be Unicode. */
  readonly encoding?: string;
  /** For a file that names no encoding and is not UTF-8. Without it, such a file is an error. */
  readonly fallbackEncoding?: string;
  /** Where the file was asked for, which is where a missing file is reported. */
  readonly requestedAt?: Position;
}

const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'UTF-32LE'],
  ['\0\0\xfe\xff', 'UTF-32BE'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
  ['\xef\xbb\xbf', 'UTF-8'],
] as const;

const XML_DECLARATION = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']/d;
const HEAD_LENGTH = 1024;

/**
 * Bytes as text. What the bytes show outranks what is said about them, since an editor that saves a file as
 * Unicode leaves its XML declaration as it was.
 */
export function decodeSource(file: string, bytes: Uint8Array, options: SourceOptions = {}): Source {
  const head = Buffer.from(bytes.subarray(0, HEAD_LENGTH)).toString('latin1');
  const stated =
    unicodeEncoding(head) ?? requestedEncoding(options.encoding, options) ?? declaredEncoding(file, head);

  let encoding = stated ?? encodingNamed('UTF-8')!;
  if (!encoding.accepts(bytes)) {
    const fallback = stated ? undefined : requestedEncoding(options.fallbackEncoding, options);
    encoding = fallback ?? encoding;
    if (!fallback?.accepts(bytes)) throw invalidBytes(file, bytes, encoding);
  }
  return sourceOf(file, bytes, encoding);
}

function sourceOf(file: string, bytes: Uint8Array, encoding: Encoding): Source {
  return new Source(file, encoding.decode(bytes).replace(/^\ufeff+/, ''));
}

function unicodeEncoding(head: string): Encoding | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark));
  const name = marked ? marked[1] : wideEncoding(head);
  return name === undefined ? undefined : encodingNamed(name);
}

/** Our files start with an ASCII character, so without a mark the zero bytes around it tell the width. */
function wideEncoding(head: string): string | undefined {
  const shape = Array.from(head.slice(0, 4), (byte) => (byte === '\0' ? '0' : 'x')).join('');
  if (shape === 'x000') return 'UTF-32LE';
  if (shape === '000x') return 'UTF-32BE';
  if (shape.startsWith('x0')) return 'UTF-16LE';
  return shape.startsWith('0x') ? 'UTF-16BE' : undefined;
}

function requestedEncoding(name: string | undefined, { requestedAt }: SourceOptions): Encoding | undefined {
  return name === undefined ? undefined : knownEncoding(name, requestedAt);
}

function declaredEncoding(file: string, head: string): Encoding | undefined {
  const source = new Source(file, head);
  const declaration = XML_DECLARATION.exec(source.text);
  if (!declaration) return undefined;
  const name = declaration[1]!;
  // The declaration was just read one byte a character, so the file is no longer what it says.
  if (/^(?:utf-?(?:16|32)|ucs|unicode)/i.test(name)) return encodingNamed('UTF-8');
  return knownEncoding(name, source.span(...declaration.indices![1]!));
}

function knownEncoding(name: string, position: Position | undefined): Encoding {
  const encoding = encodingNamed(name);
  if (encoding) return encoding;
  throw errorOf({
    code: 'encoding',
    message: `'${name}' is not an encoding that Node can read`,
    remedy:
      'Name the encoding that the file is in, such as UTF-8, ISO-8859-1, windows-1252, GBK or Shift_JIS.',
    position,
  });
}

function invalidBytes(file: string, bytes: Uint8Array, encoding: Encoding): Error {
  // A decoder does not say where it failed, so look for the longest start that it accepts.
  let good = 0;
  let bad = bytes.length + 1;
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (encoding.accepts(bytes.subarray(0, middle), true)) good = middle;
    else bad = middle;
  }
  while (!encoding.accepts(bytes.subarray(0, good))) good--;

  const offset = sourceOf(file, bytes.subarray(0, good), encoding).text.length;
  const source = sourceOf(file, bytes, encoding);
  return errorOf({
    code: 'encoding',
    message: `the bytes here are not valid ${encoding.name}`,
    remedy: /^\s*</.test(source.text)
      ? 'Save the file as UTF-8, or declare its encoding, as in <?xml version="1.0" encoding="windows-1252"?>.'
      : 'Save the file as UTF-8.',
    position: source.span(offset, offset + 1),
  });
}
