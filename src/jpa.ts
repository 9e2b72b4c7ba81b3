// Applications and compiled modules load this, so it must import nothing of planning.
export {
  CreatedBy,
  CreatedDate,
  EntityGraph,
  LastModifiedBy,
  LastModifiedDate,
  Lock,
  Modifying,
  Procedure,
  Query,
} from './modules/jpa/decorators.js';
export { AbstractAggregateRoot } from './modules/jpa/domain/aggregate-root.js';
export { Example, ExampleMatcher } from './modules/jpa/domain/example.js';
export { Page, PageRequest, Slice, type Pageable } from './modules/jpa/domain/page.js';
export {
  CrudRepository,
  JpaRepository,
  PagingAndSortingRepository,
  Repository,
} from './modules/jpa/domain/repository.js';
export { Sort } from './modules/jpa/domain/sort.js';
export { Specification } from './modules/jpa/domain/specification.js';
export { EntityManagerFactory } from './modules/jpa/entity-manager-factory.js';
export { OptimisticLockingFailureError } from './modules/jpa/errors.js';
export { JpaTransactionManager } from './modules/jpa/transaction-manager.js';

export type { AuditorAware } from './modules/jpa/orm/auditing.js';
