import type { Node } from '../../expression/node.js';

export type Getter = (args: readonly unknown[], result: unknown) => unknown;

/** What `#root` has. */
export const ROOT_PROPERTIES = ['methodName', 'method', 'target', 'targetClass', 'args', 'caches'] as const;

/** Every node of an expression, and every step of its paths. */
export function nodesOf(node: object): Node[] {
  const children = Object.values(node).filter((child): child is object => Object(child) === child);
  return [...('kind' in node ? [node as Node] : []), ...children.flatMap(nodesOf)];
}

/** The names after `#`, other than those of the language. */
export function variablesOf(node: Node): string[] {
  const names = nodesOf(node).flatMap((each) =>
    each.kind === 'variable' || each.kind === 'function' ? each.name : [],
  );
  return [...new Set(names)].filter((name) => name !== 'root' && name !== 'this');
}

/** The index of the argument that `#p0` or `#a0` stands for. */
export function positionOf(variable: string): number | undefined {
  return /^[pa]\d+$/.test(variable) ? Number(variable.slice(1)) : undefined;
}

/** Where there is a result, `#result` is that even if a parameter has the name. */
export function getterOf(variable: string, parameters: readonly string[], hasResult: boolean): Getter {
  if (variable === 'result' && hasResult) return (_, result) => result;
  const rest = parameters.indexOf(`...${variable}`);
  if (rest >= 0) return (args) => args.slice(rest);
  const index = parameters.includes(variable) ? parameters.indexOf(variable) : (positionOf(variable) ?? -1);
  return (args) => args[index];
}

/** Whether an expression of an operation is evaluated after the method. */
export function seesResult(
  { kind, beforeInvocation }: { readonly kind: string; readonly beforeInvocation?: boolean },
  role: 'key' | 'condition' | 'unless',
): boolean {
  return role === 'unless' || (kind !== 'cacheable' && !beforeInvocation);
}
