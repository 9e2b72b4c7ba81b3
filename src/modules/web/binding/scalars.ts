import { ConversionError, convert } from '../../../conversion/convert.js';
import type { Target } from '../../../conversion/target.js';
import { type Bind, type Binding } from './binding.js';

/** Longer text is not even parsed, unless it is to stay text. */
const MAX_PARSED_LENGTH = 8192;
/** What `<input type="datetime-local">` sends. */
const LOCAL_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?$/;

export function scalarBinder(target: Target): Bind {
  switch (target.kind) {
    case 'string':
    case 'boolean':
      return (data, binding) => (typeof data === target.kind ? data : converted(data, target, binding));
    case 'number':
      return (data, binding) => (Number.isFinite(data) ? data : converted(data, target, binding));
    case 'choice': {
      const values = new Set<unknown>(target.choices.map(([, value]) => value));
      return (data, binding) => (values.has(data) ? data : converted(data, target, binding));
    }
    default:
      return (data, binding) => converted(data, target, binding);
  }
}

export function hasKind(target: Target, kind: Target['kind']): boolean {
  return target.kind === 'union' ? target.options.some((each) => each.kind === kind) : target.kind === kind;
}

function converted(data: unknown, target: Target, binding: Binding): unknown {
  const value = isWorthParsing(data, target) ? attempt(withZone(data, target), target) : undefined;
  const isSound = typeof value === 'number' ? Number.isFinite(value) : value !== undefined && value !== null;
  return isSound ? value : binding.mismatch(target, data);
}

function isWorthParsing(data: unknown, target: Target): boolean {
  if (typeof data === 'string') return data.length <= MAX_PARSED_LENGTH || hasKind(target, 'string');
  // JSON.parse has rounded it, and as text it would pass for exact.
  return typeof data !== 'number' || Math.abs(data) <= Number.MAX_SAFE_INTEGER || hasKind(target, 'number');
}

function withZone(data: unknown, target: Target): unknown {
  const isLocal = typeof data === 'string' && LOCAL_TIME.test(data);
  return isLocal && hasKind(target, 'date') && !hasKind(target, 'string') ? `${data}Z` : data;
}

function attempt(data: unknown, target: Target): unknown {
  try {
    return convert(data, target);
  } catch (error) {
    if (error instanceof ConversionError) return undefined;
    throw error;
  }
}
