import { type Token, nameOf, parsePattern } from './pattern-syntax.js';
import { type SegmentMatcher, literalOf, segmentMatcher } from './segment-matcher.js';

export { PatternError } from './pattern-syntax.js';

type Run = readonly SegmentMatcher[];

/** An object with no prototype at all is a hash table to V8, and slow to make. */
const NOTHING_INHERITED: object = Object.freeze(Object.create(null));

/** A pattern such as `/pets/{id}` or `/static/**`, to be matched with what `segmentsOf` gives. */
export class PathPattern {
  readonly text: string;
  readonly variableNames: readonly string[];
  /** Equal for patterns that differ only in the names of their variables. */
  readonly key: string;
  /** For each segment before the first `**`, its text if that is all it matches. */
  readonly literals: readonly (string | undefined)[];
  /** Whether it has `**` or `{*name}`. */
  readonly isOpen: boolean;
  /** At the first difference, the lower number is the more specific pattern. */
  readonly rank: readonly number[];
  readonly #segments: readonly (readonly Token[])[];
  /** What stands before, between and after the `**`. */
  readonly #runs: readonly Run[];
  readonly #restName: string | undefined;

  constructor(text: string, { midWildcards = false }: { readonly midWildcards?: boolean } = {}) {
    const segments = parsePattern(text, midWildcards);
    const runs: SegmentMatcher[][] = [[]];
    for (const [index, tokens] of segments.entries()) {
      if (tokens[0]?.kind === '**') runs.push([]);
      else runs.at(-1)!.push(segmentMatcher(tokens, index === segments.length - 1));
    }
    this.text = text.startsWith('/') ? text : `/${text}`;
    this.variableNames = segments.flat().flatMap((token) => nameOf(token) ?? []);
    this.key = segments.map((tokens) => `/${tokens.map(keyOf).join('')}`).join('');
    this.literals = segments.slice(0, runs[0]!.length).map(literalOf);
    this.isOpen = runs.length > 1;
    this.rank = rankOf(segments);
    this.#segments = segments;
    this.#runs = runs;
    this.#restName = segments.at(-1)!.find((token) => token.kind === '**')?.name;
  }

  /** The variables, if it matches. */
  match(segments: readonly string[]): Record<string, string> | undefined {
    const head = this.#runs[0]!;
    if (this.isOpen ? segments.length < head.length : segments.length !== head.length) return undefined;
    const variables = Object.create(NOTHING_INHERITED) as Record<string, string>;
    if (!fits(head, segments, 0, variables)) return undefined;
    return !this.isOpen || this.#matchesTail(segments, variables) ? variables : undefined;
  }

  /** The segments from its first `*`, `**`, `?` or `{*name}` on. */
  rest(segments: readonly string[]): string[] {
    const start = this.#segments.findIndex((tokens) =>
      tokens.some(({ kind }) => kind !== 'text' && kind !== 'variable'),
    );
    return start < 0 ? [] : segments.slice(start);
  }

  /** The bounds of the segments that hold a variable, for `slice`. Not for patterns with `**` in the middle. */
  spanOf(name: string): [start: number, end: number] {
    const start = this.#segments.findIndex((tokens) => tokens.some((token) => nameOf(token) === name));
    return start < 0 ? [0, 0] : [start, name === this.#restName ? Infinity : start + 1];
  }

  /** Each run goes as far left as it fits, which leaves the most room to those after it. */
  #matchesTail(segments: readonly string[], variables: Record<string, string>): boolean {
    const last = this.#runs.at(-1)!;
    const end = segments.length - last.length;
    let start = this.#runs[0]!.length;
    for (const run of this.#runs.slice(1, -1)) {
      while (start + run.length <= end && !fits(run, segments, start, variables)) start++;
      start += run.length;
    }
    if (start > end || !fits(last, segments, end, variables)) return false;
    if (this.#restName === undefined) return true;
    const rest = ['', ...segments.slice(start)].join('/');
    variables[this.#restName] = rest;
    // Once joined, `..%2F` could not be told from a step upwards.
    return !/[/\\]\.\.?(?:[/\\]|$)/.test(rest);
  }
}

function fits(run: Run, segments: readonly string[], at: number, variables: Record<string, string>): boolean {
  for (let index = 0; index < run.length; index++)
    if (!run[index]!(segments[at + index]!, variables)) return false;
  return true;
}

function keyOf(token: Token): string {
  if (token.kind === 'text') return token.text;
  return token.kind === 'variable' ? `{${token.regex ?? ''}}` : token.kind;
}

function rankOf(segments: readonly (readonly Token[])[]): number[] {
  const tokens = segments.flat();
  const count = (kind: Token['kind']): number => tokens.filter((token) => token.kind === kind).length;
  const length = tokens.reduce(
    (sum, token) => sum + ('text' in token ? token.text.length : 1),
    segments.length,
  );
  const loose = count('variable') + count('*') + 2 * count('**');
  const ties = [count('*'), count('?'), -tokens.filter((token) => 'regex' in token).length];
  if (segments.at(-1)![0]?.kind === '**') return [2, -length, loose, ...ties];
  return [Math.min(count('**'), 1), loose, -length, ...ties];
}

/** Sorts the most specific pattern first. */
export function comparePatterns(a: PathPattern, b: PathPattern): number {
  const index = a.rank.findIndex((value, at) => value !== b.rank[at]);
  return index < 0 ? 0 : a.rank[index]! - b.rank[index]!;
}

/** Joins the path of a controller and that of its method. The latter takes the place of a final `*`. */
export function combinePatterns(outer: string, inner: string): string {
  const rooted = (text: string): string => (text.startsWith('/') ? text : `/${text}`);
  if (inner === '') return rooted(outer);
  const [ending = '', extension = ''] = /\/(?:\*(\.\w+)?)?$/.exec(rooted(outer)) ?? [];
  const start = rooted(outer).slice(0, rooted(outer).length - ending.length);
  return start + rooted(inner) + (inner.endsWith(extension) ? '' : extension);
}

/**
 * Says whether something that guards these paths is to see a request. With no includes, that is all paths.
 * A handler that takes the rest of a path may read `a//b` and `a%2Fb` as `a/b`, so that reading counts too.
 */
export function pathTest(
  includes: readonly string[],
  excludes: readonly string[],
): (segments: readonly string[]) => boolean {
  if (includes.length === 0 && excludes.length === 0) return () => true;
  const isIncluded = includes.length === 0 ? () => true : anyOf(includes);
  const isExcluded = anyOf(excludes);
  const test = (segments: readonly string[]): boolean => isIncluded(segments) && !isExcluded(segments);
  return (segments) => test(segments) || (segments.some(isOddlySpelled) && test(respelled(segments)));
}

function anyOf(texts: readonly string[]): (segments: readonly string[]) => boolean {
  const patterns = texts.map((text) => new PathPattern(text, { midWildcards: true }));
  return (segments) => patterns.some((pattern) => pattern.match(segments));
}

function isOddlySpelled(segment: string, index: number, all: readonly string[]): boolean {
  return segment === '' ? index < all.length - 1 : segment.includes('/');
}

function respelled(segments: readonly string[]): string[] {
  return `/${segments.join('/')}`.split(/\/+/).slice(1);
}
