import { types } from 'node:util';
import { toJson } from '../converters/json.js';

export interface ServerSentEventFields<Data = unknown> {
  /** A string goes as it is, and anything else as JSON. Without data a browser fires no event. */
  readonly data?: Data;
  /** The name that listeners use, which by default is `message`. */
  readonly event?: string;
  /** A browser that connects again sends the last one in the header Last-Event-ID. */
  readonly id?: string | number;
  /** How many milliseconds a browser waits before it connects again. */
  readonly retry?: number;
  /** Browsers ignore it. */
  readonly comment?: string;
}

/**
 * An event with more to it than data.
 *
 * ```ts
 * yield new ServerSentEvent({ event: 'visit', id: visit.id, data: visit });
 * ```
 */
export class ServerSentEvent<Data = unknown> {
  readonly data: Data | undefined;
  readonly event: string | undefined;
  readonly id: string | undefined;
  readonly retry: number | undefined;
  readonly comment: string | undefined;

  constructor({ data, event, id, retry, comment }: ServerSentEventFields<Data>) {
    if (retry !== undefined && !(Number.isSafeInteger(retry) && retry >= 0))
      throw new RangeError(`An event cannot have the retry ${retry}. Give a whole number of milliseconds.`);
    this.data = data;
    this.event = oneLine('name', event);
    this.id = oneLine('id', id);
    this.retry = retry;
    this.comment = comment;
  }
}

/** An item as `text/event-stream` has it. */
export function eventText(item: unknown): string {
  if (!(item instanceof ServerSentEvent)) return `${field('data', textOf(item ?? null))}\n`;
  const { comment, id, event, retry, data } = item;
  const head = field('', comment) + field('id', id) + field('event', event) + field('retry', retry);
  return `${head}${data === undefined ? '' : field('data', textOf(data))}\n`;
}

/** Each line gets the field's name, so that none can pass for another field. */
function field(name: string, value: string | number | undefined): string {
  if (value === undefined) return '';
  return `${name}: ${String(value).replace(/\r\n?|\n/g, `\n${name}: `)}\n`;
}

function textOf(data: unknown): string {
  if (typeof data === 'string') return data;
  return types.isUint8Array(data) ? Buffer.from(data).toString() : toJson(data);
}

function oneLine(what: string, value: string | number | undefined): string | undefined {
  const text = value?.toString();
  if (text && ['\r', '\n', '\0'].some((character) => text.includes(character)))
    throw new TypeError(
      `The ${what} of an event cannot hold a line break or NUL. Put such text in its data.`,
    );
  return text;
}
