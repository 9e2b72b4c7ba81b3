import type { BeanDefinition } from '../../../definitions/bean-definition.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { KnownBean } from '../../../planning/catalog.js';
import type { ObjectType } from '../../../reflection/type.js';
import type { Candidate, DeclaredMethod, Place } from '../pointcut/join-points.js';
import type { TypeMatcher } from '../pointcut/type-matcher.js';
import type { Part } from '../pointcut/verdict.js';
import type { Advice, Use, Weaving } from '../runtime/weaving.js';

/** One advice, and the methods that it is for. */
export interface Advisor {
  /** The bean that has the advice. */
  readonly aspect: KnownBean;
  readonly call?: Advice['call'];
  readonly order?: number;
  /** The advice of one aspect shares a number, which grows in the order of declaration. */
  readonly group: number;
  readonly position: Position;
  /** Where its pointcut is written. Absent for the advisor of a module, which need not match anything. */
  readonly pointcut?: Word;
  /** Whether its method returns a promise. */
  readonly isAsync?: boolean;
  use(place: Place): Omit<Use<Part>, 'advice'> | undefined;
}

/**
 * False leaves a method alone. A value becomes what `getAttributes()` of the invocation gives, and its text is
 * taken as it is. Methods that are not public are offered too.
 */
export type MethodSelector = (method: DeclaredMethod, bean: Candidate) => boolean | Value;

/** A MethodInterceptor that one of our modules puts around methods of its own choice. */
export interface ModuleAdvisor {
  /** The name of the interceptor's bean. */
  readonly advice: Word;
  readonly order?: number;
  readonly select: MethodSelector;
}

/** `declare-parents`. */
export interface Parents {
  readonly types: TypeMatcher;
  readonly pattern: Word;
  readonly type: ObjectType;
  /** A bean for all, or the definition of one for each. */
  readonly delegate: KnownBean | BeanDefinition;
}

/** What stands as the `weaver` of a definition, until every bean has its plan. */
export interface Advised {
  readonly weaving: Weaving<Part | AspectUse>;
  /** In the order of the weaving's advice. */
  readonly advisors: readonly Advisor[];
  readonly parents: readonly Parents[];
}

/** The place of an aspect in a weaving. How it is fetched depends on what it needs itself. */
export interface AspectUse {
  readonly aspectBean: KnownBean;
  readonly position: Position;
}

export function advisedOf({ weaver }: BeanDefinition): Advised | undefined {
  return weaver?.kind === 'instance' ? (weaver.instance as Advised) : undefined;
}

/** The beans that a weaving needs: its aspects, and the delegates that its introductions share. */
export function aspectUsesOf(advised: Advised | undefined): AspectUse[] {
  const { advice = [], introductions = [] } = advised?.weaving ?? {};
  const parts = [...advice.map(({ aspect }) => aspect), ...introductions.map(({ delegate }) => delegate)];
  return parts.filter((part) => 'aspectBean' in part);
}
