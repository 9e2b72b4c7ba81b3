import type { Container } from '../../factory/container.js';
import { typeOf } from '../../factory/introspection.js';
import type { Slot } from '../../factory/slot.js';
import { dependenciesOf } from '../../planning/dependencies.js';
import { isBuiltIn } from './singletons.js';

/** How the beans are wired. No value of theirs is in it. */
export function describeBeans(container: Container): object {
  const aliases = new Map<string, string[]>();
  for (const [alias, name] of container.blueprint.aliases)
    aliases.set(name, [...(aliases.get(name) ?? []), alias]);
  const defined = container.existingSlots().filter(({ plan }) => !isBuiltIn(plan));
  const beans = defined.map((slot) => {
    const { name, scope } = slot.plan;
    return {
      name,
      aliases: aliases.get(name) ?? [],
      type: typeNameOf(slot, container) ?? null,
      scope,
      built: scope === 'singleton' ? slot.built : undefined,
      dependencies: [...new Set(dependenciesOf(slot.plan).map((dependency) => dependency.name))],
    };
  });
  return { beans };
}

/** In milliseconds, the slowest bean first. While the start is under way, it shows how far that has come. */
export function describeStartup({ clock }: Container): object {
  const { phases, beans, stoppedAt } = clock;
  const slowestFirst = Array.from(beans, ([name, { own, total, start }]) => ({
    name,
    own: rounded(own),
    total: rounded(total),
    start: start && rounded(start),
  })).sort((a, b) => b.own + (b.start ?? 0) - (a.own + (a.start ?? 0)));
  return {
    complete: stoppedAt !== undefined,
    total: rounded([...phases.values()].reduce((sum, time) => sum + time, 0)),
    sinceProcessStart: stoppedAt && rounded(stoppedAt),
    phases: Object.fromEntries(Array.from(phases, ([name, time]) => [name, rounded(time)])),
    beans: slowestFirst,
  };
}

function typeNameOf(slot: Slot, container: Container): string | undefined {
  return typeOf({ container, slot, wantsFactory: false })?.name || slot.plan.productClasses?.[0];
}

function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}
