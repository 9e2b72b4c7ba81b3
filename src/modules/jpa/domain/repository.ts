/* oxlint-disable typescript/no-unsafe-declaration-merging, typescript/no-extraneous-class, no-unused-vars */
// Each is an empty class and an interface, so that interfaces and abstract classes alike can extend it.
import type { Example } from './example.js';
import type { Page, Pageable } from './page.js';
import type { Sort } from './sort.js';
import type { Specification } from './specification.js';

declare const TYPES: unique symbol;

/** Has no methods. A repository that extends it may declare any of those of `JpaRepository`. */
export abstract class Repository<Entity, Id> {}
export interface Repository<Entity, Id> {
  readonly [TYPES]?: [Entity, Id];
}

export abstract class CrudRepository<Entity, Id> extends Repository<Entity, Id> {}
export interface CrudRepository<Entity, Id> {
  /** Go on with the result: for a detached entity, that is another object. */
  save(entity: Entity): Promise<Entity>;
  saveAll(entities: Iterable<Entity>): Promise<Entity[]>;
  findById(id: Id): Promise<Entity | null>;
  existsById(id: Id): Promise<boolean>;
  findAll(): Promise<Entity[]>;
  findAllById(ids: Iterable<Id>): Promise<Entity[]>;
  count(): Promise<number>;
  /** Does nothing if there is no such row. */
  deleteById(id: Id): Promise<void>;
  delete(entity: Entity): Promise<void>;
  deleteAllById(ids: Iterable<Id>): Promise<void>;
  deleteAll(): Promise<void>;
  deleteAll(entities: Iterable<Entity>): Promise<void>;
}

export abstract class PagingAndSortingRepository<Entity, Id> extends CrudRepository<Entity, Id> {}
export interface PagingAndSortingRepository<Entity, Id> {
  findAll(): Promise<Entity[]>;
  findAll(sort: Sort): Promise<Entity[]>;
  findAll(pageable: Pageable): Promise<Page<Entity>>;
}

export type Criteria<Entity> = Specification<Entity> | Example<Entity>;

export abstract class JpaRepository<Entity, Id> extends PagingAndSortingRepository<Entity, Id> {}
export interface JpaRepository<Entity, Id> {
  findAll(): Promise<Entity[]>;
  findAll(sort: Sort): Promise<Entity[]>;
  findAll(pageable: Pageable): Promise<Page<Entity>>;
  findAll(criteria: Criteria<Entity>, sort?: Sort): Promise<Entity[]>;
  findAll(criteria: Criteria<Entity>, pageable: Pageable): Promise<Page<Entity>>;
  findOne(criteria: Criteria<Entity>): Promise<Entity | null>;
  count(): Promise<number>;
  count(criteria: Criteria<Entity>): Promise<number>;
  exists(criteria: Criteria<Entity>): Promise<boolean>;
  flush(): Promise<void>;
  saveAndFlush(entity: Entity): Promise<Entity>;
  /** One statement, without cascades, hooks or events. */
  deleteAllInBatch(): Promise<void>;
  deleteAllInBatch(entities: Iterable<Entity>): Promise<void>;
  /** Stands for the row without reading it, as the value of a relation. */
  getReferenceById(id: Id): Entity;
}
