import type {
  ArrowFunctionExpression,
  AssignmentExpression,
  Class,
  Expression,
  Function as FunctionNode,
  ModuleExportName,
  Node,
  PropertyKey,
  Statement,
} from 'oxc-parser';

export type AnyFunction = FunctionNode | ArrowFunctionExpression;

export function isFunction(node: Node): node is AnyFunction {
  return (
    node.type === 'FunctionDeclaration' ||
    node.type === 'FunctionExpression' ||
    node.type === 'ArrowFunctionExpression' ||
    node.type === 'TSDeclareFunction'
  );
}

export function isClass(node: Node): node is Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}

export function isAssignment(node: Node): node is AssignmentExpression {
  return node.type === 'AssignmentExpression' && node.operator === '=';
}

export function stringOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function exportNameOf(node: ModuleExportName): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

/** The name of a member, or `undefined` when it is `#private` or only known at run time. */
export function keyOf(key: PropertyKey, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (!computed) return key.type === 'Identifier' ? key.name : undefined;
  const path = dottedPath(key);
  return path?.length === 2 && path[0] === 'Symbol' ? `[Symbol.${path[1]}]` : stringOf(key);
}

/** `['a', 'b', 'c']` for `a.b.c`, as an expression or as the name of a type. */
export function dottedPath(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'ThisExpression') return ['this'];
  if (node.type !== 'MemberExpression' && node.type !== 'TSQualifiedName') return undefined;
  const [head, name] =
    node.type === 'MemberExpression'
      ? [dottedPath(node.object), keyOf(node.property, node.computed)]
      : [dottedPath(node.left), node.right.name];
  return head && name !== undefined ? [...head, name] : undefined;
}

/** `Object.freeze` for `Object.freeze(x)`, and for the `(0, Object.freeze)(x)` that compilers write. */
export function calleeName(node: Node): string | undefined {
  if (node.type !== 'CallExpression') return undefined;
  const { callee } = node;
  return dottedPath(callee.type === 'SequenceExpression' ? callee.expressions.at(-1)! : callee)?.join('.');
}

/** The two targets and the value of `a = b = value`. */
export function assignmentChain(expression: Expression): { targets: Node[]; value: Expression } {
  const targets: Node[] = [];
  let value = expression;
  for (; isAssignment(value); value = value.right) targets.push(value.left);
  return { targets, value };
}

/** The expressions that a statement evaluates for their effect. */
export function effectsOf(statement: Statement): Expression[] {
  if (statement.type !== 'ExpressionStatement') return [];
  const { expression } = statement;
  return expression.type === 'SequenceExpression' ? expression.expressions : [expression];
}

/** The statements directly inside a branch, loop or `try`. */
export function nestedStatements(statement: Statement): Statement[] {
  switch (statement.type) {
    case 'BlockStatement':
      return statement.body;
    case 'IfStatement':
      return statement.alternate ? [statement.consequent, statement.alternate] : [statement.consequent];
    case 'TryStatement':
      return [statement.block, statement.handler?.body, statement.finalizer].flatMap((block) => block ?? []);
    case 'SwitchStatement':
      return statement.cases.flatMap(({ consequent }) => consequent);
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'LabeledStatement':
      return [statement.body];
    default:
      return [];
  }
}

/** The variables that a pattern such as `{ a, b: [c] }` declares. */
export function boundNames(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'Property':
      return boundNames(pattern.value);
    case 'ObjectPattern':
      return pattern.properties.flatMap(boundNames);
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'VariableDeclaration':
      return pattern.declarations.flatMap(({ id }) => boundNames(id));
    default:
      return [];
  }
}

/** The enum that tsc writes as `(function (Color) { Color['Red'] = 'red'; })(Color || (Color = {}))`. */
export function compiledEnum(
  expression: Expression,
): { name: string; targets: Node[]; members: Map<string, Expression> } | undefined {
  if (expression.type !== 'CallExpression' || expression.callee.type !== 'FunctionExpression')
    return undefined;
  const [holder] = expression.arguments;
  if (holder?.type !== 'LogicalExpression' || holder.left.type !== 'Identifier') return undefined;
  const members = new Map<string, Expression>();
  for (const statement of expression.callee.body?.body ?? []) {
    const [effect] = effectsOf(statement);
    if (!effect || !isAssignment(effect) || effect.left.type !== 'MemberExpression') return undefined;
    // A number is mapped back to its name too: `Color[Color['Red'] = 0] = 'Red'`.
    const { left, right } = isAssignment(effect.left.property) ? effect.left.property : effect;
    const name = left.type === 'MemberExpression' && left.computed ? stringOf(left.property) : undefined;
    if (name === undefined) return undefined;
    members.set(name, right);
  }
  return { name: holder.left.name, targets: assignmentChain(holder.right).targets, members };
}
