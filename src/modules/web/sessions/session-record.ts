import { decode } from '../../redis/decode.js';
import { encode } from '../../redis/encode.js';
import type { SessionBeans } from './session-beans.js';
import { randomId } from './session-cookie.js';
import { type Fields, REVISION, type Update } from './store.js';

export const FORMAT = '1';

interface Opened {
  readonly value: unknown;
  readonly subject: string;
  /** Whether it was set, and so is written even if it equals what this request loaded. */
  isSet: boolean;
}

/** One request's copy of a session. It knows what the request has changed, and only that is saved. */
export class SessionRecord {
  id: string;
  /** Undefined until it is first saved. */
  storedId: string | undefined;
  readonly isNew: boolean;
  /** That of the fields as they were loaded. */
  readonly revision: number;
  isInvalidated = false;
  beans: SessionBeans | undefined;
  readonly #stored: Map<string, string>;
  /** The values that the application has in its hands, and may change in place. */
  readonly #opened = new Map<string, Opened>();
  readonly #removed = new Set<string>();

  constructor(storedId?: string, fields?: Fields) {
    this.id = storedId ?? randomId();
    this.storedId = storedId;
    this.isNew = storedId === undefined;
    this.revision = Number(fields?.get(REVISION) ?? 0);
    this.#stored = new Map(fields);
    if (!this.isNew) return;
    this.set('format', Number(FORMAT));
    this.set('created', Date.now());
    this.set('csrf', randomId());
  }

  /** Whoever planted the old id may also hold tokens that were made for it. */
  changeId(): void {
    this.id = randomId();
    this.set('csrf', randomId());
  }

  /** The names of the fields that start so, without that start. */
  namesAfter(prefix: string): string[] {
    return [...new Set([...this.#stored.keys(), ...this.#opened.keys()])]
      .filter((field) => field.startsWith(prefix) && !this.#removed.has(field))
      .map((field) => field.slice(prefix.length));
  }

  storedText(field: string): string | undefined {
    return this.#stored.get(field);
  }

  get(field: string, subject: string = field): unknown {
    const text = this.#stored.get(field);
    if (text !== undefined && !this.#opened.has(field) && !this.#removed.has(field)) {
      const value = decode(text);
      this.#opened.set(field, { value, subject, isSet: false });
      // What is read may encode to other text than it came from, and that is no change.
      this.#stored.set(field, textOf(value, subject));
    }
    return this.#opened.get(field)?.value;
  }

  /** Throws if the value cannot be stored, while the stack still shows who is to blame. */
  set(field: string, value: unknown, subject: string = field): void {
    textOf(value, subject);
    this.#removed.delete(field);
    this.#opened.set(field, { value, subject, isSet: true });
  }

  remove(field: string): void {
    this.#opened.delete(field);
    this.#removed.add(field);
  }

  /** What has changed since it was loaded, or since the last call. */
  takeChanges(): Update['changes'] {
    const changes = new Map<string, string | undefined>();
    for (const field of this.#removed) {
      changes.set(field, undefined);
      this.#stored.delete(field);
    }
    this.#removed.clear();
    for (const [field, opened] of this.#opened) {
      const text = textOf(opened.value, opened.subject);
      if (opened.isSet || text !== this.#stored.get(field)) changes.set(field, text);
      this.#stored.set(field, text);
      opened.isSet = false;
    }
    return changes;
  }
}

function textOf(value: unknown, subject: string): string {
  return encode(value, { subject: `${subject} in the session` });
}
