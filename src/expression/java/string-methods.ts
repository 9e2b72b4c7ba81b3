import { checkTextLength, joinWithinLimit } from '../limits.js';
import { spread, toIndex, toInteger, toRange, toText } from '../values/coerce.js';
import { compareText } from '../values/compare.js';
import { repeatText } from '../values/text.js';
import { format } from './format.js';
import type { Methods } from './method-table.js';
import { matchesWhole, replaceMatches, splitAround } from './regex.js';

/** Java's `Character.isWhitespace`, which leaves out the non-breaking spaces. */
export function isWhitespace(character: string): boolean {
  const isSeparatorControl = character >= '\x1c' && character <= '\x1f';
  return isSeparatorControl || /^[^\S\u00a0\u2007\u202f\ufeff]$/.test(character);
}

export const STRING_METHODS: Methods<string> = {
  'length()': (text) => text.length,
  'isEmpty()': (text) => text === '',
  'isBlank()': (text) => trimStart(text, isWhitespace) === '',
  'charAt(index)': (text, index) => text[toIndex(index, text.length)],
  'codePointAt(index)': (text, index) => text.codePointAt(toIndex(index, text.length)),
  'toCharArray()': (text) => text.split(''),
  'getBytes()': (text) => Array.from(new Int8Array(new TextEncoder().encode(text))),
  'hashCode()': (text) =>
    text.split('').reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0),

  'contains(part)': (text, part) => text.includes(toText(part)),
  'startsWith(prefix)': (text, prefix) => text.startsWith(toText(prefix)),
  'startsWith(prefix, from)': (text, prefix, from) => {
    const at = toInteger(from);
    return at >= 0 && at <= text.length && text.startsWith(toText(prefix), at);
  },
  'endsWith(suffix)': (text, suffix) => text.endsWith(toText(suffix)),
  'indexOf(part)': (text, part) => text.indexOf(sought(part)),
  'indexOf(part, from)': (text, part, from) => text.indexOf(sought(part), toInteger(from)),
  'lastIndexOf(part)': (text, part) => text.lastIndexOf(sought(part)),
  'lastIndexOf(part, from)': (text, part, from) =>
    toInteger(from) < 0 ? -1 : text.lastIndexOf(sought(part), toInteger(from)),

  'contentEquals(other)': (text, other) => text === toText(other),
  'equalsIgnoreCase(other)': (text, other) => other !== null && foldCase(text) === foldCase(toText(other)),
  'compareTo(other)': (text, other) => compareText(text, toText(other)),
  'compareToIgnoreCase(other)': (text, other) => compareText(foldCase(text), foldCase(toText(other))),

  'substring(from)': (text, from) => text.slice(toIndex(from, text.length + 1)),
  'substring(from, to)': (text, from, to) => text.slice(...toRange(from, to, text.length)),
  'subSequence(from, to)': (text, from, to) => text.slice(...toRange(from, to, text.length)),
  'toUpperCase()': (text) => text.toUpperCase(),
  'toLowerCase()': (text) => text.toLowerCase(),
  'trim()': (text) => trimEnd(trimStart(text, isControlOrSpace), isControlOrSpace),
  'strip()': (text) => trimEnd(trimStart(text, isWhitespace), isWhitespace),
  'stripLeading()': (text) => trimStart(text, isWhitespace),
  'stripTrailing()': (text) => trimEnd(text, isWhitespace),
  'repeat(count)': (text, count) => repeatText(text, toInteger(count)),
  'concat(other)': (text, other) => {
    const joined = text + toText(other);
    checkTextLength(joined.length);
    return joined;
  },
  'formatted(...args)': (text, ...args) => format(text, spread(args)),
  'replace(part, replacement)': (text, part, replacement) => {
    const pieces = part === '' ? ['', ...text.split(''), ''] : text.split(toText(part));
    return joinWithinLimit(pieces, toText(replacement), (piece) => piece);
  },

  'matches(regex)': (text, regex) => matchesWhole(text, toText(regex)),
  'replaceAll(regex, replacement)': (text, regex, replacement) =>
    replaceMatches(text, toText(regex), toText(replacement), 'all'),
  'replaceFirst(regex, replacement)': (text, regex, replacement) =>
    replaceMatches(text, toText(regex), toText(replacement), 'first'),
  'split(regex)': (text, regex) => splitAround(text, toText(regex), 0),
  'split(regex, limit)': (text, regex, limit) => splitAround(text, toText(regex), toInteger(limit)),
};

/** `indexOf` takes a number for the character with that code. */
function sought(part: unknown): string {
  const isCodePoint = typeof part === 'number' && Number.isInteger(part) && part >= 0 && part <= 0x10ffff;
  return isCodePoint ? String.fromCodePoint(part) : toText(part);
}

/** One character at a time, so that `ß` does not come to equal `ss`. */
function foldCase(text: string): string {
  return text.replace(/./gsu, (character) => {
    const upper = character.toUpperCase();
    return (upper.length === character.length ? upper : character).toLowerCase();
  });
}

function isControlOrSpace(character: string): boolean {
  return character <= ' ';
}

function trimStart(text: string, isPadding: (character: string) => boolean): string {
  let start = 0;
  while (start < text.length && isPadding(text[start]!)) start++;
  return text.slice(start);
}

function trimEnd(text: string, isPadding: (character: string) => boolean): string {
  let end = text.length;
  while (end > 0 && isPadding(text[end - 1]!)) end--;
  return text.slice(0, end);
}
