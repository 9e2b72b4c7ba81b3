import type { Target } from './target.js';
import { isCollection } from './values.js';

type Kind = Target['kind'];

const LISTS: readonly Kind[] = ['tuple', 'array', 'set'];

/** The pickiest first: `1` is a number sooner than a boolean, and nearly any text is a pattern or a list. */
const ORDER_OF_TRIAL: readonly Kind[] = [
  'choice',
  'integer',
  'number',
  'bigint',
  'duration',
  'data-size',
  'boolean',
  'date',
  'url',
  'locale',
  'regexp',
  'string',
  'function',
  'object',
  ...LISTS,
  'record',
  'map',
  'union',
  'any',
];

/** Whether some text converts to a target, so that a literal can stand for it. */
export function acceptsText(target: Target): boolean {
  switch (target.kind) {
    case 'object':
    case 'function':
      return false;
    case 'array':
    case 'set':
      return acceptsText(target.element);
    case 'tuple':
      return target.elements.every(acceptsText);
    case 'map':
      return acceptsText(target.key) && acceptsText(target.value);
    case 'record':
      return acceptsText(target.value);
    case 'union':
      return target.options.some(acceptsText);
    default:
      return true;
  }
}

/** Whether any text fits a target as it is. */
export function keepsText(target: Target): boolean {
  if (target.kind === 'union') return target.options.some(keepsText);
  return target.kind === 'string' || target.kind === 'any';
}

/** Spring gives null for a blank enum or locale, and an empty collection for an empty list or map. */
export function takesBlankAsNull(target: Target): boolean {
  if (keepsText(target) || ['array', 'set', 'map', 'record'].includes(target.kind)) return false;
  if (target.kind === 'choice' && target.choices.some(([text]) => text.trim() === '')) return false;
  return (
    target.nullable || target.kind === 'locale' || (target.kind === 'choice' && target.name !== undefined)
  );
}

/** The options of a union that are worth trying for a value, in the order to try them. */
export function candidatesFor(value: unknown, options: readonly Target[]): Target[] {
  // An array would pass for an object whose members are all optional, and its elements go unconverted.
  const isListForList = isCollection(value) && options.some(({ kind }) => LISTS.includes(kind));
  return options
    .filter(({ kind }) => !(isListForList && kind === 'object'))
    .sort((a, b) => ORDER_OF_TRIAL.indexOf(a.kind) - ORDER_OF_TRIAL.indexOf(b.kind));
}
