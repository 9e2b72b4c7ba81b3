import { translateRegex } from '../../../expression/java/translate-regex.js';
import { closingBrace } from './braces.js';

/** Its message follows "the path '…' ". */
export class PatternError extends Error {
  override name = 'PatternError';
  readonly remedy: string;

  constructor(message: string, remedy: string) {
    super(message);
    this.remedy = remedy;
  }
}

export type Token =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: '?' | '*' }
  | { readonly kind: 'variable'; readonly name: string; readonly regex?: string }
  | { readonly kind: '**'; readonly name?: string };

const NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$-]*$/u;

/** The tokens of each segment. */
export function parsePattern(text: string, midWildcards: boolean): Token[][] {
  const segments: Token[][] = [[]];
  for (let index = text.startsWith('/') ? 1 : 0; index < text.length;) {
    const word = wordAt(text, index);
    if (word === '/') segments.push([]);
    else segments.at(-1)!.push(tokenOf(word));
    index += word.length;
  }
  segments.forEach((tokens, index) => checkSegment(tokens, index === segments.length - 1, midWildcards));
  const names = segments.flat().flatMap((token) => nameOf(token) ?? []);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw new PatternError(`has the variable '${repeated}' twice`, 'Rename one of them.');
  return segments;
}

export function nameOf(token: Token): string | undefined {
  return 'name' in token ? token.name : undefined;
}

function wordAt(text: string, index: number): string {
  const plain = /^(?:[/?]|\*+|[^/?*{}]+)/.exec(text.slice(index));
  if (plain) return plain[0];
  const end = text[index] === '{' ? closingBrace(text, index) : -1;
  if (end < 0) throw new PatternError('has a brace without its partner', 'Write a variable as {name}.');
  return text.slice(index, end + 1);
}

function tokenOf(word: string): Token {
  if (word === '?' || word === '*') return { kind: word };
  if (word.startsWith('*')) return { kind: '**' };
  if (!word.startsWith('{')) return { kind: 'text', text: word };
  const [, star, name = '', regex] = /^\{(\*?)([^:]*)(?::(.*))?\}$/s.exec(word)!;
  if (!NAME.test(name))
    throw new PatternError(
      `has the variable ${word}, which lacks a valid name`,
      'Start it with a letter, and go on with letters, digits, _ or -.',
    );
  if (regex === undefined) return { kind: star ? '**' : 'variable', name };
  if (star) throw new PatternError(`has a regular expression in {*${name}}`, `Write {*${name}} alone.`);
  return { kind: 'variable', name, regex: translate(regex, name) };
}

function translate(regex: string, name: string): string {
  if (regex === '')
    throw new PatternError(`has an empty regular expression for '${name}'`, `Write {${name}}.`);
  try {
    return new RegExp(translateRegex(`(?s)${regex}`).source, 'u').source;
  } catch {
    throw new PatternError(
      `has an invalid regular expression for '${name}'`,
      `Correct it. A valid one is {${name}:\\d+}.`,
    );
  }
}

function checkSegment(tokens: readonly Token[], isLast: boolean, midWildcards: boolean): void {
  const [first] = tokens;
  if (!first && !isLast) throw new PatternError('has two slashes in a row', 'Remove one.');
  if (tokens.length === 1 && first?.kind === 'text' && /^\.\.?$/.test(first.text))
    throw new PatternError(`has the segment '${first.text}', which no request may have`, 'Remove it.');
  const many = tokens.find((token) => token.kind === '**');
  if (!many) return;
  const written = many.name ? `{*${many.name}}` : '**';
  if (tokens.length > 1)
    throw new PatternError(
      `has ${written} beside other text in a segment`,
      'Give it a segment of its own, or use * or {name} for a part of one.',
    );
  if (!isLast && (many.name || !midWildcards))
    throw new PatternError(
      `goes on after ${written}`,
      'Put it at the end, or use * or {name} for one segment.',
    );
}
