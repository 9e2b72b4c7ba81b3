export interface PatternCharacter {
  readonly character: string;
  /** Quoted, so that it has no meaning but itself. */
  readonly literal: boolean;
}

/** The rule that all of Java's patterns share: `'…'` quotes, and `''` is an apostrophe. */
export function unquote(pattern: string): PatternCharacter[] {
  const characters: PatternCharacter[] = [];
  let quoted = false;
  for (const [token] of pattern.matchAll(/''|./gsu)) {
    if (token === "'") quoted = !quoted;
    else
      characters.push(
        token === "''" ? { character: "'", literal: true } : { character: token, literal: quoted },
      );
  }
  return characters;
}

export function textOf(characters: readonly PatternCharacter[]): string {
  return characters.map(({ character }) => character).join('');
}

/** A test for the characters of `symbols`, where they are not quoted. */
export function isOneOf(symbols: string): (candidate: PatternCharacter) => boolean {
  return ({ character, literal }) => !literal && symbols.includes(character);
}

export function splitAt(characters: readonly PatternCharacter[], separator: string): PatternCharacter[][] {
  const isSeparator = isOneOf(separator);
  const pieces: PatternCharacter[][] = [[]];
  for (const character of characters) {
    if (isSeparator(character)) pieces.push([]);
    else pieces.at(-1)!.push(character);
  }
  return pieces;
}
