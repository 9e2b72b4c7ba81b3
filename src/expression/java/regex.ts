import { Fault } from '../fault.js';
import { LIMIT_EXCEEDED, MAX_PATTERN_LENGTH, checkTextLength, joinWithinLimit } from '../limits.js';
import { invalidPattern } from './regex-escapes.js';
import { translateRegex, type Translation } from './translate-regex.js';

const MAX_CACHED_PATTERNS = 256;
const REPLACEMENT_TOKEN = /\\(.?)|\$(\d*)(?:(?<=\$)\{(\w+)\})?|[^\\$]+/gs;

interface Pattern extends Translation {
  readonly whole: RegExp;
  readonly anywhere: RegExp;
}

const patterns = new Map<string, Pattern>();

export function matchesWhole(text: string, regex: string): boolean {
  return compile(regex).whole.test(text);
}

/** In the replacement, `$1` and `${name}` stand for groups, and a backslash quotes the next character. */
export function replaceMatches(
  text: string,
  regex: string,
  replacement: string,
  which: 'all' | 'first',
): string {
  const pattern = compile(regex);
  let result = '';
  let at = 0;
  for (const match of text.matchAll(pattern.anywhere)) {
    result += text.slice(at, match.index) + expand(replacement, match, pattern);
    checkTextLength(result.length);
    at = match.index + match[0].length;
    if (which === 'first') break;
  }
  return result + text.slice(at);
}

/** A positive limit caps the number of pieces. With a limit of 0, empty pieces at the end are dropped. */
export function splitAround(text: string, regex: string, limit: number): string[] {
  const pieces: string[] = [];
  let at = 0;
  for (const match of text.matchAll(compile(regex).anywhere)) {
    if (pieces.length === limit - 1) break;
    if (match.index === 0 && match[0] === '') continue;
    pieces.push(text.slice(at, match.index));
    at = match.index + match[0].length;
  }
  if (pieces.length === 0) return [text];
  pieces.push(text.slice(at));
  while (limit === 0 && pieces.at(-1) === '') pieces.pop();
  return pieces;
}

function expand(replacement: string, match: RegExpMatchArray, { groupCount, groupNames }: Pattern): string {
  const group = (number: number | undefined): string => {
    if (number === undefined || number > groupCount) throw new Fault('a replacement refers to no group');
    return number === 0 ? match[0] : (match.groups?.[`g${number}`] ?? '');
  };
  return joinWithinLimit(replacement.matchAll(REPLACEMENT_TOKEN), '', ([token, quoted, digits, name]) => {
    if (quoted === '') throw new Fault('a replacement ends in a backslash');
    if (digits === undefined) return quoted ?? token;
    if (digits === '') return group(groupNames.get(name ?? ''));
    // `$12` is group 1 and a '2', unless there are twelve groups.
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
    return group(Number(digits.slice(0, length))) + digits.slice(length);
  });
}

function compile(regex: string): Pattern {
  const cached = patterns.get(regex);
  if (cached) return cached;
  if (regex.length > MAX_PATTERN_LENGTH) {
    throw new Fault(`a regular expression is longer than ${MAX_PATTERN_LENGTH} characters`, LIMIT_EXCEEDED);
  }
  const translation = translateRegex(regex);
  let pattern: Pattern;
  try {
    const { source } = translation;
    pattern = {
      ...translation,
      whole: new RegExp(`^(?:${source})$`, 'u'),
      anywhere: new RegExp(source, 'gu'),
    };
  } catch {
    // The engine's own error quotes the pattern, which is a value.
    throw invalidPattern();
  }
  if (patterns.size >= MAX_CACHED_PATTERNS) patterns.clear();
  patterns.set(regex, pattern);
  return pattern;
}
