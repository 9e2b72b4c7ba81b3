import { AsyncLocalStorage } from 'node:async_hooks';
import type { ObjectFactory } from '../../../factory/roles.js';
import { type Settled, isPromise } from '../../../factory/task.js';
import { SCOPED_TARGET } from '../../../planning/role-methods.js';
import { BeanState } from './bean-state.js';
import type { SessionRecord } from './session-record.js';
import type { Saved } from './store.js';

type Callback = () => void | Promise<void>;
type Write = (states: ReadonlyMap<string, string | undefined>) => Saved | Promise<Saved>;

/** What it takes to give a bean that has just been built its state. */
interface Origin {
  readonly record: SessionRecord;
  /** Those that were injected into it. */
  singletons(): readonly unknown[];
}

/** The beans whose destruction callbacks are running. Those may use each other, whatever request is current. */
export const beansBeingDestroyed = new AsyncLocalStorage<SessionBeans>();

/** The beans that this process has built for one session. */
export class SessionBeans {
  isDestroyed = false;
  readonly #isShared: boolean;
  readonly #beans = new Map<string, unknown>();
  readonly #callbacks = new Map<string, Callback>();
  /** By the session's field for each. Empty unless other processes share the session. */
  readonly #states = new Map<string, BeanState>();

  constructor(isShared: boolean) {
    this.#isShared = isShared;
  }

  get(name: string, factory: ObjectFactory<unknown>, origin?: Origin): unknown {
    if (!this.#beans.has(name)) {
      const made = factory.getObject();
      this.#beans.set(name, this.#isShared && origin ? this.#withState(name, made, origin) : made);
    }
    return this.#beans.get(name);
  }

  remove(name: string): unknown {
    const bean = this.#beans.get(name);
    this.#beans.delete(name);
    this.#callbacks.delete(name);
    this.#states.delete(fieldOf(name));
    return bean;
  }

  onDestruction(name: string, callback: Callback): void {
    if (this.isDestroyed) void callback();
    else this.#callbacks.set(name, callback);
  }

  /** All of them, since one may hold another and use it without asking the scope. */
  refresh(record: SessionRecord): void {
    for (const [field, state] of this.#states) state.refresh(record.storedText(field), record.revision);
  }

  /** Hands `write` the states that have changed. If it fails, the next request gets the beans as they were. */
  async saveWith(write: Write): Promise<Saved> {
    const states = new Map(this.#states);
    const texts = new Map<string, string>();
    let saved: Saved | undefined;
    try {
      for (const [field, state] of states) {
        const text = state.beginSave();
        if (text !== undefined) texts.set(field, text);
      }
      return (saved = await write(texts));
    } finally {
      const revision = typeof saved === 'number' ? saved : undefined;
      for (const [field, text] of texts) states.get(field)!.endSave(text, revision);
      if (revision === undefined) for (const state of states.values()) state.distrust();
    }
  }

  /** The last to be built goes first. */
  async destroy(): Promise<void> {
    while (this.#callbacks.size > 0) {
      const callbacks = [...this.#callbacks.values()].reverse();
      this.#callbacks.clear();
      for (const callback of callbacks) await beansBeingDestroyed.run(this, callback);
    }
    this.isDestroyed = true;
  }

  #withState(name: string, made: unknown, { record, singletons }: Origin): unknown {
    const adopt = (bean: unknown): unknown => {
      try {
        const state = new BeanState(name.replace(SCOPED_TARGET, ''), Object(bean) as object, singletons());
        state.refresh(record.storedText(fieldOf(name)), record.revision);
        this.#states.set(fieldOf(name), state);
      } catch (error) {
        void this.#callbacks.get(name)?.();
        this.remove(name);
        throw error;
      }
      this.#beans.set(name, made);
      return made;
    };
    return isTicket(made) ? made.promise.then(({ value }) => adopt(value)) : adopt(made);
  }
}

/** The same with and without a scoped proxy, so that adding one loses no state. */
function fieldOf(name: string): string {
  return `bean:${name.replace(SCOPED_TARGET, '')}`;
}

/** What the factory gives for a bean that is still being awaited. */
function isTicket(made: unknown): made is { readonly promise: Promise<Settled<unknown>> } {
  const fields = Object(made) as { promise?: unknown };
  return Object.keys(fields).join() === 'promise,result' && isPromise(fields.promise);
}
