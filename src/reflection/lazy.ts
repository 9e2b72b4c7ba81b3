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

/** The entry for a key, made on first use. */
export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key) as Value;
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
