import { listOf } from '../diagnostics/suggest.js';
import { ConversionError } from './conversion-error.js';
import type { Choice, ScalarKind, Target } from './target.js';

type Wording = readonly [one: string, many: string, remedy: string];

const SCALAR_WORDING: Record<ScalarKind | 'any', Wording> = {
  any: ['any value', 'values', 'Give a value.'],
  string: ['a string', 'strings', 'Give text, a number or a boolean.'],
  number: ['a number', 'numbers', 'Write a number such as 42, -2.5, 1e3 or 0xFF, with no commas or units.'],
  integer: [
    'an integer',
    'integers',
    'Write a whole number such as 42, -7 or 0xFF, with no commas or units.',
  ],
  bigint: ['a bigint', 'bigints', 'Write a whole number such as 42, -7 or 0xFF, with no commas or units.'],
  boolean: ['a boolean', 'booleans', 'Write true, yes, on or 1, or else false, no, off or 0.'],
  date: ['a date', 'dates', 'Write an ISO 8601 date such as 2030-01-31 or 2030-01-31T09:30:00Z.'],
  url: ['a URL', 'URLs', 'Write an absolute URL with its scheme, such as https://example.org/path.'],
  regexp: ['a regular expression', 'regular expressions', 'Write a JavaScript pattern, as ^a+$ or /^a+$/i.'],
  locale: [
    'a locale',
    'locales',
    'Write a language, or a language and a region, such as de, de-CH or de_CH.',
  ],
  duration: ['a duration', 'durations', 'Write milliseconds, or units as in 500ms, 10s, 1h30m, 1d or PT10S.'],
  'data-size': ['a data size', 'data sizes', 'Write bytes, or a number followed by B, KB, MB, GB or TB.'],
  function: ['a function', 'functions', 'Refer to a bean that is a function or a class.'],
};

/** A phrase for what a target takes, such as "an array of numbers". */
export function describeTarget(target: Target): string {
  switch (target.kind) {
    case 'choice': {
      const texts = preferredTexts(target.choices);
      return `${texts.length > 1 ? 'one of ' : ''}${listOf(texts, 'or')}`;
    }
    case 'array':
      return `an array${ofMany(target.element)}`;
    case 'set':
      return `a set${ofMany(target.element)}`;
    case 'tuple':
      return `an array of ${target.elements.length} ${target.elements.length === 1 ? 'value' : 'values'}`;
    case 'map':
      return `a map${ofMany(target.value)}`;
    case 'record':
      return `an object${ofMany(target.value)}`;
    case 'union':
      return [...new Set(target.options.map(describeTarget))].join(' or ');
    case 'object':
      return /^[A-Z][\w$.]*$/.test(target.name) ? `an object of type ${target.name}` : 'an object';
    default:
      return SCALAR_WORDING[target.kind][0];
  }
}

/** The error for a value that does not suit a target. Without a remedy, it tells the accepted spellings. */
export function mismatch(target: Target | ScalarKind, remedy?: string): ConversionError {
  const full = typeof target === 'string' ? { kind: target } : target;
  return new ConversionError(describeTarget(full), remedy ?? remedyFor(full));
}

function remedyFor(target: Target): string {
  switch (target.kind) {
    case 'choice':
      return `Write ${describeTarget(target)}.`;
    case 'array':
    case 'set':
    case 'tuple':
      return 'Give a list, or text with commas between the values.';
    case 'map':
    case 'record':
      return 'Give a map, props, an object, or text with one key=value on each line.';
    case 'union':
      return [...new Set(target.options.map(remedyFor))].join(' Or: ');
    case 'object':
      return 'Refer to a bean, or give an inner bean or an object.';
    default:
      return SCALAR_WORDING[target.kind][2];
  }
}

/** A string enum is accepted by name and by value, but one spelling of each member is enough to show. */
function preferredTexts(choices: readonly Choice[]): string[] {
  const texts = new Map<unknown, string>();
  for (const [text, value] of choices) if (!texts.has(value)) texts.set(value, text);
  return [...texts.values()];
}

function ofMany({ kind }: Target): string {
  return kind !== 'any' && kind in SCALAR_WORDING ? ` of ${SCALAR_WORDING[kind as ScalarKind][1]}` : '';
}
