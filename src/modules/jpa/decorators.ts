import { type OnMember, inertFactory, inertOnMembers } from '../../decorators/inert.js';

export const LOCK_MODES = [
  'PESSIMISTIC_READ',
  'PESSIMISTIC_WRITE',
  'PESSIMISTIC_WRITE_OR_FAIL',
  'PESSIMISTIC_PARTIAL_WRITE',
] as const;

export type LockModeType = (typeof LOCK_MODES)[number];

/** The SQL of a repository method, in which `:name` and `?1` stand for its parameters. */
export const Query: (sql: string, options?: { countQuery?: string }) => OnMember = inertFactory;

/** Marks a `@Query` that writes. `clearAutomatically` then detaches the entities, which may have gone stale. */
export const Modifying: OnMember & ((options?: { clearAutomatically?: boolean }) => OnMember) =
  inertOnMembers;

/** Locks the rows that the method finds, until the transaction ends. */
export const Lock: (mode: LockModeType) => OnMember = inertFactory;

/** Loads these relations too, as in `@EntityGraph('pets', 'pets.visits')`. */
export const EntityGraph: (...paths: string[]) => OnMember = inertFactory;

/** Calls a stored procedure, by default the one with the name of the method. */
export const Procedure: OnMember & ((name?: string) => OnMember) = inertOnMembers;

/** `<jpa:auditing>` sets the fields of entities that have one of these four. */
export const CreatedDate: OnMember & (() => OnMember) = inertOnMembers;
export const LastModifiedDate: OnMember & (() => OnMember) = inertOnMembers;
export const CreatedBy: OnMember & (() => OnMember) = inertOnMembers;
export const LastModifiedBy: OnMember & (() => OnMember) = inertOnMembers;
