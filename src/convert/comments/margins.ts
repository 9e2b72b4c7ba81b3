import type { Source } from '../../diagnostics/position.js';
import { type Comment, type Layout, type Region, isDirective } from './layout.js';
import { type Place, firstIndex, locate } from './locate.js';

/** A part of the output that can have comments, if it says where in the source it comes from. */
export interface Part {
  readonly from?: number;
  /** Whether it is a top-level bean, so that an `ioc-ignore` on it holds for everything in it. */
  readonly isBean?: boolean;
}

/** The lines of a comment. Without any, it stands for a blank line. */
export type Note = readonly string[];

export interface Margin {
  readonly before: Note[];
  beside?: string;
  readonly after: Note[];
}

interface Anchor {
  readonly part: Part;
  readonly from: number;
  readonly depth: number;
  readonly bean: Part | undefined;
  isLeaf: boolean;
}

export const BLANK: Note = [];

/** Gives the comments and blank lines of a source to the parts of its translation. */
export class Margins<Item extends Part> {
  readonly header: Note[] = [];
  readonly footer: Note[] = [];
  readonly #margins = new Map<Part, Margin>();
  readonly #source: Source;
  readonly #root: Region;
  /** In the order of the source. An anchor comes before those in it. */
  readonly #anchors: Anchor[] = [];

  constructor(layout: Layout, items: readonly Item[], childrenOf: (item: Item) => readonly Item[]) {
    this.#source = layout.source;
    this.#root = layout.root;
    const collect = (part: Item, parent?: Anchor): void => {
      let anchor = parent;
      if (part.from !== undefined) {
        const bean = part.isBean ? part : parent?.bean;
        anchor = { part, from: part.from, depth: (parent?.depth ?? 0) + 1, bean, isLeaf: true };
        if (parent) parent.isLeaf = false;
        this.#anchors.push(anchor);
      }
      for (const child of childrenOf(part)) collect(child, anchor);
    };
    for (const item of items) collect(item);
    this.#anchors.sort((a, b) => a.from - b.from);

    for (const { part, from } of this.#anchors)
      if (this.#followsBlank(from)) this.#open(part).before.push(BLANK);
    // From the last, so that each comment goes in front of what its anchor has.
    for (const comment of layout.comments.toReversed()) this.#place(comment, locate(comment, layout));
    if (this.header.length > 0 && this.#followsBlank(layout.root.start)) this.header.push(BLANK);
  }

  of(item: Item): Margin | undefined {
    return this.#margins.get(item);
  }

  #place(comment: Comment, { side, regions }: Place): void {
    const { lines, start } = comment;
    const notes = this.#followsBlank(start) ? [BLANK, lines] : [lines];
    const anchor = this.#anchorFor(regions, side);
    if (!anchor) {
      (side === 'after' ? this.footer : this.header).unshift(...notes);
    } else {
      const margin = this.#open(anchor.part);
      const fitsBeside = lines.length === 1 && this.#lineOf(anchor.from) === this.#lineOf(regions[0]!.start);
      if (side === 'after') margin.after.unshift(...notes);
      else if (side === 'beside' && fitsBeside && margin.beside === undefined) margin.beside = lines[0];
      else if (start < anchor.from) margin.before.unshift(...notes);
      else margin.before.splice(this.#placeOfInner(margin), 0, lines);
    }
    if (!isDirective(lines) || side === 'after') return;
    const governed = side === 'beside' ? start : (regions[0] ?? this.#root).start;
    if (side === 'beside' || !this.#followsBlank(governed))
      this.#repeat(lines, this.#lineOf(governed), anchor);
  }

  /** A comment from inside a part goes below the blank line above the part. */
  #placeOfInner({ before }: Margin): number {
    return before[0] === BLANK ? 1 : 0;
  }

  /** One line of the source can become several, and each of them needs its `ioc-ignore`. */
  #repeat(directive: Note, line: number, first: Anchor | undefined): void {
    const covered = new Set(first?.part.isBean ? [first.part] : []);
    const [start, end] = [this.#source.lineStart(line), this.#source.lineStart(line + 1)];
    for (const { part, bean, isLeaf } of this.#anchorsIn({ start, end })) {
      if (part === first?.part || (bean && covered.has(bean)) || !(isLeaf || part.isBean)) continue;
      this.#open(part).before.push(directive);
      covered.add(part);
    }
  }

  /** What a region became, or else the nearest region around it that became anything. */
  #anchorFor(regions: readonly Region[], side: Place['side']): Anchor | undefined {
    for (const region of regions) {
      const anchors = this.#anchorsIn(region);
      if (anchors.length === 0) continue;
      if (side !== 'after') return anchors[0];
      return anchors.reduce((last, anchor) => (anchor.depth <= last.depth ? anchor : last));
    }
    return undefined;
  }

  #anchorsIn({ start, end }: Pick<Region, 'start' | 'end'>): Anchor[] {
    const indexAt = (offset: number): number => firstIndex(this.#anchors, ({ from }) => from >= offset);
    return this.#anchors.slice(indexAt(start), indexAt(end));
  }

  #followsBlank(offset: number): boolean {
    const source = this.#source;
    const line = this.#lineOf(offset);
    const isFirst = /^[\s-]*$/.test(source.text.slice(source.lineStart(line), offset));
    return isFirst && line > 1 && source.lineText(line - 1).trim() === '';
  }

  #lineOf(offset: number): number {
    return this.#source.lineAt(offset);
  }

  #open(part: Part): Margin {
    if (!this.#margins.has(part)) this.#margins.set(part, { before: [], after: [] });
    return this.#margins.get(part)!;
  }
}

export function hasComments(margin: Margin | undefined): boolean {
  if (!margin) return false;
  return (
    margin.beside !== undefined || margin.after.length > 0 || margin.before.some((note) => note !== BLANK)
  );
}

/** Keeps one of several blank lines, and none at the start. */
export function withoutExtraBlanks(notes: readonly Note[], isFirst: boolean): Note[] {
  return notes.filter(
    (note, index) => note !== BLANK || (index === 0 ? !isFirst : notes[index - 1] !== BLANK),
  );
}
