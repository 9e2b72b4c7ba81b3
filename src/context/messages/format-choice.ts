import type { Numeric } from './format-number.js';
import { PatternError } from './pattern-error.js';
import { isOneOf, splitAt, textOf, unquote, type PatternCharacter } from './quoting.js';

interface Choice {
  readonly limit: number;
  /** Written with `<`: the limit itself belongs to the choice before. */
  readonly exclusive: boolean;
  readonly text: string;
}

/** Picks from `0#none|1#one|1<many` the last text whose limit a number reaches, or else the first. */
export function chooser(pattern: string): (value: Numeric) => string {
  const choices = splitAt(unquote(pattern), '|')
    .filter((characters, index) => index === 0 || characters.length > 0)
    .map(parseChoice);
  if (!choices.every((choice, index) => index === 0 || follows(choice, choices[index - 1]!))) {
    throw new PatternError('the limits of a choice do not ascend');
  }
  return (value) => {
    const reached = choices.findLast(({ limit, exclusive }) => (exclusive ? value > limit : value >= limit));
    return (reached ?? choices[0]!).text;
  };
}

function parseChoice(characters: readonly PatternCharacter[]): Choice {
  const relation = characters.findIndex(isOneOf('#<≤'));
  const limit = textOf(characters.slice(0, Math.max(relation, 0))).replace('∞', 'Infinity');
  if (limit.trim() === '' || Number.isNaN(Number(limit))) {
    throw new PatternError("a choice does not start with a number and '#' or '<'");
  }
  const exclusive = characters[relation]!.character === '<';
  return { limit: Number(limit), exclusive, text: textOf(characters.slice(relation + 1)) };
}

function follows(choice: Choice, previous: Choice): boolean {
  return choice.limit === previous.limit
    ? choice.exclusive && !previous.exclusive
    : choice.limit > previous.limit;
}
