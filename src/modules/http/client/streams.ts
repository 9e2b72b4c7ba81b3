import { fromJson } from '../../web/converters/json.js';
import type { Call } from './call.js';
import { HttpError, tooLarge } from './errors.js';

/** An event of a `text/event-stream`. */
export interface StreamedEvent {
  /** `message`, unless the server names it. */
  readonly event: string;
  readonly data: string;
  /** The last that the server has sent. To go on from there, send it in the header Last-Event-ID. */
  readonly id: string | undefined;
  /** How many milliseconds the server last asked to be left before a new connection. */
  readonly retry: number | undefined;
}

/** A line ends with LF, CRLF or CR. What is left at the end is one too, unless it is empty. */
async function* linesOf(chunks: AsyncIterable<Uint8Array>, call: Call): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let line = '';
  let size = 0;
  let followsReturn = false;
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    if (text === '') continue;
    const pieces = (followsReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    followsReturn = text.endsWith('\r');
    for (const [index, piece] of pieces.entries()) {
      line += piece;
      size += Buffer.byteLength(piece);
      if (size > call.maxSize) throw tooLarge(call.target, 'a line', call.maxSize);
      if (index === pieces.length - 1) break;
      call.signal.throwIfAborted();
      yield line;
      [line, size] = ['', 0];
    }
  }
  line += decoder.decode();
  if (line !== '') yield line;
}

/** @internal */
export async function* jsonLinesOf(chunks: AsyncIterable<Uint8Array>, call: Call): AsyncGenerator<unknown> {
  let number = 0;
  function parsed(line: string): unknown {
    try {
      return fromJson(line);
    } catch (cause) {
      throw new HttpError(call.target, `gave what is not JSON in line ${number}`, { cause });
    }
  }
  for await (const line of linesOf(chunks, call)) {
    number++;
    if (line.trim() !== '') yield parsed(line);
  }
}

/** @internal As a browser reads them: an event without data, or without its closing blank line, is none. */
export async function* eventsOf(
  chunks: AsyncIterable<Uint8Array>,
  call: Call,
): AsyncGenerator<StreamedEvent> {
  let id: string | undefined;
  let retry: number | undefined;
  let event = '';
  let data: string[] = [];
  let size = 0;
  for await (const line of linesOf(chunks, call)) {
    if (line === '') {
      if (data.length > 0) yield { event: event || 'message', data: data.join('\n'), id, retry };
      [event, data, size] = ['', [], 0];
      continue;
    }
    const [, field, value = ''] = /^([^:]*)(?:: ?(.*))?$/s.exec(line)!;
    if (field === 'event') event = value;
    else if (field === 'id' && !value.includes('\0')) id = value || undefined;
    else if (field === 'retry' && /^\d+$/.test(value)) retry = Number(value);
    else if (field === 'data') {
      size += Buffer.byteLength(line);
      if (size > call.maxSize) throw tooLarge(call.target, 'an event', call.maxSize);
      data.push(value);
    }
  }
}
