import type { BeanDefinition } from '../../definitions/bean-definition.js';
import { inherit } from '../../definitions/inherit.js';
import { deferredIn, rewriteDefinitions } from '../../definitions/rewrite.js';
import { formatPath } from '../../diagnostics/format-problem.js';
import type { KnownBean } from '../catalog.js';
import type { Planning } from '../planning.js';

/** Merges every definition, inner ones too, with its ancestors. */
export function resolveParents(planning: Planning): void {
  const { catalog, definitions } = planning;
  const done = new Set<string>();
  /** The beans whose merging has begun, outermost first. */
  const open = new Set<string>();

  /** A bean that names itself as its parent means the bean of that name in the parent context. */
  function parentOf({ parent }: BeanDefinition, ownName?: string): KnownBean | undefined {
    const found = parent && catalog.find(parent.text);
    return found?.up === 0 && found.name === ownName ? (catalog.parent?.find(ownName, 1) ?? found) : found;
  }

  function merge(definition: BeanDefinition, bean: string, isInner: boolean): BeanDefinition {
    if (!definition.parent) return definition;
    const { text, position } = definition.parent;
    const parent = parentOf(definition, isInner ? undefined : bean);
    if (!parent) {
      const remedy = catalog.suggest(text, 'Define it, or remove the parent.');
      const message = `has the parent '${text}', which is not defined`;
      planning.reportOn(bean, { code: 'unknown-parent', message, remedy, position });
    } else if (parent.up === 0 && open.has(parent.name)) {
      const chain = [...open];
      const cycle = formatPath([bean, ...chain.slice(chain.indexOf(parent.name))]);
      const remedy = 'Move what they share to a third definition.';
      planning.reportOn(bean, {
        code: 'parent-cycle',
        message: `inherits from itself: ${cycle}`,
        remedy,
        position,
      });
    } else {
      if (parent.up === 0) resolve(parent.name);
      const inherited = parent.home.definitions.get(parent.name)!;
      const merged = inherit(inherited, definition, (finding) => planning.reportOn(bean, finding));
      if (parent.up > 0 && planning.input.forCompiling)
        refuseInheritedPlaceholders(merged, definition, bean, planning);
      return merged;
    }
    return { ...definition, broken: true };
  }

  /** Ancestors are merged in a loop, from the top, so that no line is too long for the stack. */
  function resolve(start: string): void {
    const line: string[] = [];
    let name: string | undefined = start;
    while (name !== undefined && !done.has(name) && !open.has(name)) {
      open.add(name);
      line.push(name);
      const parent = parentOf(definitions.get(name)!, name);
      name = parent?.up === 0 ? parent.name : undefined;
    }
    for (const member of line.reverse()) {
      definitions.set(
        member,
        rewriteDefinitions(definitions.get(member)!, (own, isInner) => merge(own, member, isInner)),
      );
      open.delete(member);
      done.add(member);
    }
  }

  for (const name of definitions.keys()) resolve(name);
}

/** They are for the parent context to resolve, and a compiled module knows only its own configurers. */
function refuseInheritedPlaceholders(
  merged: BeanDefinition,
  child: BeanDefinition,
  bean: string,
  planning: Planning,
): void {
  const own = new Set(deferredIn(child).map(({ position }) => position));
  const inherited = deferredIn(merged).filter(({ position }) => !own.has(position));
  if (inherited.length === 0) return;
  planning.reportOn(bean, {
    code: 'not-compilable',
    message: 'inherits a placeholder from a definition in the parent context',
    remedy: 'Set that value in this bean, or import the definition into this context.',
    position: child.parent!.position,
    related: inherited.map(({ position }) => ({ message: 'The placeholder', position })),
  });
}
