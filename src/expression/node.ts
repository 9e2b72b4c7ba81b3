/** A parsed expression, as plain data. `offset` counts from 0 into the text that was parsed. */
export type Node =
  | LiteralNode
  | TemplateNode
  | ListNode
  | MapNode
  | VariableNode
  | FunctionNode
  | BeanNode
  | TypeNode
  | NewNode
  | NewArrayNode
  | PathNode
  | UnaryNode
  | OperationNode
  | TernaryNode
  | ElvisNode
  | AssignmentNode
  | UpdateNode;

export type Step = PropertyStep | MethodStep | IndexStep | SelectionStep | ProjectionStep;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type RelationalOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'instanceof' | 'matches' | 'between';
export type BinaryOperator = ArithmeticOperator | RelationalOperator | 'and' | 'or';

interface Located {
  readonly offset: number;
}

export interface LiteralNode extends Located {
  readonly kind: 'literal';
  readonly value: string | number | bigint | boolean | null;
  /** Written as `7`, not as `7.0`. */
  readonly integral?: boolean;
}

export interface TemplateNode extends Located {
  readonly kind: 'template';
  readonly parts: readonly Node[];
}

export interface ListNode extends Located {
  readonly kind: 'list';
  readonly items: readonly Node[];
}

export interface MapNode extends Located {
  readonly kind: 'map';
  readonly entries: readonly { readonly key: Node; readonly value: Node }[];
}

export interface VariableNode extends Located {
  readonly kind: 'variable';
  readonly name: string;
}

export interface FunctionNode extends Located {
  readonly kind: 'function';
  readonly name: string;
  readonly args: readonly Node[];
}

export interface BeanNode extends Located {
  readonly kind: 'bean';
  /** Starts with `&` when the FactoryBean itself is meant. */
  readonly name: string;
}

export interface TypeNode extends Located {
  readonly kind: 'type';
  readonly reference: string;
}

export interface NewNode extends Located {
  readonly kind: 'new';
  readonly type: TypeNode;
  readonly args: readonly Node[];
}

export interface NewArrayNode extends Located {
  readonly kind: 'new-array';
  readonly type: TypeNode;
  readonly lengths: readonly Node[];
  readonly items?: readonly Node[];
}

/** `a.b[0].c()`. Without a `start`, the first step applies to `#this`. Flat, so length costs no stack. */
export interface PathNode extends Located {
  readonly kind: 'path';
  readonly start?: Node;
  readonly steps: readonly Step[];
}

export interface UnaryNode extends Located {
  readonly kind: 'unary';
  readonly operator: '+' | '-' | '!';
  readonly operand: Node;
}

/** `a + b - c`: operators of one precedence, applied from the left. Flat, so length costs no stack. */
export interface OperationNode extends Located {
  readonly kind: 'operation';
  readonly first: Node;
  readonly rest: readonly Operand[];
}

export interface Operand extends Located {
  readonly operator: BinaryOperator;
  readonly node: Node;
}

export interface TernaryNode extends Located {
  readonly kind: 'ternary';
  readonly condition: Node;
  readonly whenTrue: Node;
  readonly whenFalse: Node;
}

export interface ElvisNode extends Located {
  readonly kind: 'elvis';
  readonly value: Node;
  readonly fallback: Node;
}

export interface AssignmentNode extends Located {
  readonly kind: 'assignment';
  readonly target: Node;
  readonly value: Node;
}

export interface UpdateNode extends Located {
  readonly kind: 'update';
  readonly operator: '+' | '-';
  readonly prefix: boolean;
  readonly target: Node;
}

interface Navigation extends Located {
  /** Written after `?.`: gives null when its target is null. */
  readonly safe: boolean;
}

export interface PropertyStep extends Navigation {
  readonly kind: 'property';
  readonly name: string;
}

export interface MethodStep extends Navigation {
  readonly kind: 'method';
  readonly name: string;
  readonly args: readonly Node[];
}

export interface IndexStep extends Navigation {
  readonly kind: 'index';
  readonly index: Node;
}

export interface SelectionStep extends Navigation {
  readonly kind: 'selection';
  readonly pick: 'all' | 'first' | 'last';
  readonly body: Node;
}

export interface ProjectionStep extends Navigation {
  readonly kind: 'projection';
  readonly body: Node;
}

/** The name that a node consists of, if it is nothing but a name. As a map's key, it stands for itself. */
export function bareName(node: Node): string | undefined {
  if (node.kind !== 'path' || node.start || node.steps.length > 1) return undefined;
  const step = node.steps[0]!;
  return step.kind === 'property' ? step.name : undefined;
}
