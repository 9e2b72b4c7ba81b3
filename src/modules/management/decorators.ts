import { type OnClass, type OnMember, type OnMethod, inert, inertOnMembers } from '../../decorators/inert.js';

interface Described {
  /** Shown in the list of exports. */
  readonly description?: string;
}

/**
 * Exports the members of a singleton that have `@ManagedAttribute` or `@ManagedOperation`, under the bean's name.
 *
 * ```ts
 * @ManagedResource({ description: 'Sends the newsletter' })
 * export class Mailer {
 *   @ManagedAttribute() batchSize = 50;
 *   @ManagedOperation() pause(minutes: number): void {}
 * }
 * ```
 */
export const ManagedResource: OnClass & ((options?: Described) => OnClass) = inert;

/** On a field, an accessor or `getFoo()`. The last can be written only if `setFoo()` has it too. */
export const ManagedAttribute: OnMember &
  ((options?: Described & { readonly readOnly?: boolean }) => OnMember) = inertOnMembers;

/** Lets those who have the token call a method. */
export const ManagedOperation: OnMethod & ((options?: Described) => OnMethod) = inertOnMembers;
