import { StompError } from '../failures.js';

export type Version = '1.0' | '1.1' | '1.2';
export type Headers = Record<string, string | undefined>;

export interface Frame {
  readonly command: string;
  readonly headers: Headers;
  readonly body: Buffer;
}

const [NUL, LF] = [0, 10];
const END = Buffer.of(NUL);
const NO_BODY: Buffer = Buffer.alloc(0);
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', ':': '\\c', '\r': '\\r' };
const MEANINGS = new Map(Object.entries(ESCAPES).map(([plain, escape]) => [escape, plain]));

/** The frames that agree on the version are written as in 1.0. */
function dialectOf(command: string, version: Version): Version {
  return /^(?:CONNECT|CONNECTED|STOMP)$/.test(command) ? '1.0' : version;
}

/** No header can end its line or its frame, whatever it holds. */
export function writeFrame(
  command: string,
  headers: Headers,
  body: Buffer | undefined,
  version: Version,
): Buffer {
  const dialect = dialectOf(command, version);
  let head = `${command}\n`;
  for (const [name, value] of Object.entries({ ...headers, 'content-length': body?.length })) {
    if (value === undefined || name === '') continue;
    head += `${escaped(name, dialect).replaceAll(':', '_')}:${escaped(String(value), dialect)}\n`;
  }
  return Buffer.concat([Buffer.from(`${head.replaceAll('\0', '\ufffd')}\n`), body ?? NO_BODY, END]);
}

function escaped(text: string, version: Version): string {
  if (version === '1.0') return text.replace(/[\r\n]/g, ' ');
  // 1.1 has no escape for a CR, which clients take for a part of the line's end.
  const plain = version === '1.1' ? text.replaceAll('\r', ' ') : text;
  return plain.replace(/[\\\n:\r]/g, (special) => ESCAPES[special]!);
}

function unescaped(text: string, version: Version): string {
  // A copy, since a trimmed string holds on to all that was cut off.
  if (version === '1.0') return Buffer.from(text.trim()).toString();
  return text.replace(/\\.?/gs, (escape) => MEANINGS.get(escape) ?? malformed('has an unknown escape'));
}

function malformed(fault: string): never {
  throw new StompError(`The frame ${fault}.`);
}

/** Copies what it is given. A part that was kept as it came would hold on to the whole of its chunk. */
class Bytes {
  #buffer = NO_BODY;
  #length = 0;

  add(part: Buffer): void {
    const needed = this.#length + part.length;
    if (needed > this.#buffer.length)
      this.#buffer = Buffer.concat([this.#buffer], Math.max(needed, 2 * this.#length));
    this.#length += part.copy(this.#buffer, this.#length);
  }

  take(): Buffer {
    const bytes = this.#buffer.subarray(0, this.#length);
    this.#buffer = NO_BODY;
    this.#length = 0;
    return bytes;
  }
}

/** Finds frames in chunks that may hold a part of one, or many. It looks at no byte twice. */
export class FrameReader {
  version: Version = '1.0';
  readonly #limit: number;
  /** Of the line or the body that is being read. */
  readonly #bytes = new Bytes();
  #lines: string[] = [];
  #head: Omit<Frame, 'body'> | undefined;
  /** What is left of a body with a content-length. */
  #expected: number | undefined;
  #size = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Reads each frame only when it is asked for, since one may change the version for the next. */
  *read(chunk: Buffer): Generator<Frame> {
    for (let rest = chunk; rest.length > 0;) {
      const end = this.#head ? (this.#expected ?? rest.indexOf(NUL)) : rest.indexOf(LF);
      if (end < 0 || end >= rest.length) return this.#keep(rest);
      this.#keep(rest.subarray(0, end));
      const bytes = this.#bytes.take();
      if (this.#head) yield this.#frameOf(bytes, rest[end]!);
      else this.#addLine(bytes.toString().replace(/\r$/, ''));
      rest = rest.subarray(end + 1);
    }
  }

  #keep(part: Buffer): void {
    this.#size += part.length;
    if (this.#size > this.#limit) malformed('is too large');
    if (!this.#head && part.includes(NUL)) malformed('ends within its headers');
    if (this.#expected !== undefined) this.#expected -= part.length;
    this.#bytes.add(part);
  }

  #addLine(line: string): void {
    this.#size++;
    if (line !== '') this.#lines.push(line);
    else if (this.#lines.length > 0) this.#readHead();
    // An empty line between frames is a heart-beat.
    else this.#size = 0;
  }

  #readHead(): void {
    const [command = '', ...lines] = this.#lines.splice(0);
    const dialect = dialectOf(command, this.version);
    const headers = Object.create(null) as Headers;
    for (const line of lines) {
      const colon = line.indexOf(':');
      if (colon < 1) malformed('has a malformed header');
      headers[unescaped(line.slice(0, colon), dialect)] ??= unescaped(line.slice(colon + 1), dialect);
    }
    const length = headers['content-length'];
    if (length !== undefined && !/^\d+$/.test(length)) malformed('has a malformed content-length');
    if (this.#size + Number(length ?? 0) > this.#limit) malformed('is too large');
    this.#expected = length === undefined ? undefined : Number(length);
    this.#head = { command, headers };
  }

  #frameOf(body: Buffer, last: number): Frame {
    if (last !== NUL) malformed('is longer than its content-length');
    const frame = { ...this.#head!, body };
    this.#head = this.#expected = undefined;
    this.#size = 0;
    return frame;
  }
}
