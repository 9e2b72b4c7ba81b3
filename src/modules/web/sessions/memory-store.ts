import { type Fields, type Limits, REVISION, type Saved, type SessionStore, type Update } from './store.js';

interface Entry {
  readonly fields: Fields;
  readonly expires: number;
}

/** It holds text as Redis does, so that an application behaves the same on both. */
export class MemoryStore implements SessionStore {
  /** The longest unused comes first. */
  readonly #entries = new Map<string, Entry>();
  readonly #limits: Limits;
  readonly #onEviction: (id: string) => void;

  constructor(limits: Limits, onEviction: (id: string) => void) {
    this.#limits = limits;
    this.#onEviction = onEviction;
  }

  open(): void {}

  close(): void {
    this.#entries.clear();
  }

  load(id: string): Fields | undefined {
    const fields = this.#find(id);
    if (fields) this.#put(id, fields);
    return fields;
  }

  save({ storedId, id, changes }: Update): Saved {
    const before = storedId === undefined ? [] : this.#find(storedId);
    if (!before) return 'gone';
    const fields = new Map(before);
    for (const [name, text] of changes) {
      if (text === undefined) fields.delete(name);
      else fields.set(name, text);
    }
    if (sizeOf(fields) > this.#limits.maxSize) return 'too-large';
    const revision = Number(fields.get(REVISION) ?? 0) + 1;
    if (storedId !== undefined) this.remove(storedId);
    this.#put(id, fields.set(REVISION, String(revision)));
    if (this.#entries.size > this.#limits.maxSessions) this.#evict();
    return revision;
  }

  remove(id: string): void {
    this.#entries.delete(id);
  }

  sweep(ids: readonly string[]): string[] {
    for (const id of this.#entries.keys()) {
      if (this.#find(id)) break;
      this.remove(id);
    }
    return ids.filter((id) => !this.#entries.has(id));
  }

  #find(id: string): Fields | undefined {
    const entry = this.#entries.get(id);
    return entry && entry.expires > Date.now() ? entry.fields : undefined;
  }

  #put(id: string, fields: Fields): void {
    this.remove(id);
    this.#entries.set(id, { fields, expires: Date.now() + this.#limits.timeout });
  }

  #evict(): void {
    const [id] = this.#entries.keys();
    this.remove(id!);
    this.#onEviction(id!);
  }
}

function sizeOf(fields: Fields): number {
  let size = 0;
  for (const [name, text] of fields) size += Buffer.byteLength(name) + Buffer.byteLength(text);
  return size;
}
