import { types } from 'node:util';
import { getterOf } from '../../../conversion/property-access.js';
import { isCollection, isMap, isPlainObject } from '../../../conversion/values.js';
import { type Bind, type Binding, FAILED, placeOf } from './binding.js';
import { type Field, isNeeded, type ObjectPart } from './shape.js';

type Fields = Record<string, unknown>;
export type Constructor = new (...args: unknown[]) => Fields;

interface Slot {
  readonly name: string;
  readonly optional: boolean;
  readonly needed: boolean;
  readonly parameter: number | undefined;
  readonly setter: string | undefined;
  readonly fixed: boolean;
  /** Whether every object seems to have it, as with `toString`. */
  readonly isInherited: boolean;
  readonly bind: Bind;
}

/** In place of a value: the field stays as it is. */
const UNTOUCHED = FAILED;

export function objectBinder(
  part: ObjectPart,
  classes: readonly unknown[],
  binderAt: (index: number) => Bind,
): Bind {
  const slots = part.fields.map((field): Slot => ({
    name: field.name,
    optional: field.optional === true,
    needed: isNeeded(part, field),
    parameter: field.parameter,
    setter: field.setter,
    fixed: field.fixed === true,
    isInherited: field.name in Object.prototype,
    bind: binderAt(field.part),
  }));
  if (part.class === undefined) return plainBinder(slots);
  return instanceBinder(classes[part.class] as Constructor, slots);
}

function plainBinder(slots: readonly Slot[]): Bind {
  return (data, binding, existing) => {
    if (!hasFields(data)) return binding.mismatch('an object', data);
    // An instance is a converter's or a schema's choice, and replaces what was there.
    const object = hasFields(existing) && isPlainObject(data) ? changeable(existing, binding) : undefined;
    const bound = object ?? {};
    for (const slot of slots) {
      const value = valueFor(slot, data, binding, object && read(object, slot));
      if (value === undefined) delete bound[slot.name];
      else if (value !== UNTOUCHED) bound[slot.name] = value;
    }
    return bound;
  };
}

/** A default may be shared by all instances, so only what a handler has given us is changed in place. */
function changeable(existing: Fields, binding: Binding): Fields | undefined {
  if (binding.updates && (binding.keys.length === 0 || !isPlainObject(existing))) return existing;
  return isPlainObject(existing) ? { ...existing } : undefined;
}

function instanceBinder(type: Constructor, slots: readonly Slot[]): Bind {
  const parameters = slots.filter((slot) => slot.parameter !== undefined);
  const afterConstruction = slots
    .filter((slot) => slot.parameter === undefined)
    .map((slot) => ({ ...slot, needed: false }));
  const onUpdate = slots.filter((slot) => !slot.fixed).map((slot) => ({ ...slot, needed: false }));

  return (data, binding, existing) => {
    if (data instanceof type) return data;
    if (!hasFields(data)) return binding.mismatch('an object', data);
    const isUpdate = binding.updates && existing instanceof type;
    const instance = isUpdate ? existing : construct(type, parameters, data, binding);
    if (instance === FAILED) return FAILED;
    for (const slot of isUpdate ? onUpdate : afterConstruction) {
      if (!isGiven(data, slot)) continue;
      const value = valueFor(slot, data, binding, currentValue(instance, slot));
      if (value !== UNTOUCHED) write(instance, slot, value, binding);
    }
    return instance;
  };
}

function construct(
  type: Constructor,
  parameters: readonly Slot[],
  data: Fields,
  binding: Binding,
): Fields | typeof FAILED {
  const faultsBefore = binding.faults.length;
  const args: unknown[] = [];
  for (const slot of parameters) {
    const value = valueFor(slot, data, binding, undefined);
    if (value !== UNTOUCHED) args[slot.parameter!] = value;
  }
  try {
    return new type(...args);
  } catch (error) {
    return binding.faults.length > faultsBefore ? FAILED : binding.refused(error, data, [...binding.keys]);
  }
}

/** A field that is there but undefined was blank in a form, and undefined as a result clears it. */
function valueFor(slot: Slot, data: Fields, binding: Binding, current: unknown): unknown {
  const input = read(data, slot);
  if (input === undefined) {
    const isBlank = Object.hasOwn(data, slot.name);
    if (slot.optional) return isBlank && binding.updates ? undefined : UNTOUCHED;
    const isLacking = isBlank || (slot.needed && current === undefined);
    return isLacking ? binding.at(slot.name, missing, input) : UNTOUCHED;
  }
  if (current !== undefined && binding.implied?.has(placeOf([...binding.keys, slot.name]))) return UNTOUCHED;
  return binding.at(slot.name, slot.bind, input, current);
}

function missing(_input: unknown, binding: Binding): unknown {
  return binding.missing();
}

function write(instance: Fields, { name, setter }: Slot, value: unknown, binding: Binding): void {
  try {
    if (setter === undefined) {
      instance[name] = value;
      return;
    }
    const outcome = (instance[setter] as (value: unknown) => unknown)(value);
    if (!types.isPromise(outcome)) return;
    const keys = [...binding.keys, name];
    binding.pending.push(outcome.catch((error: unknown) => binding.refused(error, value, keys)));
  } catch (error) {
    binding.refused(error, value, [...binding.keys, name]);
  }
}

/** A getter may well throw while its object is half made. */
export function currentValue(owner: object, { name, setter }: Pick<Field, 'name' | 'setter'>): unknown {
  try {
    const getter = setter === undefined ? undefined : getterOf(owner, name);
    return getter ? getter.call(owner) : (owner as Fields)[name];
  } catch {
    return undefined;
  }
}

function read(data: Fields, { name, isInherited }: Slot): unknown {
  return isInherited && !Object.hasOwn(data, name) ? undefined : data[name];
}

function isGiven(data: Fields, slot: Slot): boolean {
  return read(data, slot) !== undefined || Object.hasOwn(data, slot.name);
}

function hasFields(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  return Object.getPrototypeOf(value) === Object.prototype || !(isCollection(value) || isMap(value));
}
