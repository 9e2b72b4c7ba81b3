import { type Token, nameOf } from './pattern-syntax.js';

/** Tests one segment, and writes the variables that it finds. */
export type SegmentMatcher = (segment: string, variables: Record<string, string>) => boolean;

/** A regular expression after a wildcard is tried at each position, which may take quadratic time. */
const MAX_SEARCHED_LENGTH = 1024;

/** A run of tokens, and the `*` or plain variable before it. */
interface Piece {
  readonly gap: Token | undefined;
  readonly tokens: Token[];
}

/** The text of a segment that has no wildcard or variable. */
export function literalOf([first, second]: readonly Token[]): string | undefined {
  if (!first) return '';
  return first.kind === 'text' && !second ? first.text : undefined;
}

export function segmentMatcher(tokens: readonly Token[], isLast: boolean): SegmentMatcher {
  const literal = literalOf(tokens);
  if (literal !== undefined) return (segment) => segment === literal;
  const first = tokens[0]!;
  if (tokens.length > 1 || !isGap(first)) return compoundMatcher(tokens);
  const name = nameOf(first);
  if (name === undefined) return (segment) => isLast || segment !== '';
  return (segment, variables) => (variables[name] = segment) !== '';
}

function isGap(token: Token): boolean {
  return token.kind === '*' || (token.kind === 'variable' && token.regex === undefined);
}

/**
 * Puts each piece as far right as it goes, from the last to the first. That finds what one regular expression
 * with greedy gaps would find, and never has to take a choice back.
 */
function compoundMatcher(tokens: readonly Token[]): SegmentMatcher {
  const pieces: Piece[] = [{ gap: undefined, tokens: [] }];
  for (const token of tokens) {
    if (isGap(token)) pieces.push({ gap: token, tokens: [] });
    else pieces.at(-1)!.tokens.push(token);
  }
  const steps = pieces.reverse().map(({ gap, tokens: run }, index) => ({
    regex: new RegExp(`^(${gap ? '[^]*' : ''})${run.map(sourceOf).join('')}${index === 0 ? '$' : ''}`, 'u'),
    names: run.map(nameOf),
    gapName: gap && nameOf(gap),
  }));
  const isSearch = tokens.filter((token) => token.kind === '*' || token.kind === 'variable').length > 1;
  const limit = isSearch && tokens.some((token) => 'regex' in token) ? MAX_SEARCHED_LENGTH : Infinity;

  return (segment, variables) => {
    if (segment === '' || segment.length > limit) return false;
    let remainder = segment;
    let followingGap: string | undefined;
    for (const { regex, names, gapName } of steps) {
      const found = regex.exec(remainder);
      if (!found) return false;
      if (followingGap) variables[followingGap] = remainder.slice(found[0].length);
      for (const [index, name] of names.entries()) if (name) variables[name] = found.groups![`v${index}`]!;
      remainder = found[1]!;
      followingGap = gapName;
    }
    return true;
  };
}

function sourceOf(token: Token, index: number): string {
  if (token.kind === 'text') return token.text.replace(/[$()+.[\\\]^|]/g, '\\$&');
  if (token.kind !== 'variable') return '[^]';
  // Each translated expression numbers its groups from the start.
  return `(?<v${index}>${token.regex!.replace(/(?<=\(\?<|\\k<)(?=[ag]\d)/g, `v${index}`)})`;
}
