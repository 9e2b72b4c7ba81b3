import { types } from 'node:util';
import type { EntityManager } from '@mikro-orm/core';
import { misuse } from '../errors.js';
import { refuseOwnTransaction } from './connection.js';
import type { PersistenceUnit } from './persistence-unit.js';

/** Without a transaction, nothing would ever write what these note. */
const NEEDS_TRANSACTION = /^(?:persist|remove|flush|merge|lock|setFilterParams|addFilter)/;
const CONTROLS_TRANSACTION = /^(?:transactional|begin|commit|rollback)$/;

/** Stands for the entity manager of whichever transaction it is called in. */
export function sharedEntityManager(unit: PersistenceUnit): EntityManager {
  const root = unit.orm.em;
  return new Proxy(Object.create(Object.getPrototypeOf(root) as object) as EntityManager, {
    get(_, key) {
      if (key === 'constructor' || !(key in root)) return Reflect.get(root, key) as unknown;
      if (typeof Reflect.get(root, key) !== 'function') return Reflect.get(unit.current(), key) as unknown;
      return (...args: unknown[]) => call(unit, key, args);
    },
    set(_, key) {
      throw misuse(
        `'${String(key)}' cannot be set on an injected EntityManager, which all transactions share.`,
      );
    },
  });
}

function call(unit: PersistenceUnit, key: string | symbol, args: unknown[]): unknown {
  const name = String(key);
  if (CONTROLS_TRANSACTION.test(name)) refuseOwnTransaction();
  if (NEEDS_TRANSACTION.test(name) && !unit.isInTransaction)
    throw misuse(`${name}() of an EntityManager needs a transaction. Call it from a @Transactional method.`);
  const em = unit.current();
  try {
    const result: unknown = Reflect.apply(Reflect.get(em, key) as Function, em, args);
    return types.isPromise(result) ? result.catch(unit.rethrow) : result;
  } catch (error) {
    return unit.rethrow(error);
  }
}
