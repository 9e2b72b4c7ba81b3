import { types } from 'node:util';
import { hasTag, isCollection, isMap, isObject } from '../../conversion/values.js';
import { MASK, looksSecret, maskSecrets } from '../../diagnostics/secrets.js';
import type { Container } from '../../factory/container.js';
import { describeThrown, isError } from '../../factory/failures.js';
import { methodOf } from '../../factory/methods.js';
import { SeenSecrets } from '../../factory/seen-secrets.js';
import { fieldsOf, secretsIn } from './secrets-in.js';
import { poolOf, singletonsOf } from './singletons.js';

const MAX_DEPTH = 10;
const MAX_VALUES = 10_000;
const CUT = '[more]';

/** Everything of the application's that the server sends passes through this. */
export class Censor {
  readonly #container: Container;
  /** Apart from the others, so that no number of those can push them out. */
  readonly #held = new Set<string>();
  readonly #seen = new SeenSecrets();
  readonly #surveyed = new WeakSet<object>();

  constructor(container: Container) {
    this.#container = container;
  }

  /**
   * Learns the secrets in the fields of singletons, since a document may have them without a placeholder, and a bean
   * may fetch new ones. What the fields hold is searched only the first time, as it may be large.
   */
  survey(): void {
    for (const bean of singletonsOf(this.#container).keys()) {
      if (this.#surveyed.has(bean)) {
        this.#remember(secretsIn(fieldsOf(bean), 1));
        continue;
      }
      this.#surveyed.add(bean);
      for (const secret of secretsIn(fieldsOf(bean), MAX_DEPTH)) this.#held.add(secret);
      for (const secret of poolOf(bean)?.database.passwords ?? []) this.#held.add(secret);
    }
  }

  /** Learns the secrets in a value that may turn up elsewhere, as an argument does in an error. */
  notice(name: string, value: unknown): void {
    const outline = new Outline(singletonsOf(this.#container));
    outline.named(name, value, []);
    this.#remember(outline.secrets);
  }

  /** Values by their names, as JSON data without secrets. The names stay as they are. */
  show(values: Iterable<readonly [name: string, value: unknown]>): Record<string, unknown> {
    const outline = new Outline(singletonsOf(this.#container));
    const outlines = Array.from(values, ([name, value]) => [name, outline.named(name, value, [])] as const);
    const secrets = [...this.secrets, ...outline.secrets];
    return Object.fromEntries(outlines.map(([name, value]) => [name, masked(value, secrets)]));
  }

  /** Never fails, whatever was thrown. */
  describe(thrown: unknown): string {
    try {
      const reason = reasonOf(thrown);
      // Printing an object would show its fields by name.
      const isData = isObject(reason) && !isError(reason);
      return describeThrown(isData ? JSON.stringify(this.show([['', reason]])['']) : reason, this.secrets);
    } catch {
      return 'It failed with an error that cannot be read.';
    }
  }

  /** Those known at this moment. */
  get secrets(): string[] {
    this.survey();
    return [...this.#container.secrets, ...this.#held, ...this.#seen.values];
  }

  #remember(secrets: Iterable<string>): void {
    this.#seen.notice('secret', [...secrets]);
  }
}

/** Turns values into JSON data of a bounded size, and takes out what goes by a secret-looking name. */
class Outline {
  /** Those that it has come across. */
  readonly secrets = new Set<string>();
  readonly #beans: ReadonlyMap<unknown, string>;
  #left = MAX_VALUES;

  constructor(beans: ReadonlyMap<unknown, string>) {
    this.#beans = beans;
  }

  named(name: string, value: unknown, holders: readonly object[]): unknown {
    const isSecret = value != null && looksSecret(name);
    if (isSecret || typeof value === 'string')
      for (const secret of secretsIn([[name, value]], MAX_DEPTH)) this.secrets.add(secret);
    if (!isSecret) return this.#of(value, holders);
    this.#left--;
    return MASK;
  }

  #of(value: unknown, holders: readonly object[]): unknown {
    this.#left--;
    if (typeof value === 'function') return '[function]';
    if (!isObject(value)) return scalarOf(value);
    if (types.isBoxedPrimitive(value)) return scalarOf(value.valueOf());
    if (holders.includes(value)) return '[circular]';
    if (holders.length >= MAX_DEPTH) return CUT;
    const inside = [...holders, value];
    if (isCollection(value)) return this.#some(value, (item) => this.#item(item, inside), CUT);
    if (isMap(value)) return this.#object(value, inside);
    if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;
    if (isError(value)) return `${value.name}: ${value.message}`;
    if (types.isRegExp(value) || hasTag(value, 'Intl.Locale')) return String(value);
    // The fields of a bean are not exported by being within reach of a value that is.
    if (this.#beans.has(value)) return `[bean ${this.#beans.get(value)}]`;
    const toJson = methodOf(value, 'toJSON');
    return toJson ? this.#of(toJson.call(value), inside) : this.#object(Object.entries(value), inside);
  }

  /** A list of pairs, as of headers, names its values too. */
  #item(item: unknown, holders: readonly object[]): unknown {
    const isPair = Array.isArray(item) && item.length === 2 && typeof item[0] === 'string';
    return isPair
      ? [item[0], this.named(item[0] as string, item[1], [...holders, item])]
      : this.#of(item, holders);
  }

  #object(entries: Iterable<readonly [unknown, unknown]>, holders: readonly object[]): object {
    const entryOf = ([key, value]: readonly [unknown, unknown]): [string, unknown] => {
      const name = isObject(key) ? JSON.stringify(this.#of(key, holders)) : String(key);
      return [name, this.named(name, value, holders)];
    };
    return Object.fromEntries(this.#some(entries, entryOf, [CUT, null]));
  }

  #some<Item, Shown>(items: Iterable<Item>, show: (item: Item) => Shown, cut: Shown): Shown[] {
    const shown: Shown[] = [];
    for (const item of items) {
      if (this.#left <= 0) return [...shown, cut];
      shown.push(show(item));
    }
    return shown;
  }
}

/** An AggregateError without a message is described by the first thing in it. */
function reasonOf(thrown: unknown): unknown {
  if (!isError(thrown) || thrown.message) return thrown;
  const [first] = (thrown as { errors?: unknown[] }).errors ?? [];
  return first === undefined ? thrown : reasonOf(first);
}

function scalarOf(value: unknown): unknown {
  if (value == null) return null;
  return typeof value === 'boolean' || Number.isFinite(value) ? value : String(value);
}

function masked(value: unknown, secrets: readonly string[]): unknown {
  if (typeof value === 'string') return maskSecrets(value, secrets);
  if (typeof value === 'number') return isSecretNumber(value, secrets) ? MASK : value;
  if (Array.isArray(value)) return value.map((item) => masked(item, secrets));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [maskSecrets(key, secrets), masked(item, secrets)]),
  );
}

/** As a PIN is, once it has been converted. */
export function isSecretNumber(value: number, secrets: readonly string[]): boolean {
  const text = String(value);
  return secrets.includes(text) && maskSecrets(text, [text]) === MASK;
}
