import { type MediaType, includes, parseMediaType } from '../http/media-type.js';
import type { HttpMessageConverter } from '../roles.js';

interface Entry {
  readonly converter: HttpMessageConverter;
  readonly texts: readonly string[];
  readonly ranges: readonly MediaType[];
}

/** Finds the first of some converters that suits a media type. */
export class Converters {
  readonly #readers: readonly Entry[];
  readonly #writers: readonly Entry[];

  constructor(converters: readonly HttpMessageConverter[]) {
    const entries = converters.map((converter) => {
      const texts = [...converter.getSupportedMediaTypes()];
      return { converter, texts, ranges: texts.map(checkedMediaType) };
    });
    this.#readers = entries.filter(({ converter }) => converter.read);
    this.#writers = entries.filter(({ converter }) => converter.write);
  }

  get readable(): string[] {
    return [...new Set(this.#readers.flatMap(({ texts }) => texts))];
  }

  readerOf(contentType: string): HttpMessageConverter | undefined {
    return firstFor(contentType, this.#readers);
  }

  /** The media types that a value can be written as. */
  typesFor(value: unknown): string[] {
    return this.#writersOf(value).flatMap(({ texts }) => texts);
  }

  writerOf(value: unknown, contentType: string): HttpMessageConverter | undefined {
    return firstFor(contentType, this.#writersOf(value));
  }

  #writersOf(value: unknown): Entry[] {
    return this.#writers.filter(({ converter }) => converter.canWrite?.(value) ?? true);
  }
}

function firstFor(contentType: string, entries: readonly Entry[]): HttpMessageConverter | undefined {
  const type = parseMediaType(contentType);
  return type && entries.find(({ ranges }) => ranges.some((range) => includes(range, type)))?.converter;
}

export function checkedMediaType(text: string): MediaType {
  const type = parseMediaType(text);
  if (!type) throw new TypeError(`'${text}' is not a media type. Write one such as application/json.`);
  return type;
}

/** We write all text as UTF-8, and say so where a client might guess otherwise. */
export function withCharset(contentType: string): string {
  const bare = contentType.replace(/\s*;\s*charset=[^;]*/i, '');
  const isText = bare !== contentType || /^text\/|[/+](?:json|xml)\b/i.test(bare);
  return isText ? `${bare}; charset=utf-8` : contentType;
}
