import { isThenable } from '../../conversion/values.js';
import { BeansError } from '../../diagnostics/errors.js';
import { SpelEvaluationError } from '../../expression/errors.js';
import { evaluate } from '../../expression/evaluate.js';
import { type Node, parse } from '../../expression/parser.js';
import type { MethodInvocation } from '../aop/runtime/join-point.js';
import { classNameOf } from '../aop/runtime/methods.js';
import type { MethodDeclaration, OperationDeclaration } from './declarations.js';
import type { Reporter } from './failures.js';
import { UnusableKeyError, argumentsText, checkJoinedKey, keyText } from './keys.js';
import type { ManagedCache } from './managed-cache.js';
import type { KeyGenerator } from './roles.js';
import { type ROOT_PROPERTIES, getterOf, nodesOf, seesResult, variablesOf } from './variables.js';

type Role = 'key' | 'condition' | 'unless';
type Formula = (call: MethodInvocation, result: unknown) => unknown;

export interface Surroundings {
  readonly caches: readonly ManagedCache[];
  readonly keyGenerator: KeyGenerator | undefined;
  readonly report: Reporter;
  readonly resolveBean: (name: string) => unknown;
}

/** One operation on one method: its caches, and what its expressions say of a call. */
export class Operation {
  readonly declaration: OperationDeclaration;
  readonly caches: readonly ManagedCache[];
  readonly #method: MethodDeclaration;
  readonly #surroundings: Surroundings;
  readonly #key: Formula | undefined;
  readonly #condition: Formula | undefined;
  readonly #unless: Formula | undefined;
  readonly #takesOne: boolean;
  readonly #isFiller: boolean;
  readonly #needsResult: boolean;
  /** Writes are not checked: the same text may be another method's plain argument. */
  readonly #readsJoinedKey: boolean;
  #hasReported = false;

  constructor(declaration: OperationDeclaration, method: MethodDeclaration, surroundings: Surroundings) {
    const { keyGenerator, caches } = surroundings;
    this.declaration = declaration;
    this.caches = caches;
    this.#method = method;
    this.#surroundings = surroundings;
    this.#key = keyGenerator ? generated(keyGenerator) : this.#formula('key');
    this.#condition = this.#formula('condition');
    this.#unless = this.#formula('unless');
    this.#takesOne = method.parameters.length === 1 && !method.parameters[0]!.startsWith('...');
    this.#needsResult = variablesOf(parse(declaration.condition ?? 'true')).includes('result');
    this.#readsJoinedKey =
      declaration.kind === 'cacheable' && (keyGenerator !== undefined || mayJoin(declaration.key));
    this.#isFiller = declaration.kind === 'cacheable' && !this.#key;
    if (this.#isFiller) for (const cache of caches) cache.addFiller(method.name);
  }

  applies(call: MethodInvocation, result?: unknown): boolean {
    return !this.#condition || this.#truthOf(this.#condition(call, result), 'condition');
  }

  /** As far as can be told before the method has run. */
  mayApply(call: MethodInvocation): boolean {
    return this.#needsResult || this.applies(call);
  }

  vetoes(call: MethodInvocation, result: unknown): boolean {
    return this.#unless !== undefined && this.#truthOf(this.#unless(call, result), 'unless');
  }

  /** Undefined for a call that no key can stand for, which leaves the cache alone. */
  keyOf(call: MethodInvocation, result?: unknown): string | undefined {
    try {
      if (!this.#key) return argumentsText(call.getArguments(), this.#takesOne);
      const key = this.#key(call, result);
      if (this.#readsJoinedKey) checkJoinedKey(key);
      return keyText(key);
    } catch (error) {
      if (!(error instanceof UnusableKeyError)) throw error;
      const remedy =
        'Give it a key that is plain data, such as #pet.id. Until then such calls leave the cache alone.';
      if (!this.#hasReported)
        this.#surroundings.report(`${this.#method.name}() has no usable key`, remedy, error);
      this.#hasReported = true;
      return undefined;
    }
  }

  keyIn(cache: ManagedCache, key: string): string {
    return this.#isFiller ? cache.keyOfFiller(this.#method.name, key) : key;
  }

  #formula(role: Role): Formula | undefined {
    const text = this.declaration[role];
    return text === undefined ? undefined : this.#compile(parse(text), role);
  }

  #compile(node: Node, role: Role): Formula {
    const hasResult = seesResult(this.declaration, role);
    const getters = variablesOf(node).map(
      (name) => [name, getterOf(name, this.#method.parameters, hasResult)] as const,
    );
    // Read directly, the usual keys are quick, and keep undefined apart from null.
    const get = getters[0]?.[1];
    if (node.kind === 'variable' && get) {
      return (call, result) => get(call.getArguments(), result);
    }
    if (node.kind === 'list') {
      const items = node.items.map((item) => this.#compile(item, role));
      return (call, result) => items.map((item) => item(call, result));
    }
    const { resolveBean } = this.#surroundings;
    return (call, result) => {
      const variables = new Map<string, unknown>();
      for (const [name, get] of getters) variables.set(name, get(call.getArguments(), result));
      try {
        return evaluate(node, { root: new Root(call, this.caches), variables, resolveBean });
      } catch (error) {
        if (!(error instanceof SpelEvaluationError)) throw error;
        throw this.#failure(role, `fails: ${error.reason}`, error.problems[0]!.remedy, { cause: error });
      }
    };
  }

  #truthOf(value: unknown, role: Role): boolean {
    if (typeof value === 'boolean' || value === null || value === undefined) return value === true;
    throw this.#failure(role, 'gives neither true nor false', 'Write a comparison.');
  }

  #failure(role: Role, fault: string, remedy: string, options?: ErrorOptions): BeansError {
    const message = `the cache's '${role}' on ${this.#method.name}() ${fault}`;
    return new BeansError({ code: 'expression-failed', message, remedy }, options);
  }
}

function mayJoin(expression: string = 'null'): boolean {
  return nodesOf(parse(expression)).some(({ kind }) => ['operation', 'method'].includes(kind));
}

function generated(generator: KeyGenerator): Formula {
  return (call) => {
    const key = generator.generate(call.getTarget(), call.getMethod(), call.getArgs());
    if (isThenable(key)) throw new TypeError('A key generator must give its key at once, not a promise.');
    return key;
  };
}

/** `#root`. */
class Root implements Record<(typeof ROOT_PROPERTIES)[number], unknown> {
  readonly #call: MethodInvocation;
  readonly caches: readonly ManagedCache[];

  constructor(call: MethodInvocation, caches: readonly ManagedCache[]) {
    this.#call = call;
    this.caches = caches;
  }

  get methodName(): string {
    return this.#call.getMethod().getName();
  }

  get method(): unknown {
    return this.#call.getMethod();
  }

  get target(): unknown {
    return this.#call.getTarget();
  }

  get targetClass(): unknown {
    const name = classNameOf(this.target as object);
    return { name, simpleName: name };
  }

  get args(): unknown[] {
    return this.#call.getArgs();
  }
}
