// Keys in Redis outlive a release, so the text of a value may never change.
import { createHash } from 'node:crypto';
import { types } from 'node:util';
import { isProxy } from '../../factory/methods.js';
import { prototypesOf, tagOf } from '../redis/encode.js';

const MAX_DEPTH = 100;
const MAX_OBJECTS = 10_000;
/** Longer text is replaced by its hash. */
const MAX_LENGTH = 256;
/** A `#field` as written or as a compiler lowered it, and state in a WeakMap. */
const HIDDEN_STATE = /\.#[\w$]|\.get\(this\)|private_?(?:field_?)?get\(/i;
/** Their text is all their state. */
const TEXTUAL = new Set(['RegExp', 'URL', 'URLSearchParams', 'Intl.Locale']);

/** A value cannot be told from others by what can be seen of it. */
export class UnusableKeyError extends TypeError {
  override name = 'UnusableKeyError';

  constructor(what: string) {
    super(`the key holds ${what}`);
  }
}

/** The same text for values that are alike in every visible way, and different text for all others. */
export function keyText(key: unknown): string {
  if (typeof key === 'number' && key !== 0) return String(key);
  return shortened(isObject(key) ? new KeyWriter().write(key) : primitiveText(key));
}

/**
 * One argument is its own key and several are a list, so that other methods can name the entry. Of `f([1, 2])` and
 * `f(1, 2)`, the call that the method's parameters make the unlikely one is marked.
 */
export function argumentsText(args: readonly unknown[], takesOne: boolean): string {
  if (args.length !== 1) return takesOne ? `(${keyText(args)})` : listText(args);
  return takesOne || !Array.isArray(args[0]) ? keyText(args[0]) : `(${keyText(args)})`;
}

/** Refuses a key that was joined from parts, if one of them has lost its content on the way. */
export function checkJoinedKey(key: unknown): void {
  const lost = typeof key === 'string' && /\[object \w+]/.exec(key);
  if (lost) throw new UnusableKeyError(`the text ${lost[0]}, which is the same for all such objects`);
  if (Array.isArray(key)) key.filter((item) => typeof item === 'string').forEach(checkJoinedKey);
}

/** What `keyText` gives, but quicker for the usual arguments. */
function listText(args: readonly unknown[]): string {
  return args.some(isObject) ? keyText(args) : shortened(`[${args.map(primitiveText).join()}]`);
}

function shortened(text: string): string {
  return text.length > MAX_LENGTH ? `#${hashOf(text)}` : text;
}

function primitiveText(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') throw new UnusableKeyError('a function');
  if (typeof value !== 'symbol') return Object.is(value, -0) ? '-0' : String(value);
  const name = Symbol.keyFor(value);
  if (name === undefined) throw new UnusableKeyError('a symbol');
  return `Symbol(${JSON.stringify(name)})`;
}

class KeyWriter {
  readonly #ancestors: object[] = [];
  #count = 0;

  write(value: unknown): string {
    if (!isObject(value)) return primitiveText(value);
    const depth = this.#ancestors.indexOf(value);
    if (depth >= 0) return `^${depth}`;
    if (this.#ancestors.push(value) > MAX_DEPTH) throw new UnusableKeyError(`more than ${MAX_DEPTH} levels`);
    if (++this.#count > MAX_OBJECTS) throw new UnusableKeyError(`more than ${MAX_OBJECTS} objects`);
    const text = this.#object(value);
    this.#ancestors.pop();
    return text;
  }

  #object(value: object): string {
    if (types.isProxy(value) || isProxy(value)) throw new UnusableKeyError('a proxy');
    if (ArrayBuffer.isView(value)) {
      const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      return `${Buffer.isBuffer(value) ? 'Buffer' : tagOf(value)}(${bytes.toString('base64')})`;
    }
    const prototypes = prototypesOf(value);
    const tag = tagOf(value);
    if (prototypes.length === 0 && tag === 'Object') {
      // Such an object may still inherit, from one that has no prototype.
      const parent = Object.getPrototypeOf(value) as object | null;
      if (parent && Object.hasOwn(parent, 'isPrototypeOf')) return this.#fields(value);
      if (!parent || Reflect.ownKeys(parent).length === 0) return `null${this.#fields(value)}`;
    }
    if (prototypes.length === 1 && TEXTUAL.has(tag)) return `${tag}(${JSON.stringify(String(value))})`;
    if (prototypes.length === 1 && isList(value)) return `[${this.#items(value)}]`;

    const content = this.#content(value);
    const hasFields = Reflect.ownKeys(value).length > 0;
    const isReadable = content !== undefined || (tag === 'Object' && hasFields && prototypes.length > 0);
    const classes = prototypes.slice(0, content === undefined ? undefined : -1).map(classText);
    if (!isReadable || classes.includes(undefined))
      throw new UnusableKeyError(
        `an instance of ${value.constructor?.name || 'a class'}, whose state is hidden`,
      );
    return `${classes.join('')}${content ?? ''}${hasFields ? this.#fields(value) : ''}`;
  }

  /** What a built-in class keeps outside its fields. */
  #content(value: object): string | undefined {
    if (types.isDate(value)) return `Date(${value.getTime()})`;
    if (types.isMap(value)) return `Map(${this.#items(value)})`;
    if (types.isSet(value)) return `Set(${this.#items(value)})`;
    if (types.isArrayBuffer(value)) return `ArrayBuffer(${Buffer.from(value).toString('base64')})`;
    return Array.isArray(value) ? 'Array' : undefined;
  }

  #items(items: Iterable<unknown>): string {
    return Array.from(items, (item) => this.write(item)).join();
  }

  #fields(value: object): string {
    const fields = Reflect.ownKeys(value).map(
      (name) => `${primitiveText(name)}:${this.write(Reflect.get(value, name))}`,
    );
    return `{${fields.join()}}`;
  }
}

const classTexts = new WeakMap<object, string | undefined>();
const namesakes = new Map<string, number>();

/** The source tells classes of one name apart, in every process alike. Undefined if instances hide their state. */
function classText(prototype: object): string | undefined {
  if (classTexts.has(prototype)) return classTexts.get(prototype);
  const type = Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined;
  const source = typeof type === 'function' ? Function.prototype.toString.call(type) : undefined;
  let text: string | undefined;
  if (source !== undefined && !HIDDEN_STATE.test(source)) {
    const name = `${JSON.stringify(type!.name)}${hashOf(source).slice(0, 8)}`;
    const earlier = namesakes.get(name) ?? 0;
    namesakes.set(name, earlier + 1);
    text = `<${name}${earlier || ''}>`;
  }
  classTexts.set(prototype, text);
  return text;
}

/** An array without holes or further fields. */
function isList(value: object): value is unknown[] {
  if (!Array.isArray(value)) return false;
  const names = Reflect.ownKeys(value);
  return names.length === value.length + 1 && names.at(-1) === 'length';
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}
