import { capitalised } from '../definitions/letter-case.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { Fault, runUserCode } from './fault.js';
import { JavaType } from './java/java-type.js';
import { javaMethod } from './java/java-methods.js';
import { checkName } from './safety.js';
import { describeType, isCollection, isMapLike, isObject, isPlainObject } from './values/kinds.js';
import { asMap } from './values/maps.js';

type Method = (args: readonly unknown[]) => unknown;

/** `label` is how an error refers to the property. A computed name is a value, so it must not be quoted. */
export function readProperty(target: unknown, name: string, label: string = `property '${name}'`): unknown {
  if (target === null) {
    throw new Fault(`cannot read ${label} of null`, { remedy: "Write '?.' where a value may be null." });
  }
  if (isMapLike(target) && asMap(target).has(name)) return runUserCode(label, () => asMap(target).get(name));
  checkName(target, name);
  if (target instanceof JavaType) return target.constant(name, label);

  const getter = name === '' ? undefined : findGetter(target, name, label);
  if (getter) return getter([]);
  if (name === 'length' && Array.isArray(target)) return target.length;
  if (isObject(target) && !isBuiltInMember(target, name)) {
    if (isInheritedMethod(target, name)) throw new Fault(`${label} of ${describeType(target)} is a method`);
    const value: unknown = runUserCode(label, () => Reflect.get(target, name));
    if (value !== undefined || name in target) return value;
  }
  // The keys of a map are data, so only the fields of a class are offered.
  const fields = isObject(target) && !isMapLike(target) && !isCollection(target) ? Object.keys(target) : [];
  throw new Fault(`${describeType(target)} has no ${label}`, {
    remedy: didYouMean(name, fields, 'Check its spelling.'),
  });
}

export function writeProperty(
  target: unknown,
  name: string,
  value: unknown,
  label: string = `property '${name}'`,
): void {
  if (isMapLike(target)) return asMap(target).set(name, value);
  checkName(target, name);
  const setter = name === '' ? undefined : userMethod(target, `set${capitalised(name)}`, label);
  if (setter) return void setter([value]);
  if (!isAssignable(target, name) || !runUserCode(label, () => Reflect.set(target, name, value))) {
    throw new Fault(`${label} of ${describeType(target)} cannot be assigned`);
  }
}

export function callMethod(target: unknown, name: string, args: readonly unknown[]): unknown {
  const label = `method '${name}'`;
  if (target === null) {
    throw new Fault(`cannot call ${label} on null`, { remedy: "Write '?.' where a value may be null." });
  }
  checkName(target, name);
  const method =
    userMethod(target, name, label) ?? javaMethod(target, name) ?? fieldAccessor(target, name, args.length);
  if (!method) throw new Fault(`${describeType(target)} has no ${label}`);
  return method(args);
}

/** A field stands for the getter and setter that a Java class would have for it. */
function fieldAccessor(target: unknown, name: string, count: number): Method | undefined {
  const [, verb, first = '', rest = ''] = /^(get|is|set)(\p{Lu})(.*)$/u.exec(name) ?? [];
  if (!verb || count !== (verb === 'set' ? 1 : 0)) return undefined;
  if (!isObject(target) || target instanceof JavaType || isMapLike(target)) return undefined;
  const field = [first.toLowerCase() + rest, first + rest].find(
    (each) => each in target && !isBuiltInMember(target, each),
  );
  if (field === undefined) return undefined;
  return verb === 'set'
    ? ([value]) => writeProperty(target, field, value)
    : () => readProperty(target, field);
}

function findGetter(target: unknown, name: string, label: string): Method | undefined {
  const names = [`get${capitalised(name)}`, `is${capitalised(name)}`];
  for (const getter of names) {
    const method = userMethod(target, getter, label) ?? javaMethod(target, getter);
    if (method) return method;
  }
  return name === 'length' || name === 'size' ? javaMethod(target, name) : undefined;
}

function userMethod(target: unknown, name: string, label: string): Method | undefined {
  if (!isObject(target) || target instanceof JavaType || isBuiltInMember(target, name)) return undefined;
  const method: unknown = runUserCode(label, () => Reflect.get(target, name));
  if (typeof method !== 'function') return undefined;
  return (args) => runUserCode(label, () => Reflect.apply(method, target, args));
}

/** What JavaScript gives every object, array, Map or Set stays hidden: Java's methods stand in for it. */
function isBuiltInMember(target: object, name: string): boolean {
  if (Array.isArray(target)) return name in Array.prototype;
  if (isCollection(target)) return name in Set.prototype;
  if (isMapLike(target) && !isPlainObject(target)) return name in Map.prototype;
  return name in Object.prototype && !Object.hasOwn(target, name);
}

/** Methods are shared by all instances, so they can be called, but neither taken away nor replaced. */
function isInheritedMethod(target: object, name: string): boolean {
  for (let holder: object | null = target; holder; holder = Reflect.getPrototypeOf(holder)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return holder !== target && typeof descriptor.value === 'function';
  }
  return false;
}

function isAssignable(target: unknown, name: string): target is object {
  if (!isObject(target) || target instanceof JavaType || isBuiltInMember(target, name)) return false;
  if (typeof target !== 'function') return !isInheritedMethod(target, name);
  return Object.hasOwn(target, name) && typeof Reflect.get(target, name) !== 'function';
}
