// What planning tells the server about the exports. Compiled modules hold this as JSON, so it may only grow.
import type { Target } from '../../conversion/target.js';

export interface ExportDeclaration {
  readonly bean: string;
  readonly description?: string;
  readonly attributes: readonly AttributeDeclaration[];
  readonly operations: readonly OperationDeclaration[];
}

export interface AttributeDeclaration {
  readonly name: string;
  readonly description?: string;
  /** What a written value must become. Absent if it can only be read. */
  readonly takes?: Target;
  /** Whether its type says that it is no number, so that metrics need not read it. */
  readonly isNoNumber?: boolean;
}

export interface OperationDeclaration {
  readonly name: string;
  readonly description?: string;
  readonly parameters: readonly ParameterDeclaration[];
}

export interface ParameterDeclaration {
  readonly name: string;
  readonly target: Target;
  readonly optional: boolean;
  readonly rest: boolean;
}
