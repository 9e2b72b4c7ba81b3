import { types } from 'node:util';
import { toJson } from '../converters/json.js';
import { parseMediaType } from '../http/media-type.js';
import { ServerSentEvent, eventText } from './events.js';

export type Chunk = string | Uint8Array;

/** How the items of one stream are written. */
export interface Format {
  /** Whether the client takes items as they come, so that the headers do not wait for the first. */
  readonly isLive?: boolean;
  /** What is sent now and then to keep an idle connection open. */
  readonly heartbeat?: string;
  /** An empty chunk leaves the item out. */
  encode(item: unknown): Chunk;
  ending?(): string;
}

export const EVENT_STREAM = 'text/event-stream';

/** What items are offered as, where the route does not say. */
export const ITEM_TYPES: readonly string[] = [
  EVENT_STREAM,
  'application/x-ndjson',
  'application/jsonl',
  'application/json',
  'text/plain',
  'application/octet-stream',
];

const EVENTS: Format = { isLive: true, heartbeat: ':\n\n', encode: eventText };
const LINES: Format = { isLive: true, encode: ofData(jsonLine) };
export const CHUNKS: Format = { encode: ofData((data) => (isChunk(data) ? data : jsonLine(data))) };

export function formatOf(contentType: string): Format {
  const { essence, subtype = '' } = parseMediaType(contentType) ?? {};
  if (essence === EVENT_STREAM) return EVENTS;
  if (/^(?:x-)?(?:ndjson|jsonl|jsonlines)$/.test(subtype)) return LINES;
  return subtype === 'json' || subtype.endsWith('+json') ? jsonArray() : CHUNKS;
}

export function isChunk(value: unknown): value is Chunk {
  return typeof value === 'string' || types.isUint8Array(value);
}

function jsonArray(): Format {
  let count = 0;
  return {
    encode: ofData((data) => (count++ === 0 ? '[' : ',') + toJson(data)),
    ending: () => (count === 0 ? '[]' : ']'),
  };
}

function jsonLine(data: unknown): string {
  // JSON has line breaks only where it is indented.
  return `${toJson(data).replace(/\n\s*/g, '')}\n`;
}

/** Outside an event stream, an event is its data. */
function ofData(encode: (data: unknown) => Chunk): Format['encode'] {
  return (item) => {
    if (!(item instanceof ServerSentEvent)) return encode(item ?? null);
    return item.data === undefined ? '' : encode(item.data);
  };
}
