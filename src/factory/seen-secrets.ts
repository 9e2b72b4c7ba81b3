import { types } from 'node:util';
import { looksSecret } from '../diagnostics/secrets.js';

/** A prototype may be given a new token each time. */
const MAX_SECRETS = 1000;

/** The secrets that only building the beans brings to light, as the result of an expression does. */
export class SeenSecrets {
  readonly values = new Set<string>();

  /** Keeps text that goes by a secret-looking name, and any texts in a list that does. */
  notice(name: unknown, value: unknown): void {
    if (typeof value !== 'string' && !Array.isArray(value)) return;
    if (typeof name !== 'string' || !looksSecret(name)) return;
    for (const text of [value].flat()) if (typeof text === 'string') this.#keep(text);
  }

  /** The same for each entry of a Map or a plain object. No getter is run. */
  noticeEntries(holder: unknown): void {
    if (typeof holder !== 'object' || holder === null || types.isProxy(holder)) return;
    if (types.isMap(holder)) {
      for (const [key, value] of holder) this.notice(key, value);
    } else if (Object.getPrototypeOf(holder) === Object.prototype) {
      for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder)))
        this.notice(key, value);
    }
  }

  #keep(secret: string): void {
    this.values.delete(secret);
    this.values.add(secret);
    if (this.values.size > MAX_SECRETS) this.values.delete(this.values.values().next().value!);
  }
}
