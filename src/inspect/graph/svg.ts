import { groupBy } from '../../definitions/group-by.js';
import type { Bean } from '../application.js';
import { printable } from '../printable.js';
import { type Arrow, type Caption, type Graph, arrowsOf, captionOf, hasErrors } from './graph.js';
import { type Box, type Point, type Route, type Size, layOut } from './layout.js';
import { type Markup, markup } from './markup.js';
import type { Colour } from './palette.js';

export interface Drawing extends Size {
  readonly content: Markup;
  /** Whether some beans have so many users that the arrows to them are left out until asked for. */
  readonly hasHubs: boolean;
}

/** Up to this size, a box also shows its type, and every arrow is drawn and labelled. */
const FEW_BEANS = 60;
const FEW_ARROWS = 60;
/** In a bigger graph, the arrows to a bean with this many users, such as a logger, would hide all others. */
const HUB_USERS = 10;
const PADDING = 12;
/** The page sets a monospaced font, so that text can be measured without it. */
const CHARACTER_WIDTH = 0.61;
const FONT = { title: 13, subtitle: 10.5, label: 10.5 };

export function draw(graph: Graph, colours: ReadonlyMap<string, Colour>): Drawing {
  const arrows = arrowsOf(graph);
  const isSmall = arrows.length <= FEW_ARROWS && graph.beans.length <= FEW_BEANS;
  const captions = graph.beans
    .map(captionOf)
    .map(([title, subtitle]): Caption => [title, isSmall ? subtitle : '']);
  const hubs = isSmall ? new Map<number, number>() : hubsOf(arrows);
  const isHidden = ({ from, to }: Arrow): boolean => hubs.has(to) && !hubs.has(from);
  const { boxes, routes, width, height } = layOut(
    captions.map(sizeOf),
    arrows.filter((arrow) => !isHidden(arrow)),
    isSmall ? ({ label }) => ({ width: widthOf(label, FONT.label), height: 14 }) : undefined,
  );
  const lines = arrows.map((arrow) => {
    const [from, to] = [boxes.get(arrow.from)!, boxes.get(arrow.to)!];
    return drawArrow(arrow, from, to, routes.get(arrow), isHidden(arrow));
  });
  const beans = graph.beans.map((bean, place) =>
    drawBean(bean, captions[place]!, boxes.get(place)!, colours.get(bean.scope)!, hubs.get(place)),
  );
  const layers = [lines.map(({ path }) => path), lines.map(({ label }) => label)];
  const content = markup`<g class="${isSmall ? 'roomy' : 'crowded'}"><g aria-hidden="true">${layers}</g>${beans}</g>`;
  return { content, width, height, hasHubs: hubs.size > 0 };
}

/** Each with the number of its users. */
function hubsOf(arrows: readonly Arrow[]): Map<number, number> {
  const counts = Array.from(
    groupBy(arrows, ({ to }) => to),
    ([to, arriving]) => [to, new Set(arriving.map(({ from }) => from)).size] as const,
  );
  return new Map(counts.filter(([, users]) => users >= HUB_USERS));
}

function sizeOf([title, subtitle]: Caption): Size {
  const width = Math.max(widthOf(title, FONT.title), widthOf(subtitle, FONT.subtitle)) + 2 * PADDING;
  return { width, height: subtitle ? 42 : 23 };
}

function widthOf(text: string, fontSize: number): number {
  const cells = [...text].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0);
  return Math.ceil(cells * fontSize * CHARACTER_WIDTH);
}

function drawBean(
  bean: Bean,
  [title, subtitle]: Caption,
  box: Box,
  { line }: Colour,
  users: number | undefined,
): Markup {
  const { width, height, x, y } = box;
  const name = printable([...captionOf(bean), bean.scope].join(', '));
  const badge = (kind: string, at: number, text: string): Markup => {
    const length = Math.max(18, widthOf(text, FONT.label) + 10);
    return markup`<g class="badge ${kind}" transform="translate(${at} 3)"><rect x="${-length / 2}" y="-8" width="${length}" height="16" rx="8"/><text y="3.5">${text}</text></g>`;
  };
  return markup`
<g class="bean${hasErrors(bean) && ' broken'}" color="${line}" transform="translate(${x - width / 2} ${y - height / 2})" role="button" tabindex="-1" aria-label="${name}">
<title>${name}</title>
<rect class="box" width="${width}" height="${height}" rx="6"/>
<text class="title" x="${PADDING}" y="${subtitle ? 18 : 16}">${title}</text>
<text class="subtitle" x="${PADDING}" y="33">${subtitle}</text>
${users !== undefined && badge('users', width + 2, String(users))}${hasErrors(bean) && badge('error', 0, '!')}</g>`;
}

function drawArrow(
  arrow: Arrow,
  from: Box,
  to: Box,
  route: Route | undefined,
  isToHub: boolean,
): Record<'path' | 'label', Markup> {
  const [path, middle] = from === to ? loopOn(from) : curveBetween(from, to, route?.bends ?? []);
  const { x, y } = route?.label ?? middle;
  const shared = markup`class="arrow ${arrow.kind}${isToHub && ' to-hub'}" data-from="${arrow.from}" data-to="${arrow.to}"`;
  return {
    path: markup`<path ${shared} d="${path}"/>\n`,
    label: markup`<text ${shared} x="${x}" y="${y + 3.5}">${arrow.label}</text>\n`,
  };
}

/** From side to side, level at every bend. The point is the middle of its last stretch. */
function curveBetween(from: Box, to: Box, bends: readonly Point[]): [Markup, Point] {
  const side = ({ x, y, width }: Box, towards: Point): Point => ({
    x: x + (towards.x < x ? -width : width) / 2,
    y,
  });
  const points = [side(from, bends[0] ?? to), ...bends, side(to, bends.at(-1) ?? from)];
  const stretches = points.slice(1).map((end, index) => {
    const start = points[index]!;
    const half = (start.x + end.x) / 2;
    return markup`C${half} ${start.y} ${half} ${end.y} ${end.x} ${end.y}`;
  });
  const [before, end] = points.slice(-2) as [Point, Point];
  const middle = { x: (before.x + end.x) / 2, y: (before.y + end.y) / 2 };
  return [markup`M${points[0]!.x} ${points[0]!.y}${stretches}`, middle];
}

function loopOn({ x, y, width }: Box): [Markup, Point] {
  const right = x + width / 2;
  return [markup`M${right} ${y - 10}c36 -14 36 34 0 20`, { x: right + 20, y: y - 22 }];
}
