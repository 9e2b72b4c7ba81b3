const MAX_COMPARED_LENGTH = 100;

/** The candidate that a misspelt word most likely stands for, if any is close enough. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_COMPARED_LENGTH) return undefined;
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(3, word.length - 1, Math.max(1, Math.floor(word.length / 3)));
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}

/** A remedy that offers the closest candidate, or else says `otherwise`. */
export function didYouMean(word: string, candidates: Iterable<string>, otherwise: string): string {
  const match = closest(word, candidates);
  return match === undefined ? otherwise : `Did you mean '${match}'?`;
}

/** `'a', 'b' and 'c'`, cut short after a dozen. */
export function listOf(words: Iterable<string>, conjunction: 'and' | 'or' = 'and'): string {
  const quoted = [...words].map((word) => `'${word}'`);
  if (quoted.length > 12) quoted.splice(11, Infinity, `${quoted.length - 11} more`);
  return quoted.length < 2
    ? quoted.join('')
    : `${quoted.slice(0, -1).join(', ')} ${conjunction} ${quoted.at(-1)}`;
}

/** Swapping two neighbours counts as one edit, as it is one slip of the fingers. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1;
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(
        previous[j]! + 1,
        row[j - 1]! + 1,
        replaced,
        swapped ? twoBack[j - 2]! + 1 : Infinity,
      );
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length]!;
}
