// This and decode.ts define how sessions and caches store values, which docs/web-sessions.md describes. Tags may be added, never changed.
import { types } from 'node:util';
import type { BindingResult } from '../../conversion/validation.js';
import { hasMethods, isProxy } from '../../factory/methods.js';

const MAX_DEPTH = 200;
const BINDING_RESULT_METHODS = ['getTarget', 'getObjectName', 'getAllErrors'];

/** Which instances of classes may be stored. They all come back as plain objects. */
export type Instances = 'all' | 'without-methods' | 'none';

export interface Encoding {
  /** What and where. It follows "Cannot keep" in a message. */
  readonly subject: string;
  readonly instances?: Instances;
  readonly remedy?: string;
}

export class UnstorableError extends TypeError {
  override name = 'UnstorableError';
}

/** JSON, in which an object with one key that starts with a single `$` stands for what JSON lacks. */
export function encode(value: unknown, encoding: Encoding): string {
  return JSON.stringify(new Encoder(encoding).write(value));
}

/** Whether the source of its class reads a `#field`, as written or as a compiler lowered it. */
export function hasPrivateFields(instance: object): boolean {
  return prototypesOf(instance).some(({ constructor }) =>
    /\bthis\.#[\w$]+(?![\w$(])|(?:__privateGet|__classPrivateFieldGet|_class_private_field_get)\(this/.test(
      Function.prototype.toString.call(constructor),
    ),
  );
}

class Encoder {
  readonly #encoding: Encoding;
  /** Each object that holds others, numbered in the order that they were met. */
  readonly #seen = new Map<object, number>();
  readonly #path: string[] = [];

  constructor(encoding: Encoding) {
    this.#encoding = encoding;
  }

  write(value: unknown): unknown {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return { $number: '-0' };
        return Number.isFinite(value) ? value : { $number: String(value) };
      case 'bigint':
        return { $bigint: String(value) };
      case 'undefined':
        return { $undefined: true };
      case 'object':
        return value && this.#object(value);
      default:
        throw this.#refusal(`a ${typeof value}`);
    }
  }

  #object(value: object): unknown {
    if (isProxy(value)) throw this.#refusal('the proxy of a bean');
    if (types.isDate(value)) return { $date: value.toJSON() };
    if (Buffer.isBuffer(value)) return { $buffer: value.toString('base64') };
    if (types.isUint8Array(value)) return { $bytes: Buffer.from(value).toString('base64') };
    if (tagOf(value) === 'URL') return { $url: String(value) };
    if (tagOf(value) === 'Intl.Locale') return { $locale: String(value) };
    if (this.#seen.has(value)) return { $ref: this.#seen.get(value) };
    if (Array.isArray(value)) return this.#number(value).#items(value);
    if (types.isSet(value)) return { $set: this.#number(value).#items(value) };
    if (types.isMap(value)) return { $map: this.#number(value).#entries(value) };
    if (prototypesOf(value).length === 0) return this.#number(value).#fields(value);
    return this.#instance(value);
  }

  #instance(value: object): unknown {
    const { instances = 'all' } = this.#encoding;
    const kind = `an instance of ${value.constructor?.name || 'a class'}`;
    if (instances === 'none') throw this.#refusal(kind);
    if (hasMethods(value, BINDING_RESULT_METHODS)) {
      const result = value as BindingResult<unknown>;
      const parts = {
        name: result.getObjectName(),
        target: result.getTarget(),
        errors: result.getAllErrors(),
      };
      return { $errors: this.#number(value).#fields(parts) };
    }
    if (instances === 'without-methods' && hasBehaviour(value))
      throw this.#refusal(`${kind}, whose methods would be lost`);
    if (hasMethods(value, ['toJSON'])) return this.#at('', (value as { toJSON(): unknown }).toJSON());
    if (tagOf(value) !== 'Object') throw this.#refusal(kind);
    if (hasPrivateFields(value)) throw this.#refusal(`${kind}, which has #private fields and no toJSON()`);
    return this.#number(value).#fields(value);
  }

  #number(value: object): this {
    this.#seen.set(value, this.#seen.size);
    return this;
  }

  #items(items: Iterable<unknown>): unknown[] {
    return Array.from(items, (item, index) => this.#at(`[${index}]`, item));
  }

  #entries(map: ReadonlyMap<unknown, unknown>): unknown[] {
    return Array.from(map, (entry, index) => entry.map((part) => this.#at(`[${index}]`, part)));
  }

  #fields(value: object): object {
    return Object.fromEntries(
      Object.entries(value).map(([key, field]) => [
        key[0] === '$' ? `$${key}` : key,
        this.#at(`.${key}`, field),
      ]),
    );
  }

  #at(step: string, value: unknown): unknown {
    if (this.#path.length === MAX_DEPTH) throw this.#refusal(`nested more than ${MAX_DEPTH} deep`, '');
    this.#path.push(step);
    const written = this.write(value);
    this.#path.pop();
    return written;
  }

  #refusal(what: string, path: string = this.#path.join('').replace(/^\./, '')): UnstorableError {
    const { subject, remedy = 'Store plain data, or an id by which to find it again.' } = this.#encoding;
    return new UnstorableError(
      `Cannot keep ${subject}: ${path ? `its '${path}'` : 'it'} is ${what}. ${remedy}`,
    );
  }
}

export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** All but the last, which is `Object.prototype` of whatever realm. */
export function prototypesOf(value: object): object[] {
  const chain: object[] = [];
  for (let next = Object.getPrototypeOf(value); next; next = Object.getPrototypeOf(next)) chain.push(next);
  return chain.slice(0, -1);
}

function hasBehaviour(instance: object): boolean {
  return prototypesOf(instance).some((prototype) =>
    Reflect.ownKeys(prototype).some((key) => key !== 'constructor'),
  );
}
