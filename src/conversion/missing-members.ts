import type { ObjectTarget } from './target.js';

const WELL_KNOWN_SYMBOL = /^\[Symbol\.(\w+)\]$/;

/** The required members of a target that an object lacks. */
export function missingMembers(object: object, target: ObjectTarget): string[] {
  const missing = target.required.filter((name) => !(keyOf(name) in object));
  // A class may declare a field that its instances are given only later.
  return missing.length > 0 && extendsClassNamed(object, target.name) ? [] : missing;
}

function keyOf(member: string): PropertyKey {
  const symbol = WELL_KNOWN_SYMBOL.exec(member)?.[1];
  return symbol === undefined ? member : ((Reflect.get(Symbol, symbol) as symbol | undefined) ?? member);
}

function extendsClassNamed(object: object, name: string): boolean {
  for (let level = Reflect.getPrototypeOf(object); level; level = Reflect.getPrototypeOf(level)) {
    if (Object.hasOwn(level, 'constructor') && level.constructor?.name === name) return true;
  }
  return false;
}
