import dagre from '@dagrejs/dagre';
import { groupBy } from '../../definitions/group-by.js';
import type { Arrow } from './graph.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Its point is its centre. */
export type Box = Point & Size;

export interface Route {
  /** Where it passes the columns between its ends. */
  readonly bends: readonly Point[];
  readonly label?: Point;
}

export interface Layout extends Size {
  readonly boxes: ReadonlyMap<number, Box>;
  readonly routes: ReadonlyMap<Arrow, Route>;
}

const ROOMY = { nodesep: 16, edgesep: 12, ranksep: 64 };
const COMPACT = { nodesep: 6, edgesep: 2, ranksep: 150 };
const LONER_GAP = 18;
const GROUP_GAP = 36;
/** dagre's time grows with the boxes of a group, times the arrows that it has beyond those of a tree. */
const MAX_WORK = 100_000;
const SCREEN_RATIO = 1.7;

/**
 * Lays boxes out from left to right. Each connected group is done alone, which is faster, and lets the groups be
 * packed to the shape of a screen. With `labelSize`, room is kept for a label on every arrow.
 */
export function layOut(
  sizes: readonly Size[],
  arrows: readonly Arrow[],
  labelSize?: (arrow: Arrow) => Size,
): Layout {
  const between = arrows.filter(({ from, to }) => from !== to);
  const leaving = groupBy(between, ({ from }) => from);
  const groups = groupsOf(sizes.length, between);
  const connected = groups
    .filter((group) => group.length > 1)
    .map((group) =>
      layOutGroup(
        group,
        sizes,
        group.flatMap((box) => leaving.get(box) ?? []),
        labelSize,
      ),
    );
  const loners = groups.filter((group) => group.length === 1).map(([box]) => alone(box!, sizes[box!]!));
  const parts = connected.sort((a, b) => b.height - a.height);
  if (loners.length > 0) parts.push(pack(loners, LONER_GAP));
  return pack(parts, GROUP_GAP);
}

function groupsOf(count: number, arrows: readonly Arrow[]): number[][] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const { from, to } of arrows) {
    neighbours[from]!.push(to);
    neighbours[to]!.push(from);
  }
  const seen = new Set<number>();
  return neighbours.flatMap((_, start) => {
    if (seen.has(start)) return [];
    const group = new Set([start]);
    for (const box of group) {
      seen.add(box);
      for (const next of neighbours[box]!) group.add(next);
    }
    return [[...group].sort((a, b) => a - b)];
  });
}

function alone(box: number, size: Size): Layout {
  return {
    ...size,
    boxes: new Map([[box, { ...size, x: size.width / 2, y: size.height / 2 }]]),
    routes: new Map(),
  };
}

function layOutGroup(
  group: readonly number[],
  sizes: readonly Size[],
  all: readonly Arrow[],
  labelSize: ((arrow: Arrow) => Size) | undefined,
): Layout {
  const arrows = group.length * (all.length - group.length) > MAX_WORK ? skeletonOf(all) : all;
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', ...(labelSize ? ROOMY : COMPACT) });
  for (const box of group) graph.setNode(`b${box}`, { ...sizes[box] });
  for (const arrow of arrows)
    graph.setEdge(`b${arrow.from}`, `b${arrow.to}`, { ...labelSize?.(arrow), labelpos: 'c' }, arrow.kind);
  dagre.layout(graph);

  const boxes = new Map(group.map((box) => [box, graph.node(`b${box}`) as Box]));
  const columns = new Map<number, number>();
  for (const { x, width } of boxes.values()) columns.set(x, Math.max(width, columns.get(x) ?? 0));

  const routeOf = ({ from, to, kind }: Arrow): Route => {
    const { points, x, y } = graph.edge(`b${from}`, `b${to}`, kind) as Point & { points: Point[] };
    const heading = Math.sign(boxes.get(to)!.x - boxes.get(from)!.x);
    // An arrow stays level all the way through a column, or it would cut across the boxes there.
    const bends = points.slice(1, -1).flatMap((point) => {
      const half = (heading * (columns.get(point.x) ?? 0)) / 2;
      if (half !== 0) return [-half, half].map((shift) => ({ x: point.x + shift, y: point.y }));
      return labelSize ? point : [];
    });
    return { bends, label: labelSize && { x, y } };
  };
  const { width, height } = graph.graph() as Size;
  return {
    width,
    height,
    boxes,
    routes: new Map(arrows.map((arrow) => [arrow, routeOf(arrow)])),
  };
}

/** One arrow to each box. That is enough to place the boxes, and the other arrows go without a route. */
function skeletonOf(arrows: readonly Arrow[]): Arrow[] {
  return [...new Map(arrows.map((arrow) => [arrow.to, arrow])).values()];
}

/** Stacks the parts in columns, at the height that lets a screen show the whole at its largest. */
function pack(parts: readonly Layout[], gap: number): Layout {
  const tallest = Math.max(0, ...parts.map(({ height }) => height));
  const total = parts.reduce((sum, { height }) => sum + height + gap, 0);
  const heights = Array.from({ length: 41 }, (_, step) => tallest * (total / (tallest || 1)) ** (step / 40));
  const cost = ({ width, height }: Size): number => Math.max(width / SCREEN_RATIO, height);
  const { corners, width, height } = heights
    .map((limit) => inColumns(parts, limit, gap))
    .reduce((best, next) => (cost(next) < cost(best) ? next : best));

  const boxes = new Map<number, Box>();
  const routes = new Map<Arrow, Route>();
  parts.forEach((part, index) => {
    const corner = corners[index]!;
    const moved = <Some extends Point>(point: Some): Some => ({
      ...point,
      x: point.x + corner.x,
      y: point.y + corner.y,
    });
    for (const [place, box] of part.boxes) boxes.set(place, moved(box));
    for (const [arrow, { bends, label }] of part.routes)
      routes.set(arrow, { bends: bends.map(moved), label: label && moved(label) });
  });
  return { width, height, boxes, routes };
}

function inColumns(parts: readonly Size[], limit: number, gap: number): Size & { corners: Point[] } {
  let [x, y, width, height] = [0, 0, 0, 0];
  const corners = parts.map((part) => {
    if (y > 0 && y + part.height > limit) [x, y] = [width + gap, 0];
    const corner = { x, y };
    width = Math.max(width, x + part.width);
    height = Math.max(height, y + part.height);
    y += part.height + gap;
    return corner;
  });
  return { corners, width, height };
}
