/** A session as it is stored: encoded values, by the names of their fields. */
export type Fields = ReadonlyMap<string, string>;

export interface Update {
  /** The id under which the session is stored, unless it is new. */
  readonly storedId: string | undefined;
  readonly id: string;
  /** Undefined removes a field. Those that are not named stay as they are. */
  readonly changes: ReadonlyMap<string, string | undefined>;
}

/** The session's new revision, or why nothing was changed. */
export type Saved = number | 'gone' | 'too-large';

type Awaitable<Value> = Value | Promise<Value>;

/** Loading and saving both start a session's timeout anew. */
export interface SessionStore {
  open(): Awaitable<void>;
  close(): Awaitable<void>;
  load(id: string): Awaitable<Fields | undefined>;
  /** All or nothing. It never brings back a session that has ended. */
  save(update: Update): Awaitable<Saved>;
  remove(id: string): Awaitable<void>;
  /** Clears away what has expired, and tells which of these sessions are no more. */
  sweep(ids: readonly string[]): Awaitable<string[]>;
}

export interface Limits {
  readonly timeout: number;
  readonly maxSize: number;
  readonly maxSessions: number;
}

/** The field that counts the saves of a session. */
export const REVISION = 'revision';
