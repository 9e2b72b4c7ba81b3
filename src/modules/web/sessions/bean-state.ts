import { hasMethods, isProxy, methodOf } from '../../../factory/methods.js';
import { decode } from '../../redis/decode.js';
import { type Encoding, UnstorableError, encode, hasPrivateFields } from '../../redis/encode.js';

/** A session-scoped bean that says for itself what Redis keeps of it. */
export interface SessionStateHolder<State = unknown> {
  getSessionState(): State;
  /** Called once the bean is built, and whenever another process has changed the state. */
  setSessionState(state: State): void;
}

type Bean = Record<string, unknown>;

const HOOKS = ['getSessionState', 'setSessionState'];
const GIVE_HOOKS = 'give the bean getSessionState() and setSessionState(state).';

/** Keeps this process's copy of a bean in step with its state in Redis. */
export class BeanState {
  readonly #holder: SessionStateHolder;
  readonly #encoding: Encoding;
  readonly #initial: string;
  /** What is stored, as far as is known: undefined for nothing, and null if the bean may differ from it. */
  #stored: string | undefined | null;
  /** What the bean gives while it is unchanged since then. */
  #unchanged: string | undefined;
  #revision = -1;
  #savesUnderWay = 0;

  constructor(name: string, bean: object, singletons: readonly unknown[]) {
    this.#holder = holderOf(bean, singletons);
    this.#encoding = {
      subject: `the bean '${name}' in the session`,
      instances: 'without-methods',
      remedy: this.#holder === bean ? undefined : `Keep plain data there, or ${GIVE_HOOKS}`,
    };
    this.#initial = this.#read();
    this.#unchanged = this.#needlessToStore;
  }

  /** Takes on what a request has loaded, unless this copy has seen something newer. */
  refresh(text: string | undefined, revision: number): void {
    if (revision <= this.#revision || this.#savesUnderWay > 0) return;
    if (text !== this.#stored) {
      this.#holder.setSessionState(decode(text ?? this.#initial));
      this.#stored = text;
      this.#unchanged = text ? this.#read() : this.#needlessToStore;
    }
    this.#revision = revision;
  }

  /** The state, if it must be saved. Then `endSave` must follow. */
  beginSave(): string | undefined {
    const text = this.#read();
    if (text === this.#unchanged) return undefined;
    this.#savesUnderWay++;
    return text;
  }

  endSave(text: string, revision: number | undefined): void {
    this.#savesUnderWay--;
    if (revision === undefined) return;
    this.#stored = this.#unchanged = text;
    this.#revision = revision;
  }

  /** After a failed save: the next request puts back what is stored. */
  distrust(): void {
    this.#stored = null;
    this.#revision = -1;
  }

  /** Storing an empty first state could only undo what another process has just stored. */
  get #needlessToStore(): string | undefined {
    return this.#initial === '{}' ? this.#initial : undefined;
  }

  #read(): string {
    return encode(this.#holder.getSessionState(), this.#encoding);
  }
}

function holderOf(bean: object, singletons: readonly unknown[]): SessionStateHolder {
  if (hasMethods(bean, HOOKS)) return bean as SessionStateHolder;
  const lone = HOOKS.find((hook) => methodOf(bean, hook));
  if (lone) throw new UnstorableError(`It has ${lone}() alone. To keep it in Redis, ${GIVE_HOOKS}`);
  const fields = new ChangedFields(bean as Bean, singletons);
  if (fields.hasData || !hasPrivateFields(bean)) return fields;
  throw new UnstorableError(`It has no data but in #private fields. To keep it in Redis, ${GIVE_HOOKS}`);
}

interface Built {
  readonly value: unknown;
  /** Undefined for a dependency: what belongs to a singleton, and whatever is not plain data. */
  readonly text: string | undefined;
}

/** The state of a bean without hooks: the fields that differ from what building it gave. Every process builds the rest. */
class ChangedFields implements SessionStateHolder<Bean> {
  readonly #bean: Bean;
  readonly #built: ReadonlyMap<string, Built>;

  constructor(bean: Bean, singletons: readonly unknown[]) {
    const shared = new Set<unknown>(singletons.filter(isObject).flatMap(withFields).filter(isObject));
    const built = (value: unknown): Built => ({
      value,
      text: shared.has(value) ? undefined : dataText(value),
    });
    this.#bean = bean;
    this.#built = new Map(Object.entries(bean).map(([key, value]) => [key, built(value)]));
  }

  get hasData(): boolean {
    return [...this.#built.values()].some(({ text }) => text !== undefined);
  }

  getSessionState(): Bean {
    return Object.fromEntries(this.#changedKeys().map((key) => [key, this.#bean[key]]));
  }

  setSessionState(state: Bean): void {
    for (const key of this.#changedKeys()) {
      const { value, text } = this.#built.get(key) ?? {};
      this.#bean[key] = text === undefined ? value : decode(text);
    }
    for (const [key, value] of Object.entries(state)) if (key !== '__proto__') this.#bean[key] = value;
  }

  #changedKeys(): string[] {
    return [...new Set([...this.#built.keys(), ...Object.keys(this.#bean)])].filter((key) => {
      const { value, text } = this.#built.get(key) ?? {};
      return text === undefined ? this.#bean[key] !== value : dataText(this.#bean[key]) !== text;
    });
  }
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Reads descriptors, so that no getter runs. */
function withFields(object: object): unknown[] {
  const fields = isProxy(object) ? [] : Object.values(Object.getOwnPropertyDescriptors(object));
  return [object, ...fields.map(({ value }) => value as unknown)];
}

function dataText(value: unknown): string | undefined {
  try {
    return encode(value, { subject: 'a field', instances: 'none' });
  } catch (error) {
    if (error instanceof UnstorableError) return undefined;
    throw error;
  }
}
