import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { DeclaredMethod } from '../../aop/pointcut/join-points.js';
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

/** These serve the container, and nobody means them by `*` or by a decorator on the class. */
const PLUMBING =
  /^(?:set[A-Z]\w*|get(?:Order|Phase|ObjectType)|is(?:Running|AutoStartup|Singleton)|to(?:String|JSON)|after(?:PropertiesSet|SingletonsInstantiated)|onApplicationEvent|start|stop)$/;

export function isEveryday({ member }: DeclaredMethod): boolean {
  return member.public && !PLUMBING.test(member.name);
}
