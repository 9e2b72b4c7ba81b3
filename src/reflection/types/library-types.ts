import { isSubtype, withoutNothing } from '../relations.js';
import { UNKNOWN, type Member, type Type } from '../type.js';
import {
  ANY_FUNCTION,
  BIGINT,
  BOOLEAN,
  NUMBER,
  STRING,
  awaited,
  callOf,
  member,
  objectType,
  promiseOf,
  unionOf,
} from './builders.js';
import { literalValues } from './operators.js';

type Generic = (first: Type, second: Type) => Type;

const LIBRARY: readonly (readonly [names: string, type: Generic])[] = [
  ['Array ReadonlyArray Iterable array', (element) => ({ kind: 'array', element })],
  ['Set ReadonlySet', (element) => ({ kind: 'set', element })],
  ['Map ReadonlyMap', (key, value) => ({ kind: 'map', key, value })],
  ['Record', (_key, value) => ({ kind: 'record', value })],
  ['NodeJS.Dict NodeJS.ReadOnlyDict', (value) => ({ kind: 'record', value })],
  ['NodeJS.ProcessEnv', () => ({ kind: 'record', value: STRING })],
  ['Promise PromiseLike', promiseOf],
  ['Awaited', awaited],
  ['String Uppercase Lowercase Capitalize Uncapitalize BufferEncoding NodeJS.Signals', () => STRING],
  ['Number int integer float', () => NUMBER],
  ['BigInt', () => BIGINT],
  ['Boolean bool', () => BOOLEAN],
  ['Function CallableFunction', () => ANY_FUNCTION],
  ['NoInfer', (type) => type],
  ['NonNullable', withoutNothing],
  ['Readonly', (type) => type],
  ['Partial', (type) => remapped('Partial', [type], (each) => changed(each, { optional: true }))],
  ['Required', (type) => remapped('Required', [type], (each) => changed(each, { optional: false }))],
  ['Pick', (type, keys) => filtered('Pick', type, keys, true)],
  ['Omit', (type, keys) => filtered('Omit', type, keys, false)],
  ['Extract', (type, kept) => narrowed(type, kept, true)],
  ['Exclude', (type, dropped) => narrowed(type, dropped, false)],
  ['InstanceType', instanceType],
  ['ReturnType', returnType],
  ['Object Symbol PropertyKey ArrayLike Parameters ConstructorParameters', () => UNKNOWN],
  ['ThisType ThisParameterType OmitThisParameter', () => UNKNOWN],
];

const GENERICS = new Map(LIBRARY.flatMap(([names, type]) => names.split(' ').map((name) => [name, type])));

/** The meaning of a global type that is more than a name, such as `Map<K, V>` or `Partial<T>`. */
export function libraryType(
  name: string,
  [first = UNKNOWN, second = UNKNOWN]: readonly Type[],
): Type | undefined {
  return GENERICS.get(name)?.(first, second);
}

function remapped(
  name: string,
  typeArguments: readonly [Type, ...Type[]],
  map: (each: Member) => Member | undefined,
): Type {
  const [type] = typeArguments;
  if (type.kind === 'union') return UNKNOWN;
  if (type.kind !== 'object') return type;
  return objectType({ name, typeArguments, position: type.position }, () => ({
    members: [...type.members.values()].flatMap((each) => (each.public && map(each)) || []),
    open: type.open,
  }));
}

function changed(original: Member, changes: Pick<Member, 'optional'>): Member {
  const { name, kind, writable, position } = original;
  return member({ name, kind, writable, position, ...changes }, () => original.type);
}

function filtered(name: string, type: Type, keys: Type, keep: boolean): Type {
  const names = literalValues(keys);
  if (!names || (type.kind !== 'object' && type.kind !== 'record')) return UNKNOWN;
  return remapped(name, [type, keys], (each) => (names.includes(each.name) === keep ? each : undefined));
}

/** Only literals can be told apart for sure: objects would need a structural comparison. */
function narrowed(type: Type, filter: Type, keep: boolean): Type {
  const members = type.kind === 'union' ? type.members : [type];
  const isCertain =
    filter.kind === 'nothing' || (filter.kind !== 'unknown' && literalValues(withoutNothing(type)));
  return isCertain ? unionOf(members.filter((each) => isSubtype(each, filter) === keep)) : UNKNOWN;
}

function instanceType(type: Type): Type {
  const call = callOf(type);
  return call?.kind === 'class' ? call.instance : UNKNOWN;
}

function returnType(type: Type): Type {
  const call = callOf(type);
  return (call?.kind === 'function' && call.signatures.at(-1)?.returns) || UNKNOWN;
}
