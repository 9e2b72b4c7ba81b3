// The beans that the elements of the tx namespace stand for.
import type {
  Invocation,
  MethodInterceptor,
  MethodInvocation,
  Signature,
} from '../aop/runtime/join-point.js';
import { type TransactionDefinition, checked } from './definition.js';
import { ruleFor } from './method-patterns.js';
import { scopes } from './scope.js';
import type { CompletionStatus } from './synchronizations.js';
import type { PlatformTransactionManager, TransactionTemplate } from './transaction-template.js';

export type TransactionPhase = 'BEFORE_COMMIT' | 'AFTER_COMMIT' | 'AFTER_ROLLBACK' | 'AFTER_COMPLETION';

export interface MethodRule extends TransactionDefinition {
  /** The name of a method, in which `*` stands for any run of characters. */
  readonly name: string;
}

/** `<tx:advice>`: runs a method in a transaction if a rule matches its name. */
export class TransactionInterceptor implements MethodInterceptor {
  readonly #manager: PlatformTransactionManager;
  readonly #rules: readonly MethodRule[];
  readonly #definitions = new WeakMap<Signature, TransactionDefinition | undefined>();

  constructor(transactionManager: PlatformTransactionManager, rules: readonly MethodRule[]) {
    this.#manager = transactionManager;
    this.#rules = rules;
    for (const rule of rules) checked(rule);
  }

  invoke(invocation: MethodInvocation): unknown {
    const method = invocation.getMethod();
    if (!this.#definitions.has(method)) {
      const rule = ruleFor(method.getName(), this.#rules);
      this.#definitions.set(
        method,
        rule && { ...rule, name: `${method.getDeclaringTypeName()}.${method.getName()}` },
      );
    }
    const definition = this.#definitions.get(method);
    return definition ? this.#manager.execute(definition, () => invocation.proceed()) : invocation.proceed();
  }
}

/** What planning has read from a `@TransactionalEventListener`. */
export type ListenerSettings = { readonly phase: TransactionPhase; readonly fallbackExecution: boolean };

const OUTCOMES: Partial<Record<TransactionPhase, CompletionStatus>> = {
  AFTER_COMMIT: 'COMMITTED',
  AFTER_ROLLBACK: 'ROLLED_BACK',
};

/** `<tx:annotation-driven>`: does what `@Transactional` and `@TransactionalEventListener` say. */
export class DecoratorInterceptor implements MethodInterceptor {
  invoke(invocation: MethodInvocation): unknown {
    const template = (invocation as Invocation).getAttributes() as TransactionTemplate;
    return template.execute(() => invocation.proceed());
  }

  /** The event bus asks this, so a direct call of a listener's method does not wait. */
  admit(deliver: () => unknown, { phase, fallbackExecution }: ListenerSettings): unknown {
    const scope = scopes.getStore();
    // An event that comes too late for its transaction must not just vanish.
    const refusal = scope?.transaction?.refusal();
    if (refusal) throw refusal;
    const synchronizations = scope?.synchronizations;
    if (!synchronizations?.isOpen || !synchronizations.hasTransaction)
      return fallbackExecution ? deliver() : undefined;
    return synchronizations.add(
      phase === 'BEFORE_COMMIT'
        ? { beforeCommit: deliver }
        : { afterCompletion: (status) => status === (OUTCOMES[phase] ?? status) && deliver() },
    );
  }
}
