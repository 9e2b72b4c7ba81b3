import { type PathPattern, comparePatterns } from './path-pattern.js';

interface Entry<Value> {
  readonly pattern: PathPattern;
  readonly value: Value;
}

export interface PatternMatch<Value> extends Entry<Value> {
  readonly variables: Record<string, string>;
}

class Branch<Value> {
  readonly literals = new Map<string, Branch<Value>>();
  /** For segments with a variable or wildcard. */
  other: Branch<Value> | undefined = undefined;
  /** The patterns that end here, or go on with `**`. */
  readonly entries: Entry<Value>[] = [];
}

/** A tree of patterns by their segments, so that a request tries only those that may fit it. */
export class PatternIndex<Value> {
  readonly #root = new Branch<Value>();

  add(pattern: PathPattern, value: Value): void {
    let branch = this.#root;
    for (const literal of pattern.literals) {
      if (literal !== undefined && !branch.literals.has(literal)) branch.literals.set(literal, new Branch());
      branch = literal === undefined ? (branch.other ??= new Branch()) : branch.literals.get(literal)!;
    }
    branch.entries.push({ pattern, value });
  }

  /** All matches, the most specific first. Equal patterns are in the order in which they were added. */
  find(segments: readonly string[]): PatternMatch<Value>[] {
    const matches: PatternMatch<Value>[] = [];
    collect(this.#root, segments, 0, matches);
    return matches.length > 1 ? matches.sort((a, b) => comparePatterns(a.pattern, b.pattern)) : matches;
  }
}

function collect<Value>(
  branch: Branch<Value>,
  segments: readonly string[],
  depth: number,
  matches: PatternMatch<Value>[],
): void {
  for (const { pattern, value } of branch.entries) {
    const variables = pattern.match(segments);
    if (variables) matches.push({ pattern, value, variables });
  }
  if (depth === segments.length) return;
  const literal = branch.literals.size > 0 && branch.literals.get(segments[depth]!);
  if (literal) collect(literal, segments, depth + 1, matches);
  if (branch.other) collect(branch.other, segments, depth + 1, matches);
}
