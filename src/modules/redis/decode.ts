import { ErrorCollector } from '../../conversion/error-collector.js';
import type { ObjectError } from '../../conversion/validation.js';

type Fields = Record<string, unknown>;

const SCALARS: ReadonlyMap<string, (text: string) => unknown> = new Map(
  Object.entries({
    $undefined: () => undefined,
    $number: Number,
    $bigint: BigInt,
    $date: (text: string | null) => new Date(text ?? NaN),
    $buffer: (text: string) => Buffer.from(text, 'base64'),
    $bytes: (text: string) => new Uint8Array(Buffer.from(text, 'base64')),
    $url: (text: string) => new URL(text),
    $locale: (text: string) => new Intl.Locale(text),
  }),
);

/** The reverse of `encode`. It runs no code of the application's, and sets no prototype. */
export function decode(text: string): unknown {
  return new Decoder().read(JSON.parse(text));
}

class Decoder {
  readonly #seen: unknown[] = [];

  read(data: unknown): unknown {
    if (typeof data !== 'object' || data === null) return data;
    if (Array.isArray(data)) {
      const items = this.#number<unknown[]>([]);
      for (const item of data) items.push(this.read(item));
      return items;
    }
    const [key = ''] = Object.keys(data);
    return /^\$(?!\$)/.test(key) ? this.#tagged(key, (data as Fields)[key]) : this.#fields(data);
  }

  #tagged(tag: string, content: unknown): unknown {
    const scalar = SCALARS.get(tag);
    if (scalar) return scalar(content as string);
    switch (tag) {
      case '$ref':
        return this.#seen[content as number];
      case '$set': {
        const set = this.#number(new Set());
        for (const item of content as unknown[]) set.add(this.read(item));
        return set;
      }
      case '$map': {
        const map = this.#number(new Map());
        for (const [key, value] of content as unknown[][]) map.set(this.read(key), this.read(value));
        return map;
      }
      case '$errors': {
        const index = this.#seen.length;
        return (this.#seen[index] = bindingResultOf(this.#fields(content as object)));
      }
      default:
        throw new TypeError(
          `A stored value has the tag '${tag}', which this release of beanwire does not know. Upgrade it.`,
        );
    }
  }

  #fields(data: object): Fields {
    const fields = this.#number<Fields>({});
    for (const [key, stored] of Object.entries(data)) {
      const descriptor = { value: this.read(stored), enumerable: true, writable: true, configurable: true };
      Object.defineProperty(fields, key.replace(/^\$/, ''), descriptor);
    }
    return fields;
  }

  #number<Value>(value: Value): Value {
    this.#seen.push(value);
    return value;
  }
}

function bindingResultOf({ name, target, errors }: Fields): ErrorCollector<unknown> {
  const result = new ErrorCollector(target, name as string);
  const stored = errors as ObjectError[];
  // A collector works out each error for itself, so blank ones are made and then filled.
  for (const { code } of stored) result.reject(code);
  result.getAllErrors().forEach((error, index) => Object.assign(error, stored[index]));
  return result;
}
