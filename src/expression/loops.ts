import { Fault } from './fault.js';
import type { SelectionStep } from './node.js';
import { describeType, isIterable, isMapLike } from './values/kinds.js';
import { asMap, type MapEntry } from './values/maps.js';

type Body = (element: unknown) => unknown;

/** `.![…]`: a list with one result for each element, or for each entry of a map. */
export function project(target: unknown, body: Body): unknown[] {
  return elementsOf(target, 'project').map((element) => body(element));
}

/** `.?[…]`, `.^[…]` and `.$[…]`. Selecting from a map gives a map. */
export function select(target: unknown, pick: SelectionStep['pick'], body: Body): unknown {
  const matches: unknown[] = [];
  for (const element of elementsOf(target, 'select from')) {
    const verdict = body(element);
    if (typeof verdict !== 'boolean')
      throw new Fault(`a selection's test gave ${describeType(verdict)}, not a boolean`);
    if (verdict) matches.push(element);
    if (verdict && pick === 'first') break;
  }
  if (pick !== 'all' && matches.length === 0) return null;
  if (!isMapLike(target)) return pick === 'all' ? matches : matches.at(-1);
  return asMap(target).copyWith((pick === 'all' ? matches : matches.slice(-1)) as MapEntry[]);
}

function elementsOf(target: unknown, verb: string): unknown[] {
  if (isMapLike(target)) return asMap(target).entries();
  if (isIterable(target)) return [...target];
  throw new Fault(`cannot ${verb} ${describeType(target)}`);
}
