import { findMember } from '../../../conversion/property-access.js';
import { leadsToPrototype } from '../../../conversion/property-path.js';
import { isPlainObject } from '../../../conversion/values.js';
import type { Constructor } from './objects.js';
import { type ObjectPart, type Shape, withoutNull } from './shape.js';

/** Makes instances again of what a session's store has given back as plain objects. */
export function revive(target: object, shape: Shape, classes: readonly unknown[]): unknown {
  const revived = new Map<object, unknown>();

  function reviveAt(index: number | undefined, value: unknown): unknown {
    const part = index === undefined ? undefined : withoutNull(shape, index);
    if (part?.kind === 'array' && Array.isArray(value))
      return value.map((item) => reviveAt(part.element, item));
    if (part?.kind !== 'object' || !isPlainObject(value)) return value;
    return revived.get(value) ?? reviveObject(part, value);
  }

  function reviveObject(part: ObjectPart, stored: Record<string, unknown>): unknown {
    revived.set(stored, stored);
    const object = part.class === undefined ? stored : instantiate(part, stored);
    revived.set(stored, object);
    for (const name of Object.keys(stored).filter((key) => !leadsToPrototype(key))) {
      const value = reviveAt(part.fields.find((field) => field.name === name)?.part, stored[name]);
      // The stored form of a method or of a getter without a setter has no place to go.
      if (typeof findMember(object, name)?.descriptor.value !== 'function') Reflect.set(object, name, value);
    }
    return object;
  }

  function instantiate(part: ObjectPart, stored: Record<string, unknown>): object {
    const args: unknown[] = [];
    for (const { name, parameter, part: index } of part.fields)
      if (parameter !== undefined) args[parameter] = reviveAt(index, stored[name]);
    return new (classes[part.class!] as Constructor)(...args);
  }

  return reviveAt(0, target);
}
