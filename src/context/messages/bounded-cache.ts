/** Forgets what was used least recently. Keys may come from a web request, so there can be any number. */
export class BoundedCache<Value> {
  readonly #values = new Map<string, Value>();
  readonly #capacity: number;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string, compute: () => Value, isFresh: (value: Value) => boolean = () => true): Value {
    const cached = this.#values.get(key);
    const value = cached !== undefined && isFresh(cached) ? cached : compute();
    this.#values.delete(key);
    this.#values.set(key, value);
    if (this.#values.size > this.#capacity) this.#values.delete(this.#values.keys().next().value!);
    return value;
  }

  clear(): void {
    this.#values.clear();
  }
}
