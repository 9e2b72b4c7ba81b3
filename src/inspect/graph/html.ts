import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { groupBy } from '../../definitions/group-by.js';
import { Refusal } from '../command.js';
import { describeUse, explainBean } from '../explain/explain-bean.js';
import { placeOf } from '../explain/explain-value.js';
import type { Link } from '../links.js';
import { printable } from '../printable.js';
import { type Graph, hasErrors } from './graph.js';
import { Markup, markup } from './markup.js';
import script from './page/page.js' with { type: 'text' };
import style from './page/page.css' with { type: 'text' };
import { type Colour, scopeColours } from './palette.js';
import { draw } from './svg.js';

const MAX_BEANS = 1000;
const MAX_LINKS = 3000;

const KINDS: readonly (readonly [Link['kind'], string])[] = [
  ['reference', 'reference'],
  ['autowired', 'autowired'],
  ['lazy', 'lazy or provider'],
  ['depends-on', 'depends-on'],
  ['advice', 'advice'],
];

/** One page that needs no other file. Its policy lets nothing load, and no script run but its own. */
export function toHtml(graph: Graph): string {
  const { beans, links, application } = graph;
  if (beans.length > MAX_BEANS || links.length > MAX_LINKS) {
    throw new Refusal(
      `a page holds up to ${MAX_BEANS} beans and ${MAX_LINKS} dependencies, and this has ${beans.length} and ${links.length}`,
      'Draw a part with --focus <bean>, or use --format dot.',
    );
  }
  const colours = scopeColours(beans);
  const { content, width, height, hasHubs } = draw(graph, colours);
  const title = printable(basename(application.documents[0] ?? 'beans'));
  const data = JSON.stringify(detailsOf(graph, colours)).replaceAll('<', '\\u003c');

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src '${hashOf(script)}'; style-src '${hashOf(style)}'">
<title>${title} · beans</title>
<style>${new Markup(style)}</style>
</head>
<body>
<header>
  <h1>${title}</h1>
  <p>${counted(beans.length, 'bean', 'beans')} · ${counted(links.length, 'dependency', 'dependencies')}</p>
  <input id="search" type="search" placeholder="Find a bean, type or scope  ( / )" aria-label="Find a bean" autocomplete="off" spellcheck="false">
  <button id="zoom-out" aria-label="Zoom out" title="Zoom out (-)">−</button>
  <button id="zoom-in" aria-label="Zoom in" title="Zoom in (+)">+</button>
  <button id="fit" title="Show everything (0)">Fit</button>
  <button id="theme" aria-label="Switch between light and dark" title="Light or dark">◐</button>
</header>
<main>
<svg id="canvas" role="group" aria-label="The beans. The arrow keys move between them, and Enter opens one." data-width="${width}" data-height="${height}">
<defs>
  <marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 .5 8 4 0 7.5z"/></marker>
  <marker id="ring" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><circle cx="4" cy="4" r="3"/></marker>
</defs>
<g id="scene">${content}</g>
</svg>
<aside id="panel" aria-label="Details" aria-live="polite" tabindex="-1" hidden></aside>
</main>
<footer aria-label="Legend">${legendOf(graph, colours, hasHubs)}</footer>
${scriptElement('id="data" type="application/json"', data)}
${scriptElement('type="module"', script)}
</body>
</html>
`.text;
}

/** Outside the tagged template, since the bundler rewrites one with this end tag to use a helper package. */
function scriptElement(attributes: string, content: string): Markup {
  return new Markup(`<script ${attributes}>${content}</script>`);
}

/** What the panel shows, in the order of the boxes. */
function detailsOf({ beans, links, application }: Graph, colours: ReadonlyMap<string, Colour>): unknown[] {
  const leaving = groupBy(links, ({ from }) => from);
  const arriving = groupBy(links, ({ to }) => to);
  return beans.map((bean) => ({
    name: bean.name,
    aliases: bean.aliases,
    type: bean.type,
    scope: bean.scope,
    colour: colours.get(bean.scope)!.line,
    place: placeOf(bean.definition.position),
    problems: bean.problems.map(({ severity, message }) => ({ severity, message })),
    definition: explainBean(bean, application),
    dependencies: (leaving.get(bean.name) ?? []).map((link) => ({ bean: link.to, how: describeUse(link) })),
    dependants: (arriving.get(bean.name) ?? []).map((link) => ({ bean: link.from, how: describeUse(link) })),
  }));
}

function legendOf({ beans, links }: Graph, colours: ReadonlyMap<string, Colour>, hasHubs: boolean): Markup {
  const byScope = groupBy(beans, ({ scope }) => scope);
  const scopes = Array.from(
    colours,
    ([scope, { line }]) =>
      markup`<span><svg width="14" height="14" color="${line}"><rect class="box" x="1" y="1" width="12" height="12" rx="3"/></svg>${printable(scope)} <small>${byScope.get(scope)!.length}</small></span>`,
  );
  const kinds = KINDS.filter(([kind]) => links.some((link) => link.kind === kind)).map(
    ([kind, words]) =>
      markup`<span><svg width="32" height="14"><path class="arrow ${kind}" d="M0 7H31"/></svg>${words}</span>`,
  );
  return markup`${scopes}${kinds}${[
    hasHubs && markup`<span><b class="users">n</b>used by many: select it to see the arrows</span>`,
    beans.some(hasErrors) && markup`<span><b class="error">!</b>has errors</span>`,
  ]}`;
}

function counted(count: number, one: string, many: string): string {
  return `${count} ${count === 1 ? one : many}`;
}

function hashOf(text: string): string {
  return `sha256-${createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('base64')}`;
}
