import type { RollbackRule, TransactionDefinition } from './definition.js';

const JAVA_ROOTS = /^(?:Throwable|Exception|RuntimeException)$/;

/** The rule for the nearest class of the error decides. With a tie, or no rule, it rolls back. */
export function rollsBackOn(error: unknown, definition: TransactionDefinition): boolean {
  const { rollbackFor = [], noRollbackFor } = definition;
  if (!noRollbackFor || typeof error !== 'object' || error === null) return true;
  // The error itself comes first, since many libraries give a plain Error a name of its own.
  for (let level: object | null = error; level; level = Object.getPrototypeOf(level) as object | null) {
    const applies = (rule: RollbackRule): boolean => describes(rule, level!, error);
    if ([rollbackFor].flat().some(applies)) return true;
    if ([noRollbackFor].flat().some(applies)) return false;
  }
  return true;
}

function describes(rule: RollbackRule, level: object, error: { name?: unknown }): boolean {
  if (typeof rule === 'function') return rule.prototype === level;
  if (level !== error) return namesFor(rule).includes(level.constructor?.name);
  // A name that an error inherits from a superclass counts at the level of that class.
  return Object.hasOwn(error, 'name') && namesFor(rule).includes(error.name as string);
}

/** `com.acme.NoStockException` also stands for `NoStockException` and `NoStockError`. */
function namesFor(rule: string): string[] {
  const name = rule.trim().replace(/^.*[.#]/, '');
  return JAVA_ROOTS.test(name) ? [name, 'Error'] : [name, name.replace(/Exception$/, 'Error')];
}
