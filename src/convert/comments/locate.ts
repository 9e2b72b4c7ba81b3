import { type Comment, type Layout, type Region, indentAt, startsLine } from './layout.js';

export interface Place {
  readonly side: 'before' | 'beside' | 'after';
  /** The region that a comment is about, then those around it. None for the header and the footer. */
  readonly regions: readonly Region[];
}

/** Decides what a comment is about, as a reader would. */
export function locate(comment: Comment, { source, root }: Layout): Place {
  const isOutside = comment.start >= root.end && root.indent === undefined;
  if (comment.start < root.start || isOutside) return { side: isOutside ? 'after' : 'before', regions: [] };

  const around: Region[] = [];
  const neighbours = ({ children }: Region): [Region | undefined, Region | undefined] => {
    const index = firstIndex(children, ({ end }) => end > comment.start);
    return [children[index - 1], children[index]];
  };
  let [previous, next] = neighbours(root);
  while (next && next.start < comment.start) {
    around.unshift(next);
    [previous, next] = neighbours(next);
  }
  const lineOf = (offset: number): number => source.lineAt(offset);
  const line = lineOf(comment.start);
  const indent = indentAt(source, comment.start);
  /** The previous region, or as far into its last children as `goesInto` leads. */
  const within = (goesInto: (child: Region, parent: Region) => boolean): Region[] => {
    const regions = [previous!, ...around];
    for (let child; (child = regions[0]!.children.at(-1)) && goesInto(child, regions[0]!);) {
      regions.unshift(child);
    }
    return regions;
  };

  if (next && lineOf(next.start) === lineOf(comment.end))
    return { side: 'before', regions: [next, ...around] };
  if (previous && lineOf(previous.end) === line) {
    const regions = within((child, parent) => lineOf(parent.start) < line && lineOf(child.end) === line);
    return { side: 'beside', regions };
  }
  if (!previous && !startsLine(source, comment.start)) return { side: 'beside', regions: around };
  if (!previous || (next && indent <= (next.indent ?? indent))) {
    return { side: 'before', regions: next ? [next, ...around] : around };
  }
  if (around.length === 0 && root.indent === indent) return { side: 'after', regions: [] };
  const regions = within(
    (child, parent) =>
      child.indent !== undefined && child.indent <= indent && lineOf(child.start) > lineOf(parent.start),
  );
  return { side: 'after', regions };
}

/** Searches a list in which the items that pass the test all come after those that fail it. */
export function firstIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
