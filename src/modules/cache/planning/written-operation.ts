import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { isCallback } from '../../aop/advisors/advisable.js';
import { type DeclaredMethod, returnsPromise } from '../../aop/pointcut/join-points.js';
import type { OperationDeclaration } from '../declarations.js';

/** An operation as an element or a decorator gives it, with its defaults and its placeholders resolved. */
export interface WrittenOperation {
  readonly kind: OperationDeclaration['kind'];
  readonly caches: readonly Word[];
  readonly manager?: Word;
  readonly keyGenerator?: Word;
  readonly key?: Word;
  readonly condition?: Word;
  readonly unless?: Word;
  readonly allEntries?: boolean;
  readonly beforeInvocation?: boolean;
  readonly position: Position;
}

/** Whether an operation is for a method that its pattern matches. A decorator on a class counts as `*`. */
export function reaches(pattern: string, kind: WrittenOperation['kind'], method: DeclaredMethod): boolean {
  if (pattern === method.member.name) return true;
  if (!method.member.public) return false;
  if (!isCallback(method)) return true;
  // A hit would skip a callback. But `setPrice` may be none, and to pass over its write would leave a stale entry.
  return pattern === '*' ? kind === 'evict' && returnsPromise(method) : kind !== 'cacheable';
}
