import type { DataSource } from '../../jdbc/data-source.js';
import { JpaRepository } from '../domain/repository.js';
import type { PersistenceUnit } from '../orm/persistence-unit.js';
import { declaredMethod, procedureMethod } from '../queries/declared-method.js';
import { type Method, derivedMethod } from '../queries/derived-method.js';
import type { Site } from '../queries/entity-source.js';
import { checkedTarget } from '../queries/metadata.js';
import { projectorOf } from '../queries/projections.js';
import {
  BASE_METHODS,
  type BaseMethod,
  type MethodDeclaration,
  type QuerySettings,
  type RepositoryDeclaration,
  isBaseMethod,
} from './declaration.js';
import type { Publish } from './domain-events.js';
import { SimpleRepository } from './simple-repository.js';

export interface Ingredients {
  readonly unit: PersistenceUnit;
  readonly dataSource: DataSource;
  readonly publish: Publish;
  /** Those that the declaration refers to by their places. */
  readonly classes: readonly unknown[];
  /** Each gives the methods that the declaration lists for it. */
  readonly fragments: readonly object[];
}

export function createRepository(declaration: RepositoryDeclaration, ingredients: Ingredients): object {
  const { unit, dataSource, publish, classes, fragments } = ingredients;
  const meta = unit.metadataOf(declaration.entity);
  const siteOf = (name: string, settings: QuerySettings): Site => ({
    unit,
    meta,
    settings,
    subject: `${declaration.name}.${name}`,
  });

  function baseMethod(name: BaseMethod, settings: QuerySettings): Method {
    const base = new SimpleRepository(siteOf(name, settings), publish);
    return (base[name] as Method).bind(base);
  }

  function implement(method: MethodDeclaration): Method {
    const site = siteOf(method.name, method);
    for (const path of method.graph ?? []) checkedTarget(path, meta, `The entity graph of ${site.subject}`);
    const projector = method.projection && projectorOf(method.projection, classes, unit.library);
    if (method.procedure !== undefined) return procedureMethod(method, site, projector, dataSource);
    if (method.sql !== undefined) return declaredMethod(method, site, projector, dataSource);
    if (isBaseMethod(method.name)) return baseMethod(method.name, method);
    projector?.pathsIn(meta, site.subject);
    return derivedMethod(method, site, projector, publish);
  }

  const Base = (
    declaration.class === undefined ? JpaRepository : classes[declaration.class]
  ) as new () => object;
  const Implementation = Object.defineProperty(class extends Base {}, 'name', { value: declaration.name });
  const repository = new Implementation() as Record<string, unknown>;
  const define = (name: string, value: Method): void => {
    // A decorated field would hide the method.
    delete repository[name];
    Object.defineProperty(Implementation.prototype, name, { value, writable: true, configurable: true });
  };
  for (const name of BASE_METHODS) if (repository[name] === undefined) define(name, baseMethod(name, {}));
  for (const method of declaration.methods) define(method.name, implement(method));
  for (const [index, names] of declaration.fragments.entries()) {
    const fragment = fragments[index] as Record<string, Method>;
    for (const name of names) define(name, (...args) => fragment[name]!(...args));
  }
  return repository;
}
