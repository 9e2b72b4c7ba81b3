import type { SessionRecord } from './session-record.js';
import type { Visit } from './visit.js';

const ATTRIBUTE = 'attribute:';

/**
 * What is remembered of one client between its requests. Changes are saved before the response is sent.
 *
 * ```ts
 * signIn(session: HttpSession, name: string) {
 *   session.changeId();
 *   session.setAttribute('user', { name, since: new Date() });
 * }
 * ```
 */
export class HttpSession {
  /** @internal */
  readonly record: SessionRecord;
  readonly #visit: Visit;

  /** @internal */
  constructor(record: SessionRecord, visit: Visit) {
    // Hidden from loggers and serialisers, since it holds the secret of the CSRF tokens.
    this.record = record;
    Object.defineProperty(this, 'record', { enumerable: false });
    this.#visit = visit;
  }

  get id(): string {
    return this.record.id;
  }

  /** Whether this request made it. */
  get isNew(): boolean {
    return this.record.isNew;
  }

  get creationTime(): Date {
    return new Date(this.record.get('created') as number);
  }

  /** What it gives may be changed in place. */
  getAttribute<Value = unknown>(name: string): Value | undefined {
    return this.#readable.get(ATTRIBUTE + name, `the attribute '${name}'`) as Value | undefined;
  }

  /** Takes data. To later requests, an instance of a class comes back as a plain object. Undefined removes. */
  setAttribute(name: string, value: unknown): void {
    if (value === undefined) this.removeAttribute(name);
    else this.#writable.set(ATTRIBUTE + name, value, `the attribute '${name}'`);
  }

  removeAttribute(name: string): void {
    this.#writable.remove(ATTRIBUTE + name);
  }

  /** Sorted. */
  getAttributeNames(): string[] {
    return this.#readable.namesAfter(ATTRIBUTE).sort();
  }

  /** Gives it a new id, and voids its CSRF tokens. Call it at sign-in, so that an id known before is worth nothing. */
  changeId(): string {
    this.#visit.requireUnsent('change the id of a session');
    this.#writable.changeId();
    return this.id;
  }

  /** Ends it, and destroys its beans. Asking the request for a session then gives a new one. */
  invalidate(): void {
    if (!this.record.isInvalidated) this.#visit.invalidate(this.#writable);
  }

  get #readable(): SessionRecord {
    if (!this.record.isInvalidated) return this.record;
    throw new Error('This session has been invalidated. Call request.getSession() for a new one.');
  }

  get #writable(): SessionRecord {
    if (!this.#visit.isOver) return this.#readable;
    throw new Error(
      'This change to the session would be lost, because its request has ended. Await the work that makes it.',
    );
  }
}
