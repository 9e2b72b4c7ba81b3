// What planning tells an interceptor. Compiled modules hold it as JSON, so it may only ever be added to.

export interface MethodDeclaration {
  /** The bean and the method, as in `pets.find`. */
  readonly name: string;
  /** Absent where source cannot tell. */
  readonly returns?: 'promise' | 'value';
  /** Their names: empty for a destructured one, and after `...` for the rest. */
  readonly parameters: readonly string[];
  readonly operations: readonly OperationDeclaration[];
}

export interface OperationDeclaration {
  readonly kind: 'cacheable' | 'put' | 'evict';
  readonly caches: readonly string[];
  /** An index into the interceptor's beans, as `keyGenerator` is. */
  readonly manager: number;
  readonly keyGenerator?: number;
  readonly key?: string;
  readonly condition?: string;
  readonly unless?: string;
  readonly allEntries?: boolean;
  readonly beforeInvocation?: boolean;
}
