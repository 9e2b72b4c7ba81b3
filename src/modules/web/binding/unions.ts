import type { Target } from '../../../conversion/target.js';
import { isPlainObject } from '../../../conversion/values.js';
import { ownValue } from './binding.js';
import { isNeeded, type ObjectPart, type Shape, type UnionPart } from './shape.js';

const MISFIT = -1000;
const LACK = -10;
const LOOK_AHEAD = 2;

/**
 * The option that suits some data best, and the first of equals. It looks only a little way down: to try each
 * option in full would run setters in vain, and take exponential time for a recursive type.
 */
export function bestOption(shape: Shape, { options }: UnionPart, data: unknown): number {
  const scores = options.map((option) => fit(shape, option, data, LOOK_AHEAD));
  return options[scores.indexOf(Math.max(...scores))]!;
}

function fit(shape: Shape, index: number, data: unknown, ahead: number): number {
  const part = shape[index]!;
  if (ahead < 0) return 1;
  // To be of the wrong kind is worse than anything that is wrong within.
  const wrongKind = MISFIT * 1000 ** ahead;
  switch (part.kind) {
    case 'any':
      return 1;
    case 'bottom':
      return wrongKind;
    case 'nullable':
      return data === null || data === '' ? 2 : fit(shape, part.part, data, ahead);
    case 'union':
      return Math.max(...part.options.map((option) => fit(shape, option, data, ahead)));
    case 'scalar':
      return Array.isArray(data) || isPlainObject(data) ? wrongKind : scalarFit(part.target, data);
    case 'file':
      return isInstance(data) ? 3 : wrongKind;
    case 'array':
    case 'set':
      if (!Array.isArray(data)) return wrongKind;
      return data.length === 0 ? 1 : fit(shape, part.element, data[0], ahead - 1);
    case 'tuple':
      if (!Array.isArray(data)) return wrongKind;
      return data.length === part.elements.length ? 2 : LACK;
    case 'map':
    case 'record':
      return isPlainObject(data) ? 1 : wrongKind;
    case 'object':
      return isPlainObject(data) || isInstance(data) ? objectFit(shape, part, data, ahead) : wrongKind;
  }
}

function objectFit(shape: Shape, part: ObjectPart, data: unknown, ahead: number): number {
  let score = 0;
  for (const field of part.fields) {
    const value = ownValue(data, field.name);
    if (value !== undefined) score += fit(shape, field.part, value, ahead - 1);
    else if (isNeeded(part, field)) score += LACK;
  }
  return score;
}

function scalarFit(target: Target, data: unknown): number {
  if (target.kind === 'union') return Math.max(...target.options.map((option) => scalarFit(option, data)));
  if (target.kind !== 'choice') return typeof data === target.kind ? 2 : 1;
  return target.choices.some(([text, value]) => data === value || data === text) ? 3 : MISFIT;
}

/** What JSON cannot hold: an uploaded file, or what a schema or a converter has made. */
export function isInstance(data: unknown): data is object {
  return typeof data === 'object' && data !== null && !Array.isArray(data) && !isPlainObject(data);
}
