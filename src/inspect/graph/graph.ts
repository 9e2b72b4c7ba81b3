import { groupBy } from '../../definitions/group-by.js';
import type { Application, Bean } from '../application.js';
import type { Link } from '../links.js';
import { printable, shortened } from '../printable.js';

/** The part of an application that is drawn. */
export interface Graph {
  readonly application: Application;
  readonly beans: readonly Bean[];
  readonly links: readonly Link[];
}

/** One arrow: the links of one kind between two beans, which are given by their places in `beans`. */
export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly kind: Link['kind'];
  readonly label: string;
}

/** The two lines in a bean's box. */
export type Caption = readonly [title: string, subtitle: string];

const MAX_LABEL = 48;

/** The beans that get built. A built-in one is drawn only when another uses it. */
export function graphOf(application: Application): Graph {
  const { links } = application;
  const used = new Set(links.map(({ to }) => to));
  const beans = [...application.beans.values()].filter(
    ({ name, definition, builtIn }) => !definition.abstract && (!builtIn || used.has(name)),
  );
  return { application, beans, links };
}

/** A bean, all that it needs, and all that needs it. */
export function focusOn(bean: Bean, { application, beans, links }: Graph): Graph {
  function reach(near: 'from' | 'to', far: 'from' | 'to'): Set<string> {
    const leaving = groupBy(links, (link) => link[near]);
    const reached = new Set([bean.name]);
    for (const name of reached) for (const link of leaving.get(name) ?? []) reached.add(link[far]);
    return reached;
  }
  const kept = new Set([...reach('from', 'to'), ...reach('to', 'from')]);
  const chosen = beans.filter(({ name }) => kept.has(name));
  return {
    application,
    beans: chosen.length > 0 ? chosen : [bean],
    links: links.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}

export function arrowsOf({ beans, links }: Graph): Arrow[] {
  const places = new Map(beans.map(({ name }, place) => [name, place]));
  const groups = groupBy(links, ({ from, to, kind }) => `${places.get(from)} ${places.get(to)} ${kind}`);
  return Array.from(groups.values(), (group) => {
    const { from, to, kind } = group[0]!;
    return {
      from: places.get(from)!,
      to: places.get(to)!,
      kind,
      label: labelled(group.map(labelOf).join(', ')),
    };
  });
}

export function captionOf({ name, type, anonymous }: Bean): Caption {
  return anonymous ? [labelled(type || name), 'anonymous'] : [labelled(name), labelled(type)];
}

/** The lines of a box in the formats that have no legend to tell the scope. */
export function linesOf(bean: Bean): string[] {
  const scope = bean.scope === 'singleton' ? '' : `«${labelled(bean.scope)}»`;
  return [...captionOf(bean), scope].filter((line) => line !== '');
}

export function hasErrors({ problems }: Bean): boolean {
  return problems.some(({ severity }) => severity === 'error');
}

/** Arguments are in brackets, as in a call. */
function labelOf({ through, name }: Link): string {
  if (through === 'method') return `${name}()`;
  return through === 'argument' ? `(${/^\d+$/.test(name) ? `argument ${name}` : name})` : name;
}

function labelled(text: string): string {
  return shortened(printable(text), MAX_LABEL);
}
