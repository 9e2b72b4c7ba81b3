/** Computes a value on first use. A computation that needs its own result gets `circular` instead. */
export function lazy<Value>(compute: () => Value, circular: NoInfer<Value>): () => Value {
  let started = false;
  let value = circular;
  return () => {
    if (!started) {
      started = true;
      value = compute();
    }
    return value;
  };
}

type Readers<Fields> = { readonly [Key in keyof Fields]: () => Fields[Key] };

const READERS = Symbol('readers');
const getters = new Map<string, PropertyDescriptor>();

/**
 * Adds fields that call a function when they are read. All objects share one getter for each name, because an
 * object literal with getters of its own costs V8 several times as much, and we make thousands.
 */
export function withGetters<const Plain extends object, Fields>(
  plain: Plain,
  readers: Readers<Fields>,
): Plain & Readonly<Fields> {
  const holder = plain as { [READERS]?: object };
  holder[READERS] = holder[READERS] ? { ...holder[READERS], ...readers } : readers;
  for (const name in readers) Object.defineProperty(plain, name, getters.get(name) ?? newGetter(name));
  return plain as Plain & Fields;
}

function newGetter(name: string): PropertyDescriptor {
  const getter: PropertyDescriptor = {
    enumerable: true,
    get(this: { [READERS]: Record<string, () => unknown> }) {
      return this[READERS][name]!();
    },
  };
  getters.set(name, getter);
  return getter;
}

/** The entry for a key, made on first use. */
export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as Value;
  const created = create();
  cache.set(key, created);
  return created;
}

/** Stops a question that has led back to itself, as in modules that re-export each other. */
export class CycleGuard {
  #asked: Set<string> | undefined;

  ask<Answer>(question: string, answer: () => Answer, circular: NoInfer<Answer>): Answer {
    const asked = (this.#asked ??= new Set());
    if (asked.has(question)) return circular;
    asked.add(question);
    try {
      return answer();
    } finally {
      asked.delete(question);
    }
  }
}
