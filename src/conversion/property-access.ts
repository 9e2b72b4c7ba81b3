import { capitalised } from '../definitions/letter-case.js';
import {
  checkedPropertyName,
  formatPropertyPath,
  PropertyPathError,
  type PathStep,
} from './property-path.js';
import { isCollection, isMap, isObject, isObjectPrototype, isPlainObject } from './values.js';

type IndexStep = PathStep & { readonly kind: 'index' };

/** An array takes an index past its end only below this, so that one index cannot fill the memory. */
export const MAX_GROWN_LENGTH = 256;

/** The result of `getFoo()` or `isFoo()`, else a Map's entry, else the field. */
export function readProperty(owner: unknown, name: string): unknown {
  checkedPropertyName(name);
  const object = checkedOwner(owner, name);
  const getter = getterOf(object, name);
  if (getter) return getter.call(object);
  if (isMap(object)) return object.get(name);

  const { holder, descriptor } = findMember(object, name) ?? {};
  if (!descriptor) return isPlainObject(object) && name in object ? undefined : Reflect.get(object, name);
  if (holder !== object && isObject(descriptor.value)) {
    throw new PropertyPathError(
      `'${name}' is a method, or an object that all instances share`,
      'Name a field or a getter of the object itself.',
    );
  }
  return Reflect.get(object, name);
}

/** Calls `setFoo(value)` and returns its result, which may be a promise. Without that method, assigns. */
export function writeProperty(owner: unknown, name: string, value: unknown): unknown {
  checkedPropertyName(name);
  const object = checkedOwner(owner, name);
  const setter = setterOf(object, name);
  if (setter) return setter.call(object, value);
  if (isMap(object)) object.set(name, value);
  else if (Array.isArray(object)) throw needsIndex(name);
  else if (!Reflect.set(object, name, value)) throw notWritable(object, name);
  return undefined;
}

export function readPath(root: unknown, steps: readonly PathStep[]): unknown {
  const last = steps.at(-1);
  if (!last) return root;
  const value = readStep(ownerOfLast(root, steps, false), last);
  if (isObject(value) && isPrototype(value)) throw outOfBounds(formatPropertyPath(steps));
  return value;
}

/** Returns what a setter method returns. With `grow`, what is null on the way becomes an array or object. */
export function writePath(
  root: unknown,
  steps: readonly PathStep[],
  value: unknown,
  { grow = false }: { readonly grow?: boolean } = {},
): unknown {
  const last = steps.at(-1);
  if (!last) throw new PropertyPathError('the path is empty', 'Name a property.');
  return writeStep(ownerOfLast(root, steps, grow), last, value);
}

export function getterOf(owner: object, name: string): (() => unknown) | undefined {
  return [methodOf(owner, 'get', name), methodOf(owner, 'is', name)].find((method) => method?.length === 0);
}

export function setterOf(owner: object, name: string): ((value: unknown) => unknown) | undefined {
  return methodOf(owner, 'set', name);
}

/** Where an object or one of its classes defines a member. What every object inherits does not count. */
export function findMember(
  object: object,
  name: string,
): { readonly holder: object; readonly descriptor: PropertyDescriptor } | undefined {
  let holder: object | null = object;
  for (; holder && !isObjectPrototype(holder); holder = Reflect.getPrototypeOf(holder)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return { holder, descriptor };
  }
  return undefined;
}

/** The position in an array that a key stands for. */
export function arrayIndexOf(key: string): number | undefined {
  return /^\d+$/.test(key) ? Number(key) : undefined;
}

function ownerOfLast(root: unknown, steps: readonly PathStep[], grow: boolean): unknown {
  let owner = root;
  for (const [index, step] of steps.slice(0, -1).entries()) {
    let next = readStep(owner, step);
    if (grow && (next === null || next === undefined)) {
      const following = steps[index + 1]!;
      writeStep(
        owner,
        step,
        following.kind === 'index' && arrayIndexOf(following.key) !== undefined ? [] : {},
      );
      next = readStep(owner, step);
    }
    owner = checkedPart(next, steps.slice(0, index + 1));
  }
  return owner;
}

function readStep(owner: unknown, step: PathStep): unknown {
  if (step.kind === 'property') return readProperty(owner, step.name);
  if (isCollection(owner)) return (Array.isArray(owner) ? owner : [...owner])[checkedIndex(step)];
  if (isMap(owner)) return owner.get(mapKeyOf(step));
  const record = checkedRecord(owner, step);
  return Object.hasOwn(record, step.key) ? record[step.key] : undefined;
}

function writeStep(owner: unknown, step: PathStep, value: unknown): unknown {
  if (step.kind === 'property') return writeProperty(owner, step.name, value);
  if (Array.isArray(owner)) writeItem(owner, checkedIndex(step), value);
  else if (isMap(owner)) owner.set(mapKeyOf(step), value);
  else writeKey(checkedRecord(owner, step), step.key, value);
  return undefined;
}

function writeItem(array: unknown[], index: number, value: unknown): void {
  const { length } = array;
  if (index > length && index >= MAX_GROWN_LENGTH) {
    throw new PropertyPathError(
      `index ${index} is too far past the end of an array of ${length}`,
      `Add elements in order. Only an index below ${MAX_GROWN_LENGTH} may leave a gap.`,
    );
  }
  if (!Reflect.set(array, index, value)) throw notWritable(array, `[${index}]`);
  array.fill(null, length, index);
}

/** A new key is defined, not assigned, so that `__proto__` is a key like any other. */
function writeKey(record: object, key: string, value: unknown): void {
  const written = Object.hasOwn(record, key)
    ? Reflect.set(record, key, value)
    : Reflect.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true });
  if (!written) throw notWritable(record, key);
}

function methodOf(owner: object, verb: string, name: string): ((value?: unknown) => unknown) | undefined {
  const methodName = verb + capitalised(name);
  if (name === '' || methodName in Object.prototype) return undefined;
  const method: unknown = Reflect.get(owner, methodName);
  return typeof method === 'function' ? (method as () => unknown) : undefined;
}

function mapKeyOf(step: IndexStep): unknown {
  return step.value === undefined ? step.key : step.value;
}

function isPrototype(object: object): boolean {
  const constructor: unknown = Reflect.getOwnPropertyDescriptor(object, 'constructor')?.value;
  return typeof constructor === 'function' && constructor.prototype === object;
}

function checkedOwner(owner: unknown, name: string): object {
  if (!isObject(owner))
    throw new PropertyPathError(
      `the owner of '${name}' is ${kindOf(owner)}`,
      'Only an object has properties.',
    );
  if (isPrototype(owner)) throw outOfBounds(name);
  return owner;
}

function checkedPart(part: unknown, steps: readonly PathStep[]): object {
  if (typeof part === 'object' && part !== null && !isPrototype(part)) return part;
  const path = formatPropertyPath(steps);
  if (isObject(part)) throw outOfBounds(path);
  throw new PropertyPathError(`'${path}' is ${kindOf(part)}`, `Set '${path}' to an object first.`);
}

function checkedRecord(owner: unknown, { key }: IndexStep): Record<string, unknown> {
  if (isPlainObject(owner) && !isPrototype(owner)) return owner;
  throw new PropertyPathError(
    `[${key}] follows something that is no array, Map or plain object`,
    'Name a property of an instance after a dot.',
  );
}

function checkedIndex({ key }: IndexStep): number {
  const index = arrayIndexOf(key);
  if (index === undefined) throw needsIndex(key);
  return index;
}

function needsIndex(name: string): PropertyPathError {
  return new PropertyPathError(`'${name}' is no index of an array`, 'Count from zero, as in [0].');
}

function outOfBounds(path: string): PropertyPathError {
  return new PropertyPathError(
    `'${path}' leads into a function or a prototype, which no path may do`,
    'Keep the path to the data of the object.',
  );
}

function notWritable(object: object, name: string): PropertyPathError {
  const descriptor = findMember(object, name)?.descriptor;
  const cause = descriptor?.get
    ? 'has a getter but no setter'
    : Object.isExtensible(object)
      ? 'is read-only'
      : 'belongs to a frozen or sealed object';
  return new PropertyPathError(
    `'${name}' ${cause}`,
    'Make it writable, or pass the value to the constructor.',
  );
}

function kindOf(value: unknown): string {
  return value === null || value === undefined ? String(value) : `a ${typeof value}`;
}
